"""The work behind « S'entraîner », done in a worker. The page sends back all that was typed, each time."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

from derivations import api
from derivations.checking.entries import COST_ROW, is_discrete, is_grid
from derivations.checking.marker import Marker
from derivations.checking.marks import Mark, MarkedQuantity
from derivations.model.errors import PasapasError, Place
from derivations.model.folding import folded
from derivations.model.recorder import Key
from derivations.model.spelling import decimal_text, in_french, spell_number
from derivations.model.values import ZERO, Number, Tableau
from derivations.reading.answer_sheet import Answer, AnswerSheet
from derivations.reading.lexing.cleaning import with_usual_characters
from derivations.reading.limits import LONGEST_ANSWER, MOST_ANSWERS, MOST_ROWS
from derivations.rendering.check_text import discrete_text, hint_on
from derivations.rendering.documents import Style
from derivations.web.forms import Field, Form, form_for
from derivations.web.orders import Choice, entry, optional_number
from derivations.web.solving import page_of

_WORST_FIRST = ("wrong", "missing", "carried", "rounded", "right")
_LONGEST_EXACT = 60


@dataclass(frozen=True)
class Filled:
    key: Key
    field: Field
    cells: list[list[str]]

    def answer(self, position: int) -> Answer:
        """Its line is its position in the order, which leads marks and errors back to the field."""
        place = Place(line=position + 1)
        rows = [[with_usual_characters(" ".join(cell.split())) or "?" for cell in row] for row in self.cells]
        if self.field.kind == "tableau":
            labels = [COST_ROW, *(f"L{i}" if row[0] == "?" else row[0] for i, row in enumerate(rows[1:], start=2))]
            rows = [
                [cell.replace(" ", "") for cell in (label, *row[1:])] for label, row in zip(labels, rows, strict=True)
            ]
        if self.field.kind in ("tableau", "matrix"):
            tight = ([re.sub(r" ?([-+*/]) ?", r"\1", cell) for cell in row] for row in rows)
            return Answer(self.key, "", place, tuple((" ; ".join(row), place) for row in tight))
        return Answer(self.key, f"({' ; '.join(rows[0])})" if self.field.kind == "vector" else rows[0][0], place)


@lru_cache(maxsize=8)
def _prepared(choice: Choice) -> tuple[Marker, dict[int | None, Form]]:
    marker = Marker(choice.solution)
    if not marker.questions:
        raise PasapasError("answer.nothing_to_check")
    return marker, {q.number: form_for(q.derivation, q.reference.quantities) for q in marker.questions}


def form(order: Any) -> dict[str, Any]:
    choice = Choice.of(order)
    questions = [{"number": number, **asdict(form)} for number, form in _prepared(choice)[1].items()]
    return {"html": page_of(choice.solution, Style("html", statements_only=True)), "questions": questions}


def _section(order: Any, question: int | None) -> Key:
    return Key(question, optional_number(order, "phase"), optional_number(order, "iteration"))


def _work(order: Any) -> tuple[Marker, Form, int | None, list[Filled], AnswerSheet]:
    marker, forms = _prepared(Choice.of(order))
    question, given = optional_number(order, "question"), entry(order, "answers", list)
    if question not in forms:
        raise PasapasError("web.bad_request", name="question")
    filled = [_filled(item, forms[question], _section(item, question)) for item in given]
    if len(filled) > MOST_ANSWERS or any(len(str(row)) > LONGEST_ANSWER for item in filled for row in item.cells):
        raise PasapasError("limit.copy", length=LONGEST_ANSWER, answers=MOST_ANSWERS, rows=MOST_ROWS)
    sheet = AnswerSheet(tuple(item.answer(position) for position, item in enumerate(filled)))
    return marker, forms[question], question, filled, sheet


def _filled(item: Any, form: Form, section: Key) -> Filled:
    name, cells = entry(item, "name", str), entry(item, "cells", list)
    field = next((field for field in form.fields_of(section) if field.name == name), None)
    if field is None or [isinstance(row, list) and len(row) for row in cells] != [len(field.columns)] * field.rows:
        raise PasapasError("web.bad_request", name="answers")
    if not all(isinstance(cell, str) for row in cells for cell in row):
        raise PasapasError("web.bad_request", name="cells")
    return Filled(
        Key(section.question, section.phase, section.iteration, optional_number(item, "trial"), name), field, cells
    )


def check(order: Any) -> dict[str, Any]:
    """A verdict for each answer, in order. No right value is sent, nor anything on steps still to come."""
    marker, _, question, filled, sheet = _work(order)
    quantities = [quantity for quantity in marker.mark(sheet).quantities if quantity.key.question == question]
    by_line = {quantity.marks[0].line: quantity for quantity in quantities}
    reply: dict[str, Any] = {"marks": [_verdict(by_line.get(line), item) for line, item in enumerate(filled, start=1)]}
    if any(item.key.iteration is None for item in filled):
        earned = sum((quantity.earned for quantity in quantities), ZERO)
        out_of = next(own.points for own in marker.questions if own.number == question)
        reply["score"] = {
            "earned": in_french(earned if earned == out_of else earned * 100 // 1 / 100),
            "out_of": in_french(out_of),
        }
    return reply


def _verdict(quantity: MarkedQuantity | None, item: Filled) -> dict[str, Any]:
    if quantity is None:
        return {"verdict": "missing", "hints": [], "cells": []}
    hints = [hint_on(mark, hints_only=True) for mark in quantity.marks if not mark.cell]
    hints.append(str(quantity.interruption or ""))
    return {
        "verdict": next(verdict for verdict in _WORST_FIRST if quantity.has(verdict)),  # type: ignore[arg-type]
        "hints": list(dict.fromkeys(filter(None, hints))),
        "cells": [
            {"at": _position(mark, quantity.shape, item), "verdict": mark.verdict, "hint": hint_on(mark, True)}
            for mark in quantity.marks
            if mark.cell
        ],
    }


def _position(mark: Mark, shape: Any, item: Filled) -> tuple[int, int]:
    cell: Any = mark.cell
    row, column = cell
    if not isinstance(shape, Tableau):
        return row - 1, column - 1
    labels = [folded(cells[0]) for cells in item.cells[1:]]
    if row is None:
        row = 0
    else:
        row = 1 + (labels.index(folded(row)) if folded(row) in labels else (*shape.basis, row).index(row))
    return row, 1 + (*shape.columns, None).index(column)


def reveal(order: Any) -> dict[str, Any]:
    """The right values of the step `wanted` if the method takes it, or else of the step that comes after `after`."""
    marker, form, question, _, sheet = _work(order)
    values = marker.true_values(sheet, question)
    sections = sorted(dict.fromkeys(key.section for key in values), key=_rank)
    section = _section(order["wanted"], question) if order.get("wanted") else None
    if section not in sections:
        after = _rank(_section(order["after"], question)) if order.get("after") else (False, -1, -1)
        section = next((later for later in sections if _rank(later) > after), sections[-1])
    assert section
    fields = {field.name: field for field in form.fields_of(section)}
    shown = [(key, value) for key, value in values.items() if key.section == section and key.name in fields]
    return {
        "phase": section.phase,
        "iteration": section.iteration,
        "answers": [
            {"name": key.name, "trial": key.trial, "cells": _cells(value, fields[key.name])} for key, value in shown
        ],
    }


def _rank(section: Key) -> tuple[bool, int, int]:
    return section.iteration is None, section.phase or 0, section.iteration or 0


def _cells(value: Any, field: Field) -> list[list[str]]:
    if is_discrete(value):
        return [[discrete_text(value)]]
    if isinstance(value, Tableau):
        rows = zip(("", *value.basis), (value.costs, *value.rows), strict=True)
        return [[label, *_spelled(row)] for label, row in rows]
    if is_grid(value):
        return [list(_spelled(row)) for row in value]
    entries = list(_spelled(value if isinstance(value, tuple) else (value,)))
    return [entries if field.kind == "vector" or len(entries) == 1 else [f"({' ; '.join(entries)})"]]


def _spelled(numbers: Sequence[Number]) -> Iterator[str]:
    for number in numbers:
        decimal = decimal_text(number) if number.is_Rational and number.q > 1000 else None
        text = decimal if decimal and number.q % 5 == 0 else spell_number(number)
        yield (f"{float(number):.8g}" if len(text) > _LONGEST_EXACT and number.is_number else text).replace(".", ",")


def another(order: Any, seconds: float) -> dict[str, Any]:
    """The exercise file of a variant of the same difficulty."""
    (variant,) = api.variants(Choice.of(order).exercise, 1, entry(order, "seed", int), time_limit=seconds)
    return {"file": variant.toml}
