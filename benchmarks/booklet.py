"""The whole course as a PDF, with the embedded engine."""

import statistics
import sys
import tempfile
from pathlib import Path

from measure import PASAPAS, report, run
from pypdf import PdfReader

RUNS = 3


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cours.pdf")
        seconds, memory = zip(*(run([*PASAPAS, "sheet", "course", "-o", str(path)]) for _ in range(RUNS)), strict=True)
        name = f"{len(PdfReader(path).pages)} pages"
    sys.exit(not all([report(name, statistics.median(seconds), "s", 20), report("memory", max(memory), "MB", 500)]))


if __name__ == "__main__":
    main()
