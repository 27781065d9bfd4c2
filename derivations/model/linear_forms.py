"""Formulas that are plain sums of rational multiples of variables, read without sympy's arithmetic."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from derivations.model.formula import Formula, Literal, Name, Product, signed_terms
from derivations.model.values import ZERO, Affine, ratio

_Term: TypeAlias = tuple[str, int, int]


class _NotPlainError(Exception):
    pass


def plain_affine(left: Formula, right: Formula, positions: Mapping[str, int]) -> Affine | None:
    """`left - right` over the variables at `positions`; None if it is written in any other way."""
    entries = [ZERO] * (len(positions) + 1)
    try:
        for name, top, bottom in (*_terms(left, 1), *_terms(right, -1)):
            j = positions[name] if name else -1
            entries[j] = ratio(top, bottom) if entries[j] is ZERO else entries[j] + ratio(top, bottom)
    except (_NotPlainError, KeyError):
        return None
    return Affine(tuple(entries[:-1]), entries[-1])


def _terms(formula: Formula, side: int) -> Iterator[_Term]:
    """Each name, or nothing for a constant, with its coefficient's numerator and denominator."""
    for sign, term in signed_terms(formula):
        number, name = term.factors if type(term) is Product and len(term.factors) == 2 else (term, None)
        if type(term) is Name:
            yield term.name, side * sign, 1
        elif type(number) is Literal and (name is None or type(name) is Name):
            yield name.name if name else "", side * sign * number.value.p, number.value.q
        else:
            raise _NotPlainError
