"""Deciding what a run of letters is: `xy` is a product, `xln` a variable then a function, `tables` one name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from derivations.model.errors import PasapasError, Place
from derivations.model.formula import FUNCTIONS
from derivations.model.names import GREEK, split_name
from derivations.reading.tokens import Token

FUNCTION_NAMES = {name: name for name in FUNCTIONS} | {"log": "ln", "atan": "arctan", "racine": "sqrt"}
_USUAL_LETTERS = set("xyztuvw")
_NOT_SMOOTH = ("abs", "floor", "ceil", "sign", "sgn")


def variable_name(stem: str, index: str) -> str:
    return stem + index if not index or index.isdecimal() else f"{stem}_{index}"


def canonical(name: str) -> str:
    """x_1 and x1 are one variable."""
    bare = re.sub(r"[\\{}\s]", "", name)
    stem, index, mark = split_name(bare)
    if len(stem) == 2 and not index and stem[0].islower() and stem[1].isupper():
        stem, index = stem[0], stem[1]
    return variable_name(next((name for name, letter in GREEK.items() if letter == stem), stem), index) + mark


def with_names_apart(text: str, tokens: Sequence[Token], declared: Sequence[str]) -> list[Token]:
    """Split the words so that each is one function, constant or variable."""
    words = [token for token in tokens if token.kind == "word"]
    letters = {token.text for token in words if len(token.text) == 1} | {split_name(name)[0] for name in declared}
    letters |= _USUAL_LETTERS | {"e"}
    whole = {split_name(name)[0] for name in declared} | _recurring_words(tokens)
    known = sorted({*FUNCTION_NAMES, *GREEK, "pi", *letters}, key=len, reverse=True)
    pieces = re.compile("|".join(map(re.escape, known)))
    found: list[Token] = []
    for token in tokens:
        if token.kind != "word" or len(token.text) == 1 or token.text in known:
            found.append(token)
        elif token.text.lower() in FUNCTION_NAMES:
            found.append(replace(token, text=token.text.lower()))
        elif len(token.text) == 2 and not token.index and token.text[0].islower() and token.text[1].isupper():
            found.append(replace(token, text=token.text[0], index=token.text[1]))
        elif "".join(split := pieces.findall(token.text)) == token.text and _is_plausible(split):
            found += _apart(token, split)
        elif token.text in whole and token.text not in _NOT_SMOOTH:
            found.append(token)
        else:
            key = "statement.not_smooth" if token.text in _NOT_SMOOTH else "statement.unknown_word"
            raise PasapasError(key, Place.in_text(text, token.start), found=token.text)
    return found


def _is_plausible(split: list[str]) -> bool:
    """Nobody writes a product with the same letter twice, or with a bare e in the middle."""
    singles = [piece for piece in split if len(piece) == 1]
    return len(singles) < len(split) or (len(set(singles)) == len(singles) and "e" not in singles[:-1])


def _apart(token: Token, split: list[str]) -> list[Token]:
    starts = [token.start + sum(map(len, split[:i])) for i in range(len(split))]
    found = [Token("word", piece, start, start + len(piece)) for piece, start in zip(split, starts, strict=True)]
    if split[-1] in FUNCTION_NAMES and token.index.isdecimal():
        return [*found, Token("number", token.index, found[-1].end, token.end)]
    return [*found[:-1], replace(found[-1], index=token.index, end=token.end)]


def _recurring_words(tokens: Sequence[Token]) -> set[str]:
    """Words that stand in the objective and again as a term of a constraint are variables; a unit does not."""
    relations = (i for i, token in enumerate(tokens) if token.is_symbol("<=", ">=", "=", "subject to"))
    opening = next((i for i, token in enumerate(tokens) if token.kind in ("word", "number")), 0)
    end = next((i for i in range(opening, len(tokens)) if tokens[i].kind == "break"), next(relations, 0))
    followed = zip(tokens[end:], tokens[end + 1 :], strict=False)
    terms = {token.text for token, after in followed if after.is_symbol("+", "-", ",", "<=", ">=", "=", "^", "/")}
    calls = {token.text for token, after in pairwise(tokens) if after.is_symbol("(")}
    return {token.text for token in tokens[:end] if token.kind == "word" and token.text in terms - calls}
