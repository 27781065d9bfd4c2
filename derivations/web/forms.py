"""The answer form as fields. Every iteration has the same ones, so the form does not tell how many there are."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from derivations.checking.entries import is_grid
from derivations.model.catalogue import catalogue, say
from derivations.model.derivation import Derivation
from derivations.model.names import natural_order
from derivations.model.recorder import Key, Quantity
from derivations.model.registry import method_named
from derivations.model.values import Relations, Tableau, Term
from derivations.reading.answer_sheet import quantity_label
from derivations.rendering.check_text import discrete_text

_PIVOT = ("entering", "leaving")


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Literal["text", "select", "vector", "matrix", "tableau"] = "text"
    rows: int = 1
    columns: tuple[str, ...] = ("",)
    """Their headings. A tableau's first column holds the basic variables."""
    options: tuple[str, ...] = ()
    note: str = ""
    optional: bool = False
    in_trial: bool = False


@dataclass(frozen=True)
class Phase:
    number: int | None
    start: tuple[Field, ...]
    iteration: tuple[Field, ...]


@dataclass(frozen=True)
class Form:
    phases: tuple[Phase, ...]
    result: tuple[Field, ...]

    def fields_of(self, section: Key) -> tuple[Field, ...]:
        if section.iteration is None:
            return self.result
        phase = next((phase for phase in self.phases if phase.number == section.phase), Phase(None, (), ()))
        return phase.iteration if section.iteration else phase.start


def form_for(derivation: Derivation, path: Mapping[Key, Quantity]) -> Form:
    quantities, size = list(path.values()), len(derivation.problem.names)
    method = method_named(derivation.method)
    phases = []
    for number in dict.fromkeys(key.phase for key in path if key.iteration is not None):
        own = [quantity for quantity in quantities if quantity.key.phase == number]
        start = _fields([q for q in own if q.key.iteration == 0], quantities, size)
        moves = _fields([q for q in own if q.key.iteration], quantities, size)
        phases.append(Phase(number, start, _completed(moves, start, method.quantities)))
    if [phase.number for phase in phases] == [1]:  # an empty domain must not show before its time
        phases.append(
            Phase(2, *(tuple(map(_without_artificials, part)) for part in (phases[0].start, phases[0].iteration)))
        )
    result = _fields([q for q in quantities if q.key.iteration is None], quantities, size)
    if not phases and "iterations" in method.options and "tableau" not in method.quantities:
        final = {field.name for field in result} - {"point"}
        phases = [Phase(None, (), tuple(_blank(name, size) for name in method.quantities if name not in final))]
    if derivation.result.status in ("unbounded", "infeasible", "diverged"):
        expected = [_blank(name, size) for name in ("point", "value") if name in method.quantities]
        result = (*expected, *(field for field in result if field.name not in {blank.name for blank in expected}))
    return Form(tuple(phases), tuple(replace(field, optional=False) for field in result))


def _completed(moves: tuple[Field, ...], start: tuple[Field, ...], names: Sequence[str]) -> tuple[Field, ...]:
    """A tableau that is final from the start, or has no pivot, still gets the fields of a whole pivot."""
    tableau = next((field for field in start if field.kind == "tableau"), None)
    if tableau is None or any(field.kind == "tableau" for field in moves):
        return moves
    variables = (*sorted(tableau.columns[1:-1], key=natural_order), say("section.none"))
    choices = (Field(name, quantity_label(name), "select", options=variables) for name in names if name in _PIVOT)
    return (*choices, replace(tableau, optional=False))


def _without_artificials(field: Field) -> Field:
    def kept(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(name for name in names if not re.fullmatch(r"a\d+", name))

    return replace(field, columns=kept(field.columns), options=kept(field.options))


def _blank(name: str, size: int) -> Field:
    is_vector = name in ("point", "gradient", "direction") and size > 1
    return Field(name, quantity_label(name), "vector", columns=("",) * size) if is_vector else _text(name)


def _text(name: str) -> Field:
    return Field(name, quantity_label(name), note=catalogue()["form"].get(name, ""))


def _fields(quantities: Sequence[Quantity], everything: Sequence[Quantity], size: int) -> tuple[Field, ...]:
    """One per name, each after those that came before it in its own iteration."""
    names: list[str] = []
    for previous, quantity in zip([None, *quantities], quantities, strict=False):
        if quantity.key.name not in names:
            follows = previous and previous.key.section == quantity.key.section
            names.insert(names.index(previous.key.name) + 1 if previous and follows else 0, quantity.key.name)
    fields = []
    for name in names:
        named = [quantity for quantity in quantities if quantity.key.name == name]
        optional = all(q.optional for q in named) and name not in _PIVOT
        in_trial = any(q.key.trial for q in named)
        fields.append(replace(_shaped(name, named, everything, size), optional=optional, in_trial=in_trial))
    return tuple(fields)


def _shaped(name: str, named: Sequence[Quantity], everything: Sequence[Quantity], size: int) -> Field:
    value, field = named[0].value, Field(name, quantity_label(name))
    if isinstance(value, Tableau):
        columns = (say("page.basis"), *value.columns, say("page.right_side"))
        return replace(field, kind="tableau", rows=len(value.basis) + 1, columns=columns)
    if is_grid(value):
        note = catalogue()["form"].get(name, "")
        return replace(
            field, kind="matrix", rows=len(value), columns=("",) * len(value[0]), note=note.partition(", avec")[0]
        )
    if isinstance(value, tuple) and {len(q.value) for q in named} == {size} and size > 1 and name != "multipliers":
        return replace(field, kind="vector", columns=("",) * size)
    if options := _options(name, named, everything):
        return replace(field, kind="select", options=options)
    return replace(_text(name), note=say("page.a_list")) if isinstance(value, tuple) and size > 1 else _text(name)


def _options(name: str, named: Sequence[Quantity], everything: Sequence[Quantity]) -> tuple[str, ...]:
    value = named[0].value
    if isinstance(value, Term) or name == "conclusion":
        return tuple(words[0] for words in catalogue()[value.section if isinstance(value, Term) else "status"].values())
    if not isinstance(value, str) or isinstance(value, Relations):
        return ()
    own: set[Any] = {option for quantity in named for option in quantity.options}
    # Every variable is offered at every step, since the legal ones alone would give the answer away.
    related = [q.options for q in everything if isinstance(q.value, str) and (q.key.name in _PIVOT or q in named)]
    pool = own.union(*related) if name in _PIVOT else own
    return (*sorted(map(discrete_text, pool - {""}), key=natural_order), *[say("section.none")] * (name in _PIVOT))
