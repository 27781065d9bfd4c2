"""Level curves of the objective."""

from collections.abc import Iterator

import contourpy
import numpy

from derivations.algebra.smooth import Smooth
from derivations.rendering.figures.shapes import Point, Shape, simplified
from derivations.rendering.figures.window import Window

_GRID = 130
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
            points: list[Point] = [window.place((float(x), float(y))) for x, y in numpy.asarray(curve)]
            yield Shape("level", tuple(simplified(points)))
