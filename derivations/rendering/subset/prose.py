"""Text of the subset as a tree of blocks. Anything outside it raises; nothing is dropped."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from derivations.model.errors import PasapasError
from derivations.rendering.layout.table import Cell, Table
from derivations.rendering.subset.scanner import Scanner, columns, grid, split_at
from derivations.rendering.subset.symbols import ACCENTS, TEXT_CHARACTERS


@dataclass(frozen=True)
class Maths:
    source: str


@dataclass(frozen=True)
class Styled:
    style: str
    content: "tuple[Inline, ...]"


@dataclass(frozen=True)
class Paragraph:
    content: "tuple[Inline, ...]"
    opens_step: bool = False


@dataclass(frozen=True)
class Display:
    source: str


@dataclass(frozen=True)
class Container:
    """`exercice`, `bilan`, `legende`, `center` or `quote` around blocks."""

    name: str
    blocks: "tuple[Block, ...]"


@dataclass(frozen=True)
class Items:
    ordered: bool
    items: "tuple[tuple[Block, ...], ...]"


@dataclass(frozen=True)
class Held:
    """A table, a figure or a plain text that was set aside, by its number."""

    number: int


Inline: TypeAlias = str | Maths | Styled | Held
Block: TypeAlias = Paragraph | Display | Container | Items | Table | Held

LINE_BREAK = Styled("break", ())
_STYLES = {
    r"\textbf": "bold", r"\emph": "italic", r"\textit": "italic", r"\textsl": "italic", r"\underline": "underline",
    r"\texttt": "mono", r"\textsc": "capitals", r"\textsuperscript": "raised", r"\up": "raised",
    r"\mbox": "plain", r"\text": "plain", r"\textrm": "plain",
}  # fmt: skip
_SWITCHES = {r"\bfseries": "bold", r"\bf": "bold", r"\itshape": "italic", r"\it": "italic", r"\em": "italic"}
_PARAGRAPH_ENDS = (r"\par", r"\smallskip", r"\medskip", r"\bigskip")
_DISPLAYS = {"equation": "", "displaymath": "", "align": "aligned", "gather": "gathered"}


def parse_prose(source: str) -> tuple[Block, ...]:
    blocks: list[Block] = []
    run: list[Inline] = []
    opens_step = False

    def close() -> None:
        nonlocal opens_step
        if content := _trimmed(_merged(run)):
            blocks.append(Paragraph(content, opens_step))
        run.clear()
        opens_step = False

    scanner = Scanner(source)
    while token := scanner.take():
        if token.isalpha() or token == " ":
            run.append(token + scanner.take_words())
        elif token in _PARAGRAPH_ENDS or token.count("\n") > 1:
            close()
        elif token == r"\etape":
            close()
            run += [Styled("step", parse_inline(scanner.argument() + ".")), " "]
            opens_step = True
        elif (block := _block(token, scanner)) is not None:
            close()
            blocks.append(block)
        else:
            run += _inline(token, scanner)
    close()
    return tuple(blocks)


@lru_cache(maxsize=4096)
def parse_inline(source: str) -> tuple[Inline, ...]:
    scanner = Scanner(source)
    return _merged([piece for token in iter(scanner.take, "") for piece in _inline(token, scanner)])


def _block(token: str, scanner: Scanner) -> Block | None:
    if token in (r"\[", "$$"):
        return Display(scanner.until(r"\]" if token == r"\[" else token))
    if token == r"\calcul":
        return Display(scanner.argument())
    if token == r"\bloc":
        return Held(int(scanner.argument()[1:-1]))
    if token in (r"\exercice", r"\bilan", r"\legende", r"\partie"):
        return Container(token[1:], parse_prose(scanner.argument()))
    if not token.startswith(r"\begin{"):
        return None
    name = token[7:-1]
    specification = scanner.argument() if name == "tabular" else ""
    body = scanner.until(rf"\end{{{name}}}")
    if name in ("center", "quote"):
        return Container(name, parse_prose(body))
    if name in ("itemize", "enumerate"):
        before, *items = split_at(body, r"\item")
        if before.strip() or any(item.lstrip().startswith("[") for item in items):
            raise PasapasError("latex.unknown", name=f"{token}{before.strip()}" if before.strip() else r"\item[...]")
        return Items(name == "enumerate", tuple(map(parse_prose, items)))
    if name == "tabular":
        return _tabular(specification, body)
    if (inner := _DISPLAYS.get(name.removesuffix("*"))) is not None:
        return Display(rf"\begin{{{inner}}}{body}\end{{{inner}}}" if inner else body)
    raise PasapasError("latex.unknown", name=token)


def _tabular(specification: str, body: str) -> Table:
    aligns, rules_before = columns(specification)
    sources, rules_above = grid(body)
    rows = []
    for row in sources:
        cells = tuple(map(_cell, row))
        missing = len(aligns) - sum(cell.span for cell in cells)
        if missing < 0:
            raise PasapasError("latex.misplaced", name="&")
        rows.append(cells + (Cell(),) * missing)
    return Table(tuple(rows), aligns, rules_before, rules_above)


def _cell(source: str) -> Cell:
    scanner = Scanner(source)
    if scanner.take() != r"\multicolumn":
        return Cell(source)
    span, align = scanner.argument(), columns(scanner.argument())[0]
    if not span.isdecimal() or not int(span) or len(align) != 1:
        raise PasapasError("latex.misplaced", name=r"\multicolumn")
    return Cell("".join(scanner.tokens[scanner.position :]), span=int(span), align=align)


def _inline(token: str, scanner: Scanner) -> Iterator[Inline]:
    if token in ("$", r"\("):
        yield Maths(scanner.until("$" if token == "$" else r"\)"))
    elif token in _STYLES:
        yield Styled(_STYLES[token], parse_inline(scanner.argument()))
    elif token in _SWITCHES:
        scanner.skip_blanks()
        yield Styled(_SWITCHES[token], parse_inline("".join(iter(scanner.take, ""))))
    elif token == "{":
        yield from parse_inline(scanner.until("}"))
    elif token in (r"\\", r"\newline"):
        scanner.optional()
        scanner.skip_blanks()
        yield LINE_BREAK
    elif token in ACCENTS:
        yield unicodedata.normalize("NFC", scanner.argument().replace(r"\i", "i") + ACCENTS[token])
    elif token in TEXT_CHARACTERS:
        if token[1:].isalpha() and token != r"\fg" and scanner.peek() == " ":
            scanner.take()
        yield TEXT_CHARACTERS[token]
    elif token[0] == "\ue000":
        yield Held(int(token[1:-1]))
    elif token in ("}", "&", "^", "_", "#", "$$", r"\item", r"\]", r"\)") or token.startswith(r"\end{"):
        raise PasapasError("latex.misplaced", name=token)
    elif token[0] == "\\":
        raise PasapasError("latex.unknown", name=token)
    else:
        yield " " if token.isspace() and token.isascii() else token


def _merged(pieces: list[Inline]) -> tuple[Inline, ...]:
    merged: list[Inline] = []
    for piece in pieces:
        if isinstance(piece, str) and merged and isinstance(merged[-1], str):
            merged[-1] += piece
        else:
            merged.append(piece)
    return tuple(french_typography(piece) if isinstance(piece, str) else piece for piece in merged)


def _trimmed(content: tuple[Inline, ...]) -> tuple[Inline, ...]:
    pieces = list(content)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if pieces and isinstance(text := pieces[end], str):
            pieces[end] = strip(text)
    return tuple(piece for piece in pieces if piece != "")


def french_typography(text: str) -> str:
    """What TeX and babel do on their own: dashes, apostrophes, and unbreakable spaces around high punctuation."""
    text = re.sub(" +", " ", text).replace("---", "—").replace("--", "–")
    text = text.replace("``", "“").replace("''", "”").replace("'", "’")
    text = re.sub(r"\s?(?<![;!?])([;!?])", "\u202f\\1", re.sub(r"\s?(:(?![/\d])|»)", "\u00a0\\1", text))
    return re.sub(r"«\s?", "«\u00a0", text)
