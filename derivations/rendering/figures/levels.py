"""Level curves of the objective."""

from collections.abc import Iterator

import contourpy
import numpy
from numpy.typing import NDArray

from derivations.algebra.smooth import Smooth
from derivations.rendering.figures.shapes import Shape
from derivations.rendering.figures.window import Window

_GRID = 110
_TOLERANCE = 0.008
_SHARES = (0.015, 0.06, 0.14, 0.26, 0.41, 0.58, 0.75, 0.9)
"""How much of the window lies below each level: this spaces the curves evenly whatever the function's scale."""


def level_curves(function: Smooth, window: Window) -> Iterator[Shape]:
    xs, ys = numpy.meshgrid(*(numpy.linspace(window.low[axis], window.high[axis], _GRID) for axis in (0, 1)))
    with numpy.errstate(all="ignore"):
        heights = numpy.ma.masked_invalid(function.compiled([function.expression], "numpy")(xs, ys)[0] + 0 * xs)
    if heights.count() == 0 or heights.min() == heights.max():
        return
    generator = contourpy.contour_generator(xs, ys, heights, line_type="Separate")
    for level in numpy.quantile(heights.compressed(), _SHARES):
        for curve in generator.lines(level):
            points = _simplified((numpy.asarray(curve) - window.low) * window.scale)
            yield Shape("level", tuple((float(x), float(y)) for x, y in points))


def _simplified(points: NDArray[numpy.float64]) -> NDArray[numpy.float64]:
    """Douglas-Peucker: fewer points, within `_TOLERANCE` of the curve."""
    kept, pending = {0, len(points) - 1}, [(0, len(points) - 1)]
    plane = points[:, 0] + 1j * points[:, 1]
    while pending:
        first, last = pending.pop()
        offsets, chord = plane[first : last + 1] - plane[first], plane[last] - plane[first]
        gaps = abs((offsets * chord.conjugate()).imag) / abs(chord) if chord else abs(offsets)
        if gaps[farthest := int(gaps.argmax())] > _TOLERANCE:
            kept.add(first + farthest)
            pending += [(first, first + farthest), (first + farthest, last)]
    return points[sorted(kept)]
