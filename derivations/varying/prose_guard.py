"""Refusing an exercise whose text would no longer agree with its data."""

import re
from collections.abc import Iterator
from typing import Any

from derivations.model.errors import PasapasError, Place
from derivations.model.exercise import Exercise, NamedData, Prose
from derivations.reading.named_data import PLACEHOLDER, PROSE_KEYS
from derivations.reading.numbers import read_number

_COUNTED = r"it[ée]rations?|variables?|contraintes?|phases?|d[ée]cimales?|chiffres?|tableaux|pivots?|m[ée]thodes?|produits?|types?|mod[èe]les?"
_HARMLESS = re.compile(
    r"[_^]\s*(?:\d|\{[^{}]*\})|(?<=[A-Za-z])\d+|\\(?:[hv]space|multicolumn|hskip)\*?\{[^{}]*\}|[\d.]+(?:cm|pt|em|ex|mm)\b"
    r"|\b(?:question|exercice|it[ée]ration|phase|partie|figure|tableau|chapitre|atelier|machine|produit|n°)s?[\s~]*\d+"
    rf"|\d+[\s~]*(?:premi[èe]re?s\s+)?(?:{_COUNTED})\b|^\s*\d+[.)]\s",
    re.IGNORECASE | re.MULTILINE,
)
_NUMBER = re.compile(r"\d+(?:(?:\\,|[ ~\u00a0\u202f])\d{3})*(?:(?:[.,]|\{,\})\d+)?")
_SPELLED_AMOUNT = re.compile(
    r"\b(?:une?|deux|trois|quatre|cinq|six|sept|huit|neuf|dix|onze|douze|quinze|vingt|trente|quarante|cinquante|soixante"
    r"|cents?|mille)[\s~-]+(?:heures?|minutes?|jours?|euros?|dinars?|dirhams?|francs?|kg|kilo\w*|grammes?|tonnes?"
    r"|litres?|m[èe]tres?|hectares?|unit[ée]s?)\b",
    re.IGNORECASE,
)


def _numbers(text: str) -> list[str]:
    return [number for number in _NUMBER.findall(_HARMLESS.sub(" ", text)) if number != "0"]


def guard(exercise: Exercise) -> None:
    if exercise.named:
        _guard_named(exercise.named)
        return
    texts = [
        exercise.statement,
        exercise.remark,
        *(t for q in exercise.questions for t in (q.text, q.answer, q.remark)),
    ]
    for prose in filter(None, texts):
        if found := _numbers(prose.latex) or _SPELLED_AMOUNT.findall(prose.latex):
            raise PasapasError("variants.prose_numbers", prose.place, found=found[0])


def _strings(table: Any, keys: tuple[str, ...]) -> Iterator[tuple[str, Place]]:
    for owner in (table, *(table.child("question", i) for i in range(len(table.array("question"))))):
        yield from ((str(owner.values[key]), owner.place(key)) for key in keys if key in owner.values)


def _names(text: str, named: NamedData) -> set[str]:
    mentions = " ".join(match[1] or match[2] for match in PLACEHOLDER.finditer(text))
    return set(re.findall(r"[^\W\d_]+\d*", mentions)) & set(named.data)


def _guard_named(named: NamedData) -> None:
    problems = " ".join(text for text, _ in _strings(named.source, ("problem",)))
    constants = set(map(read_number, _numbers(PLACEHOLDER.sub(" ", problems))))
    for text, place in _strings(named.source, PROSE_KEYS):
        for found in _numbers(PLACEHOLDER.sub(" ", text)):
            value = read_number(found.replace("~", " "))
            name = next((name for name, datum in named.data.items() if abs(datum.value) == value), None)
            if name and (value not in constants or name not in _names(text, named)):
                raise PasapasError("variants.forgotten_name", place, found=found, name=name)
    for text, place in _strings(named.source, ("answer", "remark")):
        if stale := [
            n for n in _numbers(PLACEHOLDER.sub(" ", text)) if read_number(n.replace("~", " ")) not in constants
        ]:
            raise PasapasError("variants.prose_numbers", place, found=stale[0])
    subject = list(_strings(named.source, ("statement", "text")))
    whole = " ".join(text for text, _ in subject)
    in_words = r"\probleme" not in whole and Prose(PLACEHOLDER.sub(" 1", whole)).has_data
    if in_words and (hidden := sorted(_names(problems, named) - _names(whole, named))):
        raise PasapasError("variants.hidden_name", subject[0][1], name=hidden[0])
