"""The simplex method by tableaux, in two phases when the slack variables give no feasible basis."""

from dataclasses import dataclass

from derivations.algebra import pivoting
from derivations.algebra.certificates import farkas_vector, kkt_multipliers
from derivations.algebra.exact import dot, tidy
from derivations.algebra.optimal_set import OptimalSet, optimal_set
from derivations.algebra.polyhedron import Polyhedron
from derivations.algebra.standard_form import StandardForm, standardise
from derivations.model.catalogue import say
from derivations.model.derivation import Ray, Result, Step
from derivations.model.options import option
from derivations.model.problem import Problem
from derivations.model.recorder import Finding, Recorder
from derivations.model.registry import Method, Outcome
from derivations.model.values import INFINITY, ONE, Affine, Number, Vector
from derivations.procedures.move_findings import judge_point
from derivations.procedures.simplex_phase import PhaseRun, Rule
from derivations.procedures.tableau_steps import Phase, PivotChoice, Stage, row_operations, row_ratios


@dataclass(frozen=True)
class Options:
    rule: Rule = option("word", "dantzig", "most negative cost, or first negative cost", "dantzig", "bland")
    slacks: str = option("word", "auto", "call the slack variables x3, x4 or e1, e2", "auto", "x", "e")
    iterations: int = option("count", 1000, "at most this many pivots")


@dataclass(frozen=True)
class Optima(Step):
    zero_costs: tuple[str, ...]
    """The non-basic variables whose cost is 0 in the last tableau."""
    solutions: OptimalSet
    choice: PivotChoice | None = None
    other: Stage | None = None
    """Another optimal vertex, one pivot away."""


@dataclass(frozen=True)
class EndlessEdge(Step):
    entering: str
    value: Number
    rate: Number
    """The objective is `value + rate * t` when the entering variable is `t`."""
    rates: Vector
    """Likewise for each basic variable."""


def run(problem: Problem, options: Options, work: Recorder) -> Outcome:
    objective, region = problem.affine_objective, Polyhedron.of(problem)
    assert objective is not None
    side = ONE if problem.sense == "max" else -ONE
    gains = objective if problem.sense == "max" else objective.opposite
    form = standardise(gains, region, problem.names, options.slacks)
    work.synonyms |= form.synonyms
    phases = _phases(form, options, work)
    steps: list[Step] = [form, *phases]
    final, last = phases[-1], phases[-1].last
    iterates = (phases[0].stages[0].point, *(stage.point for phase in phases for stage in phase.stages[1:]))

    if final.number == 1:
        if final.ending == "stopped":
            return steps, Result("stopped", iterates=iterates)
        return steps, Result("infeasible", iterates=iterates, certificate=farkas_vector(region))
    value = side * last.tableau.value
    if last.choice:
        direction = form.direction(pivoting.edge(last.tableau, last.choice.entering))
        rates = tuple(-entry for entry in last.tableau.column(last.choice.entering))
        steps.append(EndlessEdge(last.choice.entering, value, dot(objective.coefficients, direction), rates))
        work.value("value", side * INFINITY, optional=True)
        return steps, Result("unbounded", iterates=iterates, certificate=Ray(last.point, direction))
    point, value = _recorded_optimum(problem, objective, last.point, tidy(value), work)
    if final.ending == "stopped":
        return steps, Result("stopped", point, value, iterates)
    cost = gains.opposite.coefficients
    steps.append(_optima(form, last, cost, region))
    return steps, Result("optimal", point, value, iterates, certificate=kkt_multipliers(cost, region, point))


def _recorded_optimum(
    problem: Problem, objective: Affine, vertex: Vector, value: Number, work: Recorder
) -> tuple[Vector, Number]:
    def worth(point: Vector) -> Number:
        return tidy(dot(objective.coefficients, point) + objective.constant)

    def judge(point: Vector) -> Finding | None:
        """Any other optimal point will do."""
        if point == vertex:
            return None
        return judge_point(problem, point) or (None if worth(point) == worth(vertex) else Finding("not_optimal"))

    point = work.choice("point", vertex, judge=judge)
    return point, work.value("value", value, also=lambda: [worth(point)])


def _phases(form: StandardForm, options: Options, work: Recorder) -> list[Phase]:
    phases = []
    tableau, pivots_left = form.tableau, options.iterations
    if form.artificials:
        with work.scope(phase=1):
            first = PhaseRun(form, tableau, form.artificial_cost_row, work, pivots_left)
            first.optimise(options.rule)
            if first.tableau.value == 0:
                first.expel_artificials()
        phases.append(first.summary(1))
        if first.ending != "optimal" or first.tableau.value != 0:
            return phases
        tableau, pivots_left = pivoting.without(first.tableau, form.artificials), first.pivots_left
    number = 2 if phases else None
    with work.scope(phase=number):
        second = PhaseRun(form, tableau, form.cost_row, work, pivots_left)
        second.optimise(options.rule)
    return [*phases, second.summary(number)]


def _optima(form: StandardForm, last: Stage, cost: Vector, region: Polyhedron) -> Optima:
    tableau = last.tableau
    zero_costs = tuple(name for name in tableau.non_basic if tableau.cost(name) == 0)
    if not zero_costs:
        return Optima((), OptimalSet("point", (last.point,)))
    # A zero cost alone proves nothing: the vertex may be degenerate, or the variable half of a free one.
    solutions = optimal_set(cost, region, last.point)
    for entering in zero_costs:
        for leaving in pivoting.blocking_rows(tableau, entering)[:1]:
            after = pivoting.pivot(tableau, entering, leaving)
            if (point := form.point(after.solution)) != last.point:
                choice = PivotChoice("other_optimum", entering, leaving, ratios=row_ratios(tableau, entering))
                other = Stage(after, point, row_operations(tableau, entering, leaving))
                return Optima(zero_costs, solutions, choice, other)
    return Optima(zero_costs, solutions)


def obstacle(problem: Problem) -> str | None:
    if problem.sense is None:
        return say("obstacle.no_sense")
    if problem.affine_objective is None:
        return say("obstacle.objective_not_linear")
    return problem.non_linear_constraint and say("obstacle.not_linear", constraint=problem.non_linear_constraint)


QUANTITIES = ("entering", "leaving", "tableau", "point", "value")
METHOD = Method("simplex", "simplex by tableaux, two phases when needed", Options, run, obstacle, QUANTITIES, "IV-2")
