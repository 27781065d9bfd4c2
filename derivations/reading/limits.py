"""Bounds on a formula, estimated before sympy computes anything, so that `9^9^9` is refused at once."""

from math import comb, log10, prod

from derivations.model.formula import (
    Call,
    Formula,
    Literal,
    Name,
    Power,
    Product,
    Ratio,
    Sum,
    names_in,
    parts,
    to_sympy,
)

LONGEST_NUMBER = 300
_HIGHEST_DEGREE = 60
_MOST_TERMS = 5000
_LARGEST_EXPONENT = 500


class _TooLargeError(Exception):
    pass


def is_too_large(formula: Formula) -> bool:
    try:
        _size(formula)
    except _TooLargeError:
        return True
    return False


def _size(formula: Formula) -> tuple[int, int, float]:
    """Degree, number of terms once expanded, and digits of the coefficients."""
    sizes = [_size(part) for part in parts(formula)]
    degrees, terms, digits = zip(*sizes, strict=True) if sizes else ((0,), (1,), (0.5,))
    match formula:
        case Literal(value):
            size = 0, 1, log10(max(value.p, value.q))
        case Name():
            size = 1, 1, 0.0
        case Sum():
            size = max(degrees), sum(terms), max(digits) + log10(len(sizes))
        case Product() | Ratio():
            size = sum(degrees), prod(terms), sum(digits)
        case Power(_, exponent) if not any(names_in(exponent)):
            times = _magnitude(exponent)
            size = degrees[0] * times, comb(terms[0] + times - 1, times), digits[0] * times
        case Call("exp" | "cosh" | "sinh", argument) if not any(names_in(argument)):
            size = 0, 1, _magnitude(argument) / 2
        case _:
            size = min(1, max(degrees)), 1, max(digits)
    degree, count, length = size
    count = min(count, comb(len(set(names_in(formula))) + degree, degree)) if count > _MOST_TERMS and degree else count
    if degree > _HIGHEST_DEGREE or count > _MOST_TERMS or length > LONGEST_NUMBER:
        raise _TooLargeError
    return degree, count, length


def _magnitude(constant: Formula) -> int:
    value = abs(to_sympy(constant).evalf())
    if not value.is_finite or value > _LARGEST_EXPONENT:
        raise _TooLargeError
    return int(value + 0.999)
