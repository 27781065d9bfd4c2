"""Drawing 100 variants, and writing an exam of four exercises, PDFs included, for 100 and for 300 students."""

import sys
import tempfile

from measure import PASAPAS, report, run, run_with_workers

EXAM = ["IV-2", "IV-4", "primal-rosen", "primal-frank-wolfe"]


def exam(students):
    with tempfile.TemporaryDirectory() as folder:
        return run_with_workers([*PASAPAS, "variants", *EXAM, "-n", str(students), "-o", folder])


def main():
    met = []
    for name in EXAM[:3]:
        seconds, _ = run([*PASAPAS, "variants", name, "-n", "100", "--preview"])
        met.append(report(f"100 variants of {name}", seconds, "s", 10))
    (third, _), (seconds, megabytes) = exam(100), exam(300)
    print(f"exam for 100 students: {third:.2f} s")
    met += [report("exam for 300 students", seconds, "s", 120), report("its memory", megabytes, "MB", 1024)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
