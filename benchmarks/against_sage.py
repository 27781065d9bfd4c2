"""Solving and writing the LaTeX of the same dense programmes, here and with Sage's interactive simplex.

Building the problem is timed on neither side.
Needs `pip install passagemath-polyhedra passagemath-plot passagemath-repl` beside the package.
"""

import random
import statistics
import sys
import time

import passagemath_polyhedra  # noqa: F401  (sets Sage up)
from sage.numerical.interactive_simplex_method import InteractiveLPProblemStandardForm

from derivations import read, render, solve

TARGETS = {3: 2.0, 10: 1.0, 30: 1.0}
PROGRAMMES = 41


def programme(size, seed):
    draw = random.Random(seed)
    rows = [[draw.randint(1, 9) for _ in range(size)] for _ in range(size)]
    return rows, [draw.randint(10, 99) for _ in rows], [draw.randint(1, 9) for _ in rows]


def statement(rows, limits, costs):
    def form(coefficients):
        return " + ".join(f"{a} x{j}" for j, a in enumerate(coefficients, start=1))

    lines = [f"{form(row)} <= {limit}" for row, limit in zip(rows, limits, strict=True)]
    return "\n".join([f"max {form(costs)}", *lines, f"x1, ..., x{len(costs)} >= 0"])


def with_sage(problem):
    """Sage takes the entering and leaving variables of least index, which is Bland's rule."""
    str(problem.run_simplex_method())
    return str(problem.final_dictionary().objective_value())


def with_pasapas(problem):
    solution = solve(problem, "simplex", rule="bland")
    render(solution, "tex")
    return str(solution.derivations[0].result.value)


def timed(task, argument):
    start = time.process_time()
    return task(argument), time.process_time() - start


def main():
    with_sage(InteractiveLPProblemStandardForm(*programme(4, 0)))  # each side loads what it needs
    with_pasapas(read(statement(*programme(4, 0))))
    met = True
    for size, target in TARGETS.items():
        theirs, ours = [], []
        for seed in range(PROGRAMMES):
            data = programme(size, seed)
            expected, sage = timed(with_sage, InteractiveLPProblemStandardForm(*data))
            value, own = timed(with_pasapas, read(statement(*data)))
            assert value == expected
            theirs.append(sage)
            ours.append(own)
        sage, own = (1000 * statistics.median(times) for times in (theirs, ours))
        print(f"{size} by {size}: Sage {sage:.1f} ms, pasapas {own:.1f} ms, {own / sage:.2f} times (target {target:g})")
        met &= own <= target * sage
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
