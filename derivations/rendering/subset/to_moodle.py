"""The subset as HTML for Moodle: formulas stay TeX for its MathJax filter, and figures are attached files."""

import re
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import Any

from derivations.model.exercise import Heading
from derivations.rendering.subset.maths import parse_maths
from derivations.rendering.subset.prose import Block, Inline
from derivations.rendering.subset.to_html import HtmlWriter
from derivations.rendering.subset.to_typst import TypstWriter

ATTACHMENT = re.compile(r'src="data:image/png;base64,([^"]+)"')


def _tex(source: str) -> str:
    parse_maths(source)
    source = re.sub(r"\\(allowbreak|ajuste)\b", "", " ".join(source.split()))
    return _no_gap(escape(source, quote=False))


def _no_gap(markup: str) -> str:
    """`{1:` would open a gap, and `{#1}` is Moodle's own placeholder."""
    return re.sub(r"\{(?=\d*:|#)", "&#123;", markup)


class MoodleWriter(HtmlWriter):
    folder = "moodle"

    def inlines(self, content: Sequence[Inline]) -> str:
        return "".join(map(self.inline, content))

    def maths(self, source: str) -> str:
        return rf"\({_tex(source)}\)"

    def display(self, source: str) -> str:
        return rf"<p>\[{_tex(source)}\]</p>"

    def text(self, text: str) -> str:
        return _no_gap(escape(text, quote=False))

    def container(self, name: str, blocks: Sequence[Block]) -> str:
        if name == "bilan":
            return f'<div style="border: 1px solid #1f4e79; padding: 0.5em">{self.blocks(blocks)}</div>'
        return super().container(name, blocks)

    def figure(self, figure: Any) -> str:
        from derivations.rendering.pdf import picture_with_typst

        drawing = TypstWriter(self.environment, self.held).figure(figure)
        body = f"#set page(width: {figure.width + 0.4:.2f}cm, height: auto, margin: 2mm, numbering: none)\n{drawing}"
        source = self.environment.get_template("formats/typst/document.j2").render(body=body, **vars(Heading()))
        return self.fill("figure", picture=b64encode(picture_with_typst(source)).decode())
