"""Bounds on a whole family of variables: `x >= 0` or `x_i >= 0, i = 1, ..., 3` among x1, x2, x3."""

import re
from collections.abc import Iterable, Mapping, Sequence

from derivations.model.errors import PasapasError, Place
from derivations.model.formula import Formula, Name, names_in, substitute
from derivations.model.names import natural_order, split_name
from derivations.model.problem import Constraint
from derivations.reading.tokens import Token

INDEX_LETTERS = ("i", "j", "k")


def with_indices(tokens: Iterable[Token]) -> list[Token]:
    """Among x1, x2, `xi` is x with index i, not a Greek letter."""
    tokens = list(tokens)
    stems = {
        token.text for token in tokens if token.kind == "word" and token.index.isdecimal() and len(token.text) == 1
    }
    glued = {stem + letter for stem in stems for letter in INDEX_LETTERS}
    return [
        Token("word", t.text[0], t.start, t.end, t.text[1]) if t.text in glued and t.end - t.start == 2 else t
        for t in tokens
    ]


def without_ranges(text: str, tokens: Sequence[Token]) -> tuple[list[Token], dict[str, Sequence[int]]]:
    """Take out each `i = 1, ..., 3`, and give the values of each index that has a finite list."""
    letters = {token.index for token in tokens if token.index in INDEX_LETTERS}
    kept: list[Token] = []
    ranges: dict[str, Sequence[int]] = {}
    position = 0
    while position < len(tokens):
        token = tokens[position]
        position += 1
        if token.kind != "word" or token.text not in letters or token.index:
            kept.append(token)
            continue
        start = position
        while tokens[position].kind == "number" or tokens[position].text in ("=", "in", ",", "...", "n"):
            position += 1
        listed = "".join(part.text for part in tokens[start + 1 : position]).strip(",")
        span = re.fullmatch(r"(\d{1,3})(?:,\d+)*,?\.\.\.,?(\d{1,3})", listed)
        if token.text in ranges or not (span or re.fullmatch(r"(\d+(,\d+)*)?|1(,2)?,?\.\.\.,?n", listed)):
            raise PasapasError("statement.index_range", Place.in_text(text, token.start), found=token.text)
        if listed and not listed.endswith("n"):
            ranges[token.text] = range(int(span[1]), int(span[2]) + 1) if span else list(map(int, listed.split(",")))
        kept.append(Token("break", ";", token.start, token.end))
    return kept, ranges


def members(name: str, variables: Iterable[str], ranges: Mapping[str, Sequence[int]]) -> list[str]:
    """The variables that `x`, `X` or `x_i` may stand for."""
    stem, index, _ = split_name(name)
    if index in ranges:
        return [f"{stem}{number}" for number in ranges[index]]
    if index and index not in INDEX_LETTERS:
        return []
    family = (other for other in variables if re.fullmatch(rf"({stem}|{stem.lower()})\d+", other))
    return sorted(family, key=natural_order)


def _bounded_name(constraint: Constraint) -> str | None:
    """The variable, in a constraint that compares it with a number."""
    sides = [side for side in (constraint.left, constraint.right) if any(names_in(side))]
    return sides[0].name if len(sides) == 1 and isinstance(sides[0], Name) else None


def spelled_out(
    objective: Formula,
    constraints: Sequence[Constraint],
    seen: dict[str, Token],
    ranges: Mapping[str, Sequence[int]],
    declared: Sequence[str],
) -> list[Constraint]:
    """One bound per member, for each name that stands in bounds alone. In `seen`, the members replace it."""
    formulas = [objective, *(side for c in constraints if not _bounded_name(c) for side in (c.left, c.right))]
    real = {*declared, *(name for formula in formulas for name in names_in(formula))}
    families = {name: family for name in seen if name not in real and (family := members(name, seen, ranges))}
    for name, family in families.items():
        seen |= dict.fromkeys(family, seen.pop(name)) | seen
    spelled = []
    for constraint in constraints:
        name = _bounded_name(constraint) or ""
        for member in families.get(name, ()):
            left, right = (substitute(side, {name: Name(member)}) for side in (constraint.left, constraint.right))
            spelled.append(Constraint(left, constraint.relation, right))
        spelled += [] if name in families else [constraint]
    return spelled
