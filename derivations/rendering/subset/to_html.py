"""The subset as HTML, with formulas in MathML."""

import re
from collections.abc import Sequence
from html import escape

from math_core import LatexError, LatexToMathML

from derivations.model.errors import PasapasError
from derivations.rendering.subset.maths import breakable_parts, parse_maths
from derivations.rendering.subset.prose import Block, Inline, Items, Paragraph
from derivations.rendering.subset.writer import Writer

_TAGS = {
    "bold": "strong", "step": 'strong class="step"', "italic": "em", "underline": "u", "mono": "code",
    "capitals": 'span class="capitals"', "raised": "sup", "plain": "span",
}  # fmt: skip
_HEADINGS = {"chapitre": "h1", "exercice": "h2", "partie": "h3"}
_PLACEMENT = re.compile(r"(\\\\|\\begin\{(?:array|aligned)\})\[(?:[tbc]|-?[\d.]+[a-z]{2})\]")
_LONG_FORMULA = 90
_CONVERTER = LatexToMathML(macros={"allowbreak": "", "ajuste": "{#1}", "mbox": r"\text"}, fancy_error=False)


def _mathml(source: str, display: bool = False) -> str:
    parse_maths(source)  # the same subset, and the same message, in every format
    try:
        markup = _CONVERTER.convert_with_local_state(_PLACEMENT.sub(r"\1", source), displaystyle=False)
    except LatexError as error:
        raise PasapasError("latex.unknown", name=source) from error
    return markup.replace("<math>", '<math displaystyle="true">', 1) if display else markup


def _breakable(sides: list[list[str]], display: bool) -> str:
    """Browsers do not break MathML across lines, so each piece is a formula of its own."""
    pieces = [part for side in sides for part in (side if len("".join(side)) > _LONG_FORMULA else ["".join(side)])]
    return "<wbr>".join(_mathml((r"\text{}" if i else "") + piece, display) for i, piece in enumerate(pieces))


class HtmlWriter(Writer):
    folder = "html"

    def paragraph(self, paragraph: Paragraph, introduces: bool) -> str:
        return f"<p{' class=step' * paragraph.opens_step}>{self.inlines(paragraph.content)}</p>"

    def display(self, source: str) -> str:
        groups = "".join(f"<span>{_breakable(group, display=True)}</span>" for group in breakable_parts(source))
        return f'<div class="calcul">{groups}</div>'

    def container(self, name: str, blocks: Sequence[Block]) -> str:
        if name in _HEADINGS:
            anchor = f' id="titre-{len(self.titles)}"' if self.titles and name != "partie" else ""
            return f"<{_HEADINGS[name]}{anchor}>{self.title(blocks)}</{_HEADINGS[name]}>"
        return f'<div class="{name}">{self.blocks(blocks)}</div>'

    def items(self, items: Items) -> str:
        tag = "ol" if items.ordered else "ul"
        return f"<{tag}>{''.join(f'<li>{self.blocks(item)}</li>' for item in items.items)}</{tag}>"

    def inlines(self, content: Sequence[Inline]) -> str:
        # A browser would start a line with the punctuation that follows a formula.
        last_formula = r"(<math>(?:(?!</math>).)*</math>(?:[.,)]|[\u00a0\u202f][:;!?]))"
        return re.sub(last_formula, r'<span class="whole">\1</span>', super().inlines(content))

    def maths(self, source: str) -> str:
        if len(source) <= _LONG_FORMULA:
            return _mathml(source)
        return "&emsp;".join(_breakable(group, display=False) for group in breakable_parts(source))

    def styled(self, style: str, content: str) -> str:
        return "<br>" if style == "break" else f"<{_TAGS[style]}>{content}</{_TAGS[style].split()[0]}>"

    def text(self, text: str) -> str:
        return escape(text)
