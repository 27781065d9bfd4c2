"""Walking along a drawn curve."""

from itertools import pairwise
from math import dist

from derivations.rendering.figures.shapes import Point, Shape, between

_SPACING = 0.05


def spread(shape: Shape) -> list[Point]:
    """Points about half a centimetre apart."""
    counts = ((start, end, int(dist(start, end) / _SPACING) + 1) for start, end in pairwise(shape.points))
    return [*(between(a, b, k / n) for a, b, n in counts for k in range(n)), shape.points[-1]][5::11]
