"""What makes drawn constraints look odd to a teacher."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, inf

from derivations.varying.rows import LinearRow


def oddities(
    rows: Sequence[LinearRow], names: Sequence[str], values: Sequence[Fraction], costs: Mapping[str, Fraction]
) -> set[str]:
    found = set()
    normals = []
    for row in rows:
        if row.constant and row.terms:
            coefficients = [values[i] for i, _ in row.terms.values()]
            normals.append((*row.terms, *(coefficient / coefficients[0] for coefficient in coefficients)))
            if len(coefficients) > 1 and _share_a_factor(coefficients, row.bound(values)):
                found.add("common factor")
    if len(set(normals)) < len(normals):
        found.add("parallel")
    if costs and (*costs, *(cost / next(iter(costs.values())) for cost in costs.values())) in normals:
        found.add("parallel to the objective")
    if len(names) == 2:
        x, y = names
        sides = [
            (row.coefficient(x, values), row.coefficient(y, values), -row.bound(values))
            for row in rows
            if not row.is_equality
        ]
        if _has_useless_side([(float(a), float(b), float(c)) for a, b, c in sides]):
            found.add("useless")
    return found


def _share_a_factor(coefficients: Sequence[Fraction], constant: Fraction) -> bool:
    """2x + 4y <= 6, or 3x - 3y <= 4."""
    if any(number.denominator > 1 for number in (*coefficients, constant)):
        return False
    whole = [int(number) for number in coefficients]
    factor, sizes = gcd(*whole), set(map(abs, whole))
    return factor > 1 and factor in sizes and (constant % factor == 0 or len(sizes) == 1)


def _has_useless_side(half_planes: Sequence[tuple[float, float, float]]) -> bool:
    """True if some `a x + b y + c <= 0` with c non-zero gives the region no side."""
    for k, (a, b, c) in enumerate(half_planes):
        if c == 0 or a == b == 0:
            continue
        x, y = -a * c / (a * a + b * b), -b * c / (a * a + b * b)
        low, high = -inf, inf
        for u, v, w in (*half_planes[:k], *half_planes[k + 1 :]):
            rate, gap = v * a - u * b, u * x + v * y + w
            if rate > 0:
                high = min(high, -gap / rate)
            elif rate < 0:
                low = max(low, -gap / rate)
            elif gap > 0:
                high = -inf
        if not high - low > 1e-9:
            return True
    return False
