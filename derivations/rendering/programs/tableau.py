"""A linear programme's standard form, as the data of the simplex program. Columns are numbered from 1."""

from dataclasses import dataclass
from typing import Any

from derivations.model.derivation import Derivation
from derivations.model.values import ZERO, Matrix, Number, Vector


@dataclass(frozen=True)
class TableauData:
    columns: tuple[str, ...]
    kept: int
    """How many columns are not artificial."""
    rows: Matrix
    right: Vector
    gains: Vector
    constant: Number
    basis: list[int]
    is_basis_given: bool
    offsets: Vector
    weights: Matrix | None
    """The variables are `offsets` plus this matrix times the first columns; None if they are those columns."""
    imposed: list[tuple[int, int]]
    """The first pivots, as entering and leaving columns; 0 when nothing can leave."""
    cycles: bool

    @classmethod
    def of(cls, derivation: Derivation) -> "TableauData":
        form: Any = derivation.first("standard_form")
        phases: list[Any] = derivation.all("phase")
        stages = [stage for phase in phases for stage in phase.stages]
        choices = [stage.choice for stage in stages if stage.choice and stage.choice.reason == "imposed"]
        numbers = {name: number for number, name in enumerate(form.columns, start=1)}
        shares = [dict(zip(change.parts, change.weights, strict=True)) for change in form.changes]
        is_changed = any(change.reason != "none" for change in form.changes)
        return cls(
            columns=form.columns,
            kept=len(form.decision + form.slacks),
            rows=tuple(equation.coefficients for equation in form.equations),
            right=tuple(equation.right for equation in form.equations),
            gains=(*form.gains.coefficients, *(ZERO for _ in form.artificials)),
            constant=form.gains.constant,
            basis=[numbers[equation.basic] for equation in form.equations],
            is_basis_given=form.given_basis,
            offsets=tuple(change.offset for change in form.changes),
            weights=tuple(tuple(s.get(name, ZERO) for name in form.decision) for s in shares) if is_changed else None,
            imposed=[(numbers[choice.entering], numbers.get(choice.leaving, 0)) for choice in choices],
            cycles=any(stage.repeats is not None for stage in stages),
        )
