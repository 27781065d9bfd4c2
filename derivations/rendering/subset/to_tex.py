"""What pdflatex needs beyond the templates: plain text escaped, odd characters encoded, poor breaks forbidden."""

import re
import unicodedata
from functools import cache

from derivations.rendering.subset.symbols import ACCENTS

_LONE_TITLE = re.compile(r"(\\etape\{[^\n]*\$\})(?=\n\n)")
_ESCAPES = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}",
}  # fmt: skip
_NATIVE = re.compile("[\n\t -~À-ÖØ-öø-ÿœŒ«»’–—…€°\ue000\ue001]")
_EXTRA_RULES = {"\u202f": r"\,", "ᵉ": r"\textsuperscript{e}", "ʳ": r"\textsuperscript{r}", "⩽": "≤", "⩾": "≥"}


def without_poor_breaks(body: str) -> str:
    """None within a number, after a title that stands alone, or before a conclusion that would be alone on its page."""
    body = _LONE_TITLE.sub(r"\1\\nopagebreak", body.replace(r"\times 10^", r"\times\nobreak 10^"))
    before, mark, last = body.rpartition("\n\n\\bilan{")
    is_last = mark and not re.search(r"\\(exercice|partie)\b", last)
    return f"{before}\n\n\\nopagebreak\\bilan{{{last}" if is_last else body


def text_for_tex(text: str) -> str:
    text = re.sub(r"[\\{}%&_#$~^<>|`]", lambda match: _ESCAPES.get(match[0], "\\" + match[0]), text)
    return for_pdflatex(re.sub(r"([-',])(?=\1)", r"\1{}", text))  # no ligature


def code_for_tex(code: str) -> str:
    r"""Inside `alltt`, where only `\`, `{` and `}` keep their meaning."""
    escapes = _ESCAPES | {"{": r"\{", "}": r"\}", "'": r"\textquotesingle{}"}
    return for_pdflatex(re.sub(r"[\\{}'`]", lambda match: escapes[match[0]], code))


def for_pdflatex(source: str) -> str:
    return "".join(character if _NATIVE.match(character) else _encoded(character) for character in source)


@cache
def _encoded(character: str) -> str:
    """A character that pdflatex's fonts lack is shown by its code, so that it is not lost."""
    from pylatexenc.latexencode import unicode_to_latex

    text = _EXTRA_RULES.get(character, character)
    if "₀" <= character <= "₉":
        return rf"\textsubscript{{{unicodedata.digit(character)}}}"
    base = unicodedata.normalize("NFD", text)[0]
    if (
        unicodedata.name(text[0], "").startswith(("LATIN", "GREEK", "SUPERSCRIPT"))
        or unicodedata.category(text[0])[0] in "SPZ"
    ):
        encoded = (
            text
            if text.isascii() and text != character
            else unicode_to_latex(text, unknown_char_policy="keep", unknown_char_warning=False)
        )
        if encoded.isascii() and not _NEEDS_PACKAGE.search(encoded):
            return encoded
    if not (base.isascii() and base.isalpha()):
        return rf"\mbox{{[U+{ord(character):04X}]}}\allowbreak{{}}"
    accents = {mark: command for command, mark in ACCENTS.items()} | {"\u0323": r"\d", "\u0306": r"\u"}
    for mark in unicodedata.normalize("NFD", text)[1:]:  # the two accents of ễ
        base = f"{accents[mark]}{{{base}}}" if mark in accents else base
    return base


_NEEDS_PACKAGE = re.compile(r"\\(?:ding|text(?:hamza|schwa|ezh|esh|glot|phi|turn|ph|pm)|cyr|CYR)")
