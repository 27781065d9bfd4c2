"""Cutting a statement into tokens, whether it is plain text, Unicode or LaTeX. Layout is dropped here."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from derivations.model.errors import PasapasError, Place
from derivations.model.formula import FUNCTIONS
from derivations.model.names import GREEK

Kind = Literal["number", "word", "symbol", "break", "end"]

_LONGEST_STATEMENT = 200_000
_BLANK = " \t\r\u00a0\u202f\u2009\u200a\u2002\u2003\u2007\u200b\ufeff~&"
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", strict=True))
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_SYMBOLS = {
    **dict.fromkeys(["<=", "=<", "≤", "⩽", "≦", r"\le", r"\leq", r"\leqslant", r"\leqq"], "<="),
    **dict.fromkeys([">=", "=>", "≥", "⩾", "≧", r"\ge", r"\geq", r"\geqslant", r"\geqq"], ">="),
    **dict.fromkeys(["==", ":=", "="], "="),
    **dict.fromkeys(["!=", "≠", r"\ne", r"\neq"], "!="),
    **dict.fromkeys(["**", "^"], "^"),
    **dict.fromkeys(["*", "×", "·", "⋅", "∗", r"\times", r"\cdot"], "*"),
    **dict.fromkeys(["/", "÷", "⁄", r"\div"], "/"),
    **dict.fromkeys(["-", "−", "–"], "-"),
    **dict.fromkeys(["...", "…", r"\dots", r"\ldots", r"\cdots"], "..."),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    **dict.fromkeys(["∈", r"\in"], "in"),
    **dict.fromkeys([r"\lt", "<"], "<"),
    **dict.fromkeys([r"\gt", ">"], ">"),
    **{symbol: symbol for symbol in "+()[]{},:."},
}
_WORDS = {
    **{letter: name for name, letter in GREEK.items()},
    **{f"\\{name}": name for name in (*GREEK, *FUNCTIONS, "log", "pi", "min", "max")},
    r"\varepsilon": "epsilon", r"\varphi": "phi", "π": "pi", "√": "sqrt", "ℝ": "R", "ℕ": "N", "ℤ": "Z",
    r"\forall": "forall", "∀": "forall",
}  # fmt: skip

_SPACING = r"\\(?:[,;:! ]|q?quad\b|hspace\*?\{[^{}]*\}|hskip\s*[\d.]+\s*[a-z]{2}|[hv]?phantom\{[^{}]*\})"
_DECORATION = (
    r"\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\s*(?:\.|\\[{}]|\\[lr]brace)?"
    r"|\\(?:displaystyle|textstyle|limits|nonumber|notag)(?![a-zA-Z])|\\(?:tag\*?|label)\{[^{}]*\}"
)
_ENVIRONMENTS = r"(?:align|aligned|cases|dcases|eqnarray|equation|gather|gathered|matrix|split|displaymath|center)\*?"
_BREAK = (
    r"\n|;|\\\\(?:\s*\[[\d.]+[a-z]{2}\])?|\$+|\\[][()]"
    rf"|\\begin\{{{_ENVIRONMENTS}\}}|\\end\{{(?:{_ENVIRONMENTS}|array|alignat\*?)\}}"
    r"|\\begin\{(?:array|alignat\*?)\}\s*\{(?:[^{}]|\{[^{}]*\})*\}"
)
_TOKEN = re.compile(
    rf"(?P<blank>[{_BLANK}]+|{_SPACING}|{_DECORATION}|(?:#|(?<!\d)(?<!\d )%).*)"
    rf"|(?P<break>{_BREAK})"
    r"|(?P<wrapper>\\(?:text(?:rm|bf|it)?|mbox|math(?:rm|it|bb|bf)|operatorname|nombre|num)\s*\{)"
    r"|(?P<number>(?:[0-9]{1,3}(?:(?:[ \u00a0\u202f\u2009]|\\,)[0-9]{3})+(?![0-9])|[0-9]+|(?<![\w.)])(?=\.[0-9]))"
    r"(?:(?:[.,]|\{,\})[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<power>[{''.join(_SUPERSCRIPTS)}]+)"
    r"|(?P<word>(?:\\[a-zA-Z]+|[a-zA-ZÀ-ÖØ-öø-ÿœ]+|[α-ω√ℝℕℤ∀])"
    r"(?P<index>[0-9]+|[₀-₉]+|_(?:[0-9]+|[a-zA-Z]|\{\s*[0-9a-zA-Z]+\s*\}))?)"
    r"|(?P<symbol><=|=<|>=|=>|==|:=|!=|\*\*|\.\.\.|\\.|.)"
)


@dataclass(frozen=True)
class Token:
    kind: Kind
    text: str
    start: int
    end: int
    index: str = ""
    """What follows a word: the 1 of x1, x_1, x_{1} or x₁."""

    def is_symbol(self, *texts: str) -> bool:
        return self.kind == "symbol" and self.text in texts

    @property
    def folded(self) -> str:
        """Lower case, no accents."""
        return unicodedata.normalize("NFD", self.text).encode("ascii", "ignore").decode().lower()


def tokenize(text: str) -> list[Token]:
    if len(text) > _LONGEST_STATEMENT:
        raise PasapasError("statement.too_large")
    tokens: list[Token] = []
    wrappers: list[bool] = []  # for each open brace, whether it only wraps text
    environments = 0
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        assert match
        typed, kind, (start, position) = match[0], match.lastgroup, match.span()
        if kind == "wrapper":
            wrappers.append(True)
        elif kind == "break":
            environments += typed.startswith(r"\begin") - typed.startswith(r"\end")
            if typed != "\n" or not environments:  # within an environment, only \\ ends a row
                tokens.append(Token("break", typed, start, position))
        elif kind == "number":
            if _takes_one_digit(tokens) and typed[0].isdecimal():
                typed, position = typed[0], start + 1
            tokens.append(Token("number", re.sub(r"\\,|[\s{}]", "", typed), start, position))
        elif kind == "power":
            exponent = "".join(_SUPERSCRIPTS[character] for character in typed)
            inner = [Token(token.kind, token.text, start, position) for token in tokenize(f"^({exponent})")[:-1]]
            tokens += inner
        elif kind == "word":
            token = _word(match, text)
            tokens.append(token)
            position = token.end
        elif kind == "symbol":
            if typed == "{":
                wrappers.append(False)
            if typed == "}" and wrappers and wrappers.pop():
                continue
            if typed == "_" and tokens and tokens[-1].text == "R":  # R_+
                continue
            if typed == "_" and tokens and tokens[-1].folded in ("min", "max"):
                position = _after_subscript(text, position, tokens)
                continue
            tokens.append(Token("symbol", _symbol(typed, text, start), start, position))
    return [*tokens, Token("end", "", len(text.rstrip()), len(text))]


def _symbol(typed: str, text: str, start: int) -> str:
    if typed not in _SYMBOLS:
        key = "statement.unknown_macro" if typed.startswith("\\") else "statement.unknown_character"
        raise PasapasError(key, Place.in_text(text, start), found=typed if typed.isprintable() else ascii(typed)[1:-1])
    return _SYMBOLS[typed]


def _word(match: re.Match[str], text: str) -> Token:
    index = match["index"] or ""
    stem, start = match[0].removesuffix(index), match.start()
    if stem in _SYMBOLS or (stem.startswith("\\") and stem not in _WORDS):
        return Token("symbol", _symbol(stem, text, start), start, start + len(stem))
    word = _WORDS.get(stem, stem)
    if word.lower() in (*FUNCTIONS, "log", "pi", "min", "max") and index[:1].isdecimal():
        return Token("word", word, start, start + len(stem))  # ln2, \sqrt2, max3x
    return Token("word", word, start, match.end(), re.sub(r"[_{}\s]", "", index).translate(_SUBSCRIPTS))


def _takes_one_digit(tokens: list[Token]) -> bool:
    r"""True for either digit of `\frac12`."""
    last = [token.text if token.kind == "symbol" else token.kind for token in tokens[-2:]]
    return last[-1:] == ["frac"] or last == ["frac", "number"]


def _after_subscript(text: str, position: int, tokens: list[Token]) -> int:
    r"""Skip the list of variables in `\min_{(x, y) \in \mathbb{R}^2}`; anything more would be a constraint."""
    variables = r"(?:[\w\s,;()]|\\(?:%s)|_\{\w+\})+" % "|".join([*GREEK, "ldots", "dots"])  # noqa: UP031
    reals = r"(?:(?:\\in|∈)\s*(?:\\mathbb\s*\{?R\}?|\\?R|ℝ)(?:\^(?:\w|\{\w+\}))?\s*)?"
    match = re.compile(rf"\{{{variables}{reals}\}}").match(text, position)
    if not match:
        raise PasapasError("statement.subscript", Place.in_text(text, position), sense=tokens[-1].text)
    return match.end()
