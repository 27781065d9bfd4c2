"""Start-up time and memory of `solve`, and the speed of a long run."""

import sys
from statistics import median

from measure import PASAPAS, report, run

ROUNDS = 11


def main():
    commands = {
        "sympy": [sys.executable, "-c", "import sympy"],
        "IV-2": [*PASAPAS, "solve", "IV-2"],
        "frank-wolfe": [*PASAPAS, "solve", "primal-frank-wolfe", "--iterations", "50"],
    }
    rounds = [{name: run(command) for name, command in commands.items()} for _ in range(ROUNDS)]
    seconds = {name: median(measures[name][0] for measures in rounds) for name in commands}
    print(f"import sympy: {seconds['sympy']:.2f} s; solve IV-2: {seconds['IV-2']:.2f} s")
    met = [
        report("solve IV-2, against import sympy", seconds["IV-2"] / seconds["sympy"], "times", 2),
        report("solve IV-2, memory", max(measures["IV-2"][1] for measures in rounds), "MB", 150),
        report("50 Frank-Wolfe iterations, whole command", seconds["frank-wolfe"], "s", 2),
    ]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
