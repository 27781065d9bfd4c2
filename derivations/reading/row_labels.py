"""Dropping the labels of constraints, such as (1), C2: or (atelier 3), which would otherwise read as factors."""

from collections.abc import Sequence

from derivations.reading.tokens import Token
from derivations.reading.vocabulary import FUNCTION_NAMES

_LONGEST = 6


def without_labels(tokens: Sequence[Token]) -> list[Token]:
    spans = [
        span
        for position in range(1, len(tokens))
        if (span := _leading(tokens, position) or _trailing(tokens, position))
    ]
    inside = {position for span in spans for position in span}
    elsewhere = {(t.text, t.index) for position, t in enumerate(tokens) if t.kind == "word" and position not in inside}
    # A variable in brackets is a factor after all.
    labels = [span for span in spans if not any((tokens[p].text, tokens[p].index) in elsewhere for p in span)]
    dropped = {position for span in labels for position in span}
    return [token for position, token in enumerate(tokens) if position not in dropped]


def _ends_row(token: Token) -> bool:
    return token.kind in ("break", "end") or token.is_symbol(",", ".", "and", "subject to", ":")


def _name_end(tokens: Sequence[Token], start: int) -> int | None:
    """Just after a whole number, or after words that a number may follow."""
    end = start
    while (
        tokens[end].kind == "word" and tokens[end].text not in (*FUNCTION_NAMES, "pi", "e") and end < start + _LONGEST
    ):
        end += 1
    end += tokens[end].kind == "number" and tokens[end].text.isdecimal()
    return end if end > start else None


def _leading(tokens: Sequence[Token], position: int) -> range | None:
    before = tokens[position - 1]
    if not _ends_row(before) or not any(t.kind in ("word", "number") for t in tokens[: position - 1][-40:]):
        return None
    bracketed = tokens[position].is_symbol("(")
    end = _name_end(tokens, position + bracketed)
    if end is None or not tokens[end].is_symbol(*((")",) if bracketed else (")", ":"))):
        return None
    following = tokens[end + 1]
    starts_formula = following.kind in ("word", "number") or following.is_symbol("(", "-", "frac", ":")
    return range(position, end + 1) if starts_formula else None


def _trailing(tokens: Sequence[Token], position: int) -> range | None:
    before = tokens[position - 1]
    operand = (
        before.kind == "number"
        or before.is_symbol(")", "}")
        or (before.kind == "word" and before.text not in FUNCTION_NAMES)
    )
    if not (tokens[position].is_symbol("(") and operand and before.end < tokens[position].start):
        return None
    end = _name_end(tokens, position + 1)
    return range(position, end + 1) if end and tokens[end].is_symbol(")") and _ends_row(tokens[end + 1]) else None
