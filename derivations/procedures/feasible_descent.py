"""The loop of the primal methods: direction, largest feasible step, best step, new point."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from derivations.algebra.certificates import farkas_vector, kkt_multipliers, kkt_point_near
from derivations.algebra.convexity import convexity
from derivations.algebra.exact import compare, dot, largest_magnitude, moved, times
from derivations.algebra.polyhedron import Polyhedron
from derivations.algebra.rounding import all_short, round_on_face
from derivations.algebra.segment import minimise_along
from derivations.algebra.smooth import Smooth, UndefinedError
from derivations.algebra.verification import verified
from derivations.model.derivation import Ray, Result, Status, Step
from derivations.model.problem import Problem
from derivations.model.recorder import Recorder
from derivations.model.registry import Outcome
from derivations.model.values import ONE, Number, Vector
from derivations.procedures.descent_steps import Ending, Heading, Iteration, KnownOptimum, Move, Reason
from derivations.procedures.largest_step import largest_step
from derivations.procedures.primal_start import PrimalOptions, Start, find_start

Steer: TypeAlias = Callable[[Vector, Vector, Any, Recorder], Heading]
"""From the point, the gradient and the method's previous heading (None at first) to the next heading."""

_MOST_CLOSED_FORMS = 30
_FAR_AWAY = ONE * 10**15
_STATUS: dict[Reason, Status] = {"tolerance": "approximate", "limit": "stopped", "diverged": "diverged"}


@dataclass(frozen=True)
class Course:
    """Where a method moves. It may add variables after the problem's own, such as slacks."""

    steer: Steer
    function: Smooth
    region: Polyhedron
    start: Vector
    preparation: tuple[Step, ...] = ()


def descend(
    problem: Problem, options: PrimalOptions, work: Recorder, plan: Callable[[Smooth, Polyhedron, Vector], Course]
) -> Outcome:
    function = Smooth(problem.minimised, problem.variables)
    start = find_start(problem, function, options.start)
    if start.point is None:
        return [start], Result("infeasible", certificate=farkas_vector(start.region))
    descent = _Descent(problem, options, work, plan(function, start.region, start.point))
    reason = descent.run()
    ending, result = descent.conclude(reason, function, start)
    return [start, *descent.course.preparation, *descent.iterations, ending], result


class _Descent:
    def __init__(self, problem: Problem, options: PrimalOptions, work: Recorder, course: Course) -> None:
        self.problem = problem
        self.options = options
        self.work = work
        self.course = course
        self.side = -ONE if problem.sense == "max" else ONE
        self.point = course.start
        self.exact = True
        self.iterations: list[Iteration] = []
        self.next_direction: Vector | None = None

    def run(self) -> Reason:
        while True:
            try:
                gradient = self._gradient()
            except UndefinedError:
                return "not_differentiable"
            previous = self.iterations[-1].heading if self.iterations else None
            if len(self.iterations) >= self.options.iterations:
                probe = self.course.steer(self.point, gradient, previous, Recorder())
                if not self._passes_test(probe):
                    self.next_direction = probe.direction
                    return "limit"
            with self.work.scope(iteration=len(self.iterations) + 1):
                reason = self._iterate(gradient, previous)
            if reason:
                return reason

    def _gradient(self) -> Vector:
        if len(self.iterations) >= _MOST_CLOSED_FORMS and self.course.function.polynomial is None:
            self.exact = False
        gradient = self.course.function.gradient_at(self.point, self.exact)
        if all(entry.is_Rational for entry in gradient) or all_short(gradient, self.options.digits):
            return gradient
        return self.course.function.gradient_at(self.point, exact=False)

    def _passes_test(self, heading: Heading) -> bool:
        return compare(heading.residual, self.options.tolerance) <= 0

    def _iterate(self, gradient: Vector, previous: Heading | None) -> Reason | None:
        work, function = self.work, self.course.function
        exact = self.exact and gradient == function.gradient_at(self.point)
        gradient = work.value("gradient", gradient)
        heading = self.course.steer(self.point, gradient, previous, work)
        levels, slope = times(self.course.region.normals(), self.point), dot(gradient, heading.direction)
        iteration = Iteration(len(self.iterations) + 1, self.point, gradient, exact, levels, heading, slope)
        if self._passes_test(heading):
            self.iterations.append(iteration)
            return "tolerance"
        largest = None if heading.fixed_limit else largest_step(self.course.region, self.point, heading.direction)
        limit = work.value("largest_step", largest.value if largest else heading.fixed_limit)
        line = minimise_along(function, self.point, heading.direction, limit, exact)
        move = None
        if line.step is not None:
            move = self._move(work.value("step", line.step), heading.direction, exact and line.exact)
        self.iterations.append(replace(iteration, largest=largest, line=line, move=move))
        if move is None:
            return line.outcome if line.outcome in ("unbounded", "not_attained") else "stalled"
        self.point, self.exact = move.point, move.exact
        return "diverged" if compare(largest_magnitude(self.point), _FAR_AWAY) > 0 and not move.exact else None

    def _move(self, step: Number, direction: Vector, exact: bool) -> Move | None:
        """None when no rounding of the new point still improves the objective."""
        function = self.course.function
        point: Vector | None = moved(self.point, step, direction)
        assert point is not None
        exact = exact and all_short(point, self.options.digits)
        if not exact:
            point = round_on_face(point, self.course.region, self.options.digits, self._improves())
        if point is None:
            return None
        point = self.work.value("point", point)
        return Move(step, point, self.side * function.value_at(point, exact), exact)

    def _improves(self) -> Callable[[Vector], bool]:
        function = self.course.function
        current = function.value_at(self.point, exact=False)

        def improves(point: Vector) -> bool:
            try:
                return compare(function.value_at(point, exact=False), current) < 0
            except UndefinedError:
                return False

        return improves

    def conclude(self, reason: Reason, function: Smooth, start: Start) -> tuple[Ending, Result]:
        size = start.region.dimension
        moves = [iteration.move for iteration in self.iterations if iteration.move]
        iterates = (self.course.start[:size], *(move.point[:size] for move in moves))
        start_value = self.side * function.value_at(iterates[0])
        ending = Ending(reason, start_value, next_direction=self.next_direction and self.next_direction[:size])
        if reason == "unbounded":
            ray = Ray(iterates[-1], self.iterations[-1].heading.direction[:size])
            return ending, Result("unbounded", iterates=iterates, exact=self.exact, certificate=ray)
        point = self.work.value("point", iterates[-1])
        value = self.work.value("value", moves[-1].value if moves else start_value)
        result = Result(_STATUS.get(reason, "undetermined"), point, value, iterates, self.exact)
        if reason not in ("tolerance", "limit", "stalled"):
            return ending, result
        ending = replace(ending, convexity=convexity(function, start.region))
        is_convex = bool(ending.convexity and ending.convexity.proved)
        landed = reason == "tolerance" and (self.exact or self.iterations[-1].heading.residual == 0)
        if landed and (proof := self._proof(function, start.region, point, is_convex)):
            ending = replace(ending, reason="kkt")
            return ending, replace(proof, iterates=iterates, exact=self.exact)
        target = kkt_point_near(function, start.region, point) if is_convex else None
        if target and (proof := self._proof(function, start.region, target, is_convex)):
            ending = replace(ending, optimum=KnownOptimum(target, proof.value))
        return ending, result

    def _proof(self, function: Smooth, region: Polyhedron, point: Vector, is_convex: bool) -> Result | None:
        """A verified result at `point`, if it is exactly a KKT point."""
        multipliers = kkt_multipliers(function.gradient_at(point), region, point)
        value = self.side * function.value_at(point)
        claim = Result("optimal" if is_convex else "stationary", point, value, certificate=multipliers)
        return claim if verified(self.problem, claim).certificate else None
