"""Frank-Wolfe: head for the feasible point that minimises the linearised objective."""

from dataclasses import dataclass
from functools import partial

from derivations.algebra.exact import difference, dot, moved, tidy
from derivations.algebra.polyhedron import Polyhedron
from derivations.algebra.smooth import Smooth
from derivations.model.derivation import Step
from derivations.model.problem import Problem
from derivations.model.recorder import Recorder
from derivations.model.registry import Method, Outcome
from derivations.model.values import ONE, Matrix, Number, Vector
from derivations.procedures.descent_steps import Heading
from derivations.procedures.feasible_descent import Course, descend
from derivations.procedures.linear_subproblem import Subproblem, listed_vertices, solve_subproblem
from derivations.procedures.primal_start import PrimalOptions, primal_obstacle


@dataclass(frozen=True)
class Corners(Step):
    vertices: Matrix
    """Empty when the region is unbounded or has too many."""


@dataclass(frozen=True)
class TowardsVertex(Heading):
    subproblem: Subproblem
    target: Vector

    @property
    def fixed_limit(self) -> Number | None:
        return None if self.subproblem.ray else ONE


def steer(region: Polyhedron, point: Vector, gradient: Vector, _: object, work: Recorder) -> TowardsVertex:
    subproblem = solve_subproblem(gradient, region, listed_vertices(region), at_vertex=True)
    if subproblem.ray:
        # No vertex is best. Within a unit box around the point one is, and the step may then exceed 1.
        nearby = solve_subproblem(gradient, region.seen_from(point).in_unit_box())
        direction = work.choice("direction", nearby.solution, accepts=nearby.is_solved_by)
        return TowardsVertex(direction, -nearby.value, subproblem, moved(point, ONE, direction))
    target = work.choice("vertex", subproblem.solution, subproblem.optimal_vertices, subproblem.is_solved_by)
    direction = work.value("direction", difference(target, point))
    return TowardsVertex(direction, tidy(dot(gradient, point) - subproblem.value), subproblem, target)


def run(problem: Problem, options: PrimalOptions, work: Recorder) -> Outcome:
    def plan(function: Smooth, region: Polyhedron, start: Vector) -> Course:
        return Course(partial(steer, region), function, region, start, (Corners(listed_vertices(region)),))

    return descend(problem, options, work, plan)


METHOD = Method(
    "frank-wolfe", "conditional gradient", PrimalOptions, run, primal_obstacle, example="primal-frank-wolfe"
)
