"""A maths font inside the HTML file: without one, many systems draw MathML's brackets and roots badly."""

import base64
import html
import io
import logging
import string
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

# Browsers draw a lone letter with the code point of its mathematical italic.
_ITALICS = [*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6E2, 0x1D71C)]
# With the usual characters in every page, most pages of a run share one subset.
_USUAL = (
    string.printable + "√−‾¯′’«»–—…àâçèéêîôùûÀÉœℝℤℚℒ𝒞≈≠⩽⩾∈∞∇∂∑×÷∗⋅∅→←↦‖αβδελμπρστφθΔ" + "\u00a0\u202f\u2061\u2063\ufe00"
)
_ALWAYS = frozenset([*map(ord, _USUAL), *_ITALICS])


def font_file() -> Path:
    package = find_spec("ziamath")
    assert package and package.origin
    return Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"


def embedded_font(markup: str) -> str:
    """The glyphs that `markup` needs from STIX Two Math, as WOFF in base 64."""
    return _subset(_ALWAYS | frozenset(map(ord, html.unescape(markup))))


@lru_cache(maxsize=8)
def _subset(code_points: frozenset[int]) -> str:
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    font = TTFont(font_file(), recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty"], name_IDs=["*"]))
    subsetter.populate(unicodes=code_points)
    subsetter.subset(font)
    font.flavor = "woff"
    buffer = io.BytesIO()
    font.save(buffer)
    return base64.b64encode(buffer.getvalue()).decode()
