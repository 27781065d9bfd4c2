"""The simplex method on a dense random programme of 50 constraints and 48 variables, page included."""

import random
import sys
import tempfile
from pathlib import Path

from measure import PASAPAS, report, run


def main():
    draw, names = random.Random(1), [f"x{j}" for j in range(1, 49)]

    def form():
        return " + ".join(f"{draw.randint(1, 20)}{name}" for name in names)

    rows = [f"{form()} <= {draw.randint(500, 900)}" for _ in range(50)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.txt")
        path.write_text("\n".join([f"max {form()}", *rows, f"{', '.join(names)} >= 0"]), encoding="utf-8")
        seconds, memory = run([*PASAPAS, "solve", str(path)])
    sys.exit(not all([report("50 by 48", seconds, "s", 30), report("its memory", memory, "MB", 1024)]))


if __name__ == "__main__":
    main()
