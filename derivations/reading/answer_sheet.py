"""Answer sheets: headings, then `name = value` lines. The values stay text until a method says what they are."""

import re
from dataclasses import dataclass, replace
from functools import cache

from derivations.model.catalogue import catalogue, say
from derivations.model.errors import PasapasError, Place
from derivations.model.folding import folded, unaccented
from derivations.model.recorder import Key

_HEADING = re.compile(r"(exercice|question|phase|iteration|essai)\s*(?:no|n°)?\s*(\d{1,5})\s*[-–:.,]?\s*")
_TITLES = {"resultat": None, "resultats": None, "conclusion": None, "depart": 0, "initialisation": 0}
_LEVELS = {"exercice": "exercise", "question": "question", "phase": "phase", "iteration": "iteration", "essai": "trial"}
_RULE = re.compile(r"[-=_+|─┼ \t]*")
_IDENTITY = ("nom", "prenom", "code")


@dataclass(frozen=True)
class Answer:
    key: Key
    """Its name is as the student typed it if the catalogue does not know it."""
    text: str
    place: Place
    rows: tuple[tuple[str, Place], ...] = ()
    """The lines that follow, for a tableau or a matrix."""

    @property
    def name_as_typed(self) -> str:
        return quantity_label(self.key.name) if self.key.name in catalogue()["quantity"] else self.key.name


@dataclass(frozen=True)
class AnswerSheet:
    answers: tuple[Answer, ...]
    student: str | None = None
    code: str | None = None


def quantity_label(name: str) -> str:
    return catalogue()["quantity"][name][0]


@cache
def _quantity_names() -> dict[str, str]:
    return {folded(word): name for name, words in catalogue()["quantity"].items() for word in words}


def read_answer_sheet(text: str, file: str | None = None) -> AnswerSheet:
    answers: list[Answer] = []
    identity: dict[str, str] = {}
    scope, takes_rows = Key(), False
    for number, raw in enumerate(text.split("\n"), start=1):
        line, place = raw.partition("#")[0].strip(), Place(file, number)
        if _RULE.fullmatch(line):
            continue
        if heading := _heading(line, scope):
            scope, takes_rows = heading, False
            continue
        name, value = _assignment(line, takes_rows)
        if name is None and not takes_rows:
            raise PasapasError("answer.unreadable", place, found=line, hint=say("answer.shape"))
        if name is None:
            answers[-1] = replace(answers[-1], rows=(*answers[-1].rows, (line, place)))
        elif folded(name) in _IDENTITY:
            identity[folded(name)] = value
        else:
            answers.append(Answer(replace(scope, name=_quantity_names().get(folded(name), name)), value, place))
            takes_rows = not value
    student = " ".join(filter(None, (identity.get("nom"), identity.get("prenom"))))
    return AnswerSheet(tuple(answers), student or None, identity.get("code") or None)


def _heading(line: str, scope: Key) -> Key | None:
    rest = unaccented(line).casefold()
    if (title := folded(rest).rstrip(":")) in _TITLES:
        return Key(
            scope.question, None if _TITLES[title] is None else scope.phase, _TITLES[title], exercise=scope.exercise
        )
    while match := _HEADING.match(rest):
        levels = list(_LEVELS.values())
        kept = {level: getattr(scope, level) for level in levels[: levels.index(_LEVELS[match[1]])]}
        scope, rest = Key(**kept, **{_LEVELS[match[1]]: int(match[2])}), rest[match.end() :]  # type: ignore[arg-type]
    return None if rest else scope


def _assignment(line: str, takes_rows: bool) -> tuple[str | None, str]:
    """`x3 : 1 0 2` is a row of a tableau, but `pas : 1/2` names a quantity."""
    match = re.match(r"([^=≈:]+?)\s*(:?=|≈|:)\s*(.*)", line)
    if match is None:
        return (line, "") if folded(line) in _quantity_names() else (None, "")
    known = folded(match[1]) in (*_quantity_names(), *_IDENTITY)
    is_row = takes_rows and match[2] == ":" and (not known or len(match[3].split()) > 2)
    return (None, "") if is_row else (match[1], match[3])
