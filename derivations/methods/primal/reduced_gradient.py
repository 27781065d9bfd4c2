"""Wolfe's reduced gradient: move the non-basic variables, and let the basic ones keep `A x = b`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import combinations, count, islice
from typing import Literal

import sympy

from derivations.algebra.elimination import inverse
from derivations.algebra.equality_form import EqualityForm, equality_form
from derivations.algebra.exact import by_size, combination, difference, largest_magnitude, scaled, sign, tidy, times
from derivations.algebra.polyhedron import Polyhedron
from derivations.algebra.smooth import Smooth
from derivations.model.derivation import Step
from derivations.model.errors import PasapasError
from derivations.model.names import slack_synonyms
from derivations.model.options import option
from derivations.model.problem import Problem
from derivations.model.recorder import DeadEndError, Finding, Recorder
from derivations.model.registry import Method, Outcome
from derivations.model.values import ONE, ZERO, Matrix, Number, Vector
from derivations.procedures.descent_steps import Heading
from derivations.procedures.feasible_descent import QUANTITIES, Course, descend
from derivations.procedures.primal_start import PrimalOptions, primal_obstacle


@dataclass(frozen=True)
class Options(PrimalOptions):
    direction: str = option("word", "wolfe", "d = -r, or d = -x r where r > 0", "wolfe", "mccormick")
    basis: str | tuple[str, ...] | None = option(
        "names", None, "the first basic variables, or the largest ones at every iteration", "largest"
    )
    slacks: str = option("word", "auto", "call the slack variables x3, x4 or e1, e2", "auto", "x", "e")


@dataclass(frozen=True)
class Exchange(Step):
    leaving: str
    entering: str


@dataclass(frozen=True)
class Reduction(Step):
    basis: tuple[str, ...]
    others: tuple[str, ...]
    basic_block: Matrix
    other_block: Matrix
    ratio_block: Matrix
    """The inverse of the basic block times the other block."""
    basic_gradient: Vector
    other_gradient: Vector
    reduced: Vector
    held: tuple[str, ...]
    """Non-basic variables at 0 that the reduced gradient would push below 0."""
    alone: str | None
    """Under Bland's rule, the only non-basic variable that moves."""
    other_move: Vector
    basic_move: Vector
    direction: Vector
    multipliers: Vector
    blocked: Exchange | None = None
    """Set when a basic variable at 0 forbids any step, so that the basis changes first."""

    @property
    def events(self) -> tuple[object, ...]:
        return len(self.held), self.blocked is None


@dataclass(frozen=True)
class ReducedDirection(Heading):
    source: Literal["given", "largest", "kept"]
    exchanges: tuple[Exchange, ...]
    """Basic variables that the last move brought to 0, and what took their place."""
    reductions: tuple[Reduction, ...]

    @property
    def events(self) -> tuple[object, ...]:
        return (len(self.exchanges),)


@lru_cache(maxsize=64)
def _split(form: EqualityForm, basis: tuple[str, ...]) -> tuple[tuple[str, ...], Matrix, Matrix]:
    """The non-basic variables, the inverse of B, and that inverse times R."""
    others = tuple(name for name in form.names if name not in basis)
    basic_inverse = inverse(form.block(basis))
    return others, basic_inverse, tuple(times(form.columns(others), row) for row in basic_inverse)


@dataclass(frozen=True)
class _Steering:
    form: EqualityForm
    options: Options

    def __call__(
        self, point: Vector, gradient: Vector, previous: ReducedDirection | None, work: Recorder
    ) -> ReducedDirection:
        x = dict(zip(self.form.names, point, strict=True))
        partials = dict(zip(self.form.names, gradient, strict=True))
        source, basis, exchanges = self._opening_basis(x, previous)
        chosen = work.choice(
            "basis", frozenset(basis), self._bases, judge=partial(self._judge, source, basis, x), optional=True
        )
        if chosen != frozenset(basis):
            if not self.form.is_basis(sorted(chosen)):
                raise DeadEndError("not_a_basis")
            basis = tuple(name for name in self.form.names if name in chosen)
        reductions: list[Reduction] = []
        bland = False
        for trial in count(1):
            bland = bland or any(basis == reduction.basis for reduction in reductions)
            with work.scope(trial=trial):
                reduction = self._reduce(basis, x, partials, bland, work)
            reductions.append(replace(reduction, blocked=self._unblocking(reduction, x)))
            if not (exchange := reductions[-1].blocked):
                break
            basis = self._exchanged(basis, exchange)
        residual = largest_magnitude(self._other_move(reduction.others, reduction.reduced, x))
        return ReducedDirection(reduction.direction, residual, source, exchanges, tuple(reductions))

    @cached_property
    def _bases(self) -> list[frozenset[str]]:
        """Those among which a basis that the student did not write down is looked for."""
        return [frozenset(names) for names in islice(combinations(self.form.names, len(self.form.matrix)), 20)]

    def _judge(
        self, source: str, default: tuple[str, ...], x: dict[str, Number], names: frozenset[str]
    ) -> Finding | None:
        def sizes(basis: Iterable[str]) -> list[Number]:
            return sorted((x[name] for name in basis), key=by_size)

        if names == frozenset(default):
            return None
        if not self.form.is_basis(sorted(names)):
            return Finding("not_a_basis")
        if source == "given" or (self.options.basis == "largest" and sizes(names) != sizes(default)):
            return Finding("basis_imposed")
        null, least = (sum(self._at_bound(name, x) for name in basis) for basis in (names, default))
        return Finding("null_basic") if null > least else None

    def _by_room(self, names: tuple[str, ...], x: dict[str, Number]) -> list[str]:
        """Free variables first, since nothing stops them; then from the largest."""
        return sorted(names, key=lambda name: (0, by_size(ZERO)) if name in self.form.free else (1, by_size(-x[name])))

    def _at_bound(self, name: str, x: dict[str, Number]) -> bool:
        return name not in self.form.free and sign(x[name]) <= 0

    def _exchanged(self, basis: tuple[str, ...], exchange: Exchange) -> tuple[str, ...]:
        return tuple(name for name in self.form.names if name in {*basis, exchange.entering} - {exchange.leaving})

    def _opening_basis(
        self, x: dict[str, Number], previous: ReducedDirection | None
    ) -> tuple[Literal["given", "largest", "kept"], tuple[str, ...], tuple[Exchange, ...]]:
        if previous is None and isinstance(self.options.basis, tuple):
            return "given", self.options.basis, ()
        if previous is None or self.options.basis == "largest":
            return "largest", self.form.first_basis(self._by_room(self.form.names, x)), ()
        basis, exchanges = previous.reductions[-1].basis, []
        for leaving in [name for name in basis if self._at_bound(name, x)]:
            if entering := self._roomiest_replacement(basis, leaving, x):
                exchanges.append(Exchange(leaving, entering))
                basis = self._exchanged(basis, exchanges[-1])
        return "kept", basis, tuple(exchanges)

    def _roomiest_replacement(self, basis: tuple[str, ...], leaving: str, x: dict[str, Number]) -> str | None:
        others, _, ratios = _split(self.form, basis)
        pivots = dict(zip(others, ratios[basis.index(leaving)], strict=True))
        return next((n for n in self._by_room(others, x) if pivots[n] != 0 and not self._at_bound(n, x)), None)

    def _other_move(self, others: tuple[str, ...], reduced: Vector, x: dict[str, Number]) -> Vector:
        def move(name: str, slope: Number) -> Number:
            if sign(slope) <= 0 or name in self.form.free:
                return -slope
            if self.options.direction == "mccormick":
                return tidy(-x[name] * slope)
            return ZERO if self._at_bound(name, x) else -slope

        return tuple(map(move, others, reduced))

    def _reduce(
        self, basis: tuple[str, ...], x: dict[str, Number], partials: dict[str, Number], bland: bool, work: Recorder
    ) -> Reduction:
        others, basic_inverse, ratios = _split(self.form, basis)
        basic_gradient, other_gradient = (tuple(partials[name] for name in names) for names in (basis, others))
        reduced = difference(other_gradient, combination(basic_gradient, ratios, len(others)))
        if others:
            padded = tuple(dict(zip(others, reduced, strict=True)).get(name, ZERO) for name in x)
            reduced = work.value("reduced_gradient", reduced, optional=True, also=lambda: [padded])
        moves = dict(zip(others, self._other_move(others, reduced, x), strict=True))
        alone = next((name for name in others if moves[name] != 0), None) if bland else None
        other_move = tuple(moves[name] if alone in (None, name) else ZERO for name in others)
        moves = dict(zip(others + basis, other_move + scaled(-ONE, times(ratios, other_move)), strict=True))
        direction = work.value("direction", tuple(moves[name] for name in self.form.names))
        return Reduction(
            basis=basis,
            others=others,
            basic_block=self.form.block(basis),
            other_block=self.form.block(others),
            ratio_block=ratios,
            basic_gradient=basic_gradient,
            other_gradient=other_gradient,
            reduced=reduced,
            held=tuple(n for n, slope in zip(others, reduced, strict=True) if self._at_bound(n, x) and sign(slope) > 0),
            alone=alone,
            other_move=other_move,
            basic_move=tuple(moves[name] for name in basis),
            direction=direction,
            multipliers=scaled(-ONE, combination(basic_gradient, basic_inverse, len(basis))),
        )

    def _unblocking(self, reduction: Reduction, x: dict[str, Number]) -> Exchange | None:
        for leaving, move, pivots in zip(reduction.basis, reduction.basic_move, reduction.ratio_block, strict=True):
            if self._at_bound(leaving, x) and sign(move) < 0:
                columns = zip(reduction.others, pivots, reduction.other_move, strict=True)
                culprit = next(name for name, pivot, push in columns if sign(pivot * push) > 0)
                return Exchange(leaving, self._roomiest_replacement(reduction.basis, leaving, x) or culprit)
        return None


def run(problem: Problem, options: Options, work: Recorder) -> Outcome:
    def plan(function: Smooth, region: Polyhedron, start: Vector) -> Course:
        form = equality_form(problem, region, options.slacks)
        if isinstance(options.basis, tuple) and not form.is_basis(options.basis):
            raise PasapasError(
                "option.not_a_basis",
                option="basis",
                given=", ".join(options.basis),
                count=len(form.matrix),
                names=", ".join(form.names),
            )
        work.synonyms |= slack_synonyms(problem.names, form.slacks, form.slack_rows)
        extended = Smooth(function.expression, [sympy.Symbol(name) for name in form.names])
        slacks = tuple(region.rows[i].slack(start) for i in form.slack_rows)
        return Course(_Steering(form, options), extended, form.region, start + slacks, (form,))

    return descend(problem, options, work, plan)


METHOD = Method(
    "reduced-gradient",
    "Wolfe's reduced gradient",
    Options,
    run,
    primal_obstacle,
    (*QUANTITIES, "basis", "reduced_gradient"),
    "primal-reduced",
)
