"""Marking a folder of 300 copies of IV-4, each with its own slip, reports and CSV files included."""

import random
import re
import sys
import tempfile
from pathlib import Path

from measure import PASAPAS, report, run

COPIES = 300
EXAMPLE = Path(__file__).parent.parent / "exercises" / "copies" / "IV-4.txt"


def main():
    text, draw = EXAMPLE.read_text(encoding="utf-8"), random.Random(0)
    fractions = list(re.finditer(r"\d+(?=/)", text))
    with tempfile.TemporaryDirectory() as folder:
        copies = Path(folder, "copies")
        copies.mkdir()
        for number in range(COPIES):
            slip = draw.choice(fractions)
            copy = f"{text[: slip.start()]}{draw.randint(1, 99)}{text[slip.end() :]}"
            (copies / f"{number}.txt").write_text(copy, encoding="utf-8")
        seconds, _ = run([*PASAPAS, "check", "IV-4", str(copies)])
    sys.exit(not report(f"{COPIES} copies of IV-4", seconds, "s", 15))


if __name__ == "__main__":
    main()
