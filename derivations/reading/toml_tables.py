"""TOML tables that know on which line each key stands, which tomllib does not tell."""

import re
import tomllib
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

from derivations.model.catalogue import say
from derivations.model.errors import PasapasError, Place, suggestion

FORMAT = 1
KeyPath: TypeAlias = tuple[str | int, ...]

_PIECE = re.compile(
    r"(?P<header>^[ \t]*\[\[?[ \t]*(?P<table>[\w.-]+)[ \t]*\]\]?(?=[ \t]*(?:#|$)))|(?P<key>[\w-]+)[ \t]*="
    r"|(?P<string>'''.*?'{3,5}|\"\"\"(?:\\.|[^\\])*?\"{3,5}|'[^'\n]*'|\"(?:\\.|[^\"\\\n])*\")"
    r"|#[^\n]*|(?P<mark>[][{},])",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Table:
    values: dict[str, Any]
    file: str
    text: str
    lines: dict[KeyPath, int]
    path: KeyPath = ()

    def place(self, *keys: str | int) -> Place:
        """Of a key, or of the nearest thing around it whose line is known."""
        path = (*self.path, *keys)
        line = next((self.lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.lines), None)
        return Place(self.file, line)

    def child(self, *keys: str | int) -> "Table":
        values: Any = self.values
        for key in keys:
            values = values[key]
        if not isinstance(values, dict):
            raise self.wrong_type("table", *keys)
        return replace(self, values=values, path=(*self.path, *keys))

    def wrong_type(self, wanted: str, *keys: str | int) -> PasapasError:
        return PasapasError("file.wrong_type", self.place(*keys), name=keys[0], wanted=say(f"type.{wanted}"))

    def string(self, key: str) -> str | None:
        value = self.values.get(key)
        if value is not None and not isinstance(value, str):
            raise self.wrong_type("text", key)
        if value and re.search(r"[\x08\x0c]|\t(?:ext|imes|heta|frac)|\r(?:ight|ho)|\n(?:abla|eq\b)", value):
            raise PasapasError("file.backslash", self.place(key), name=key)
        return value

    def array(self, key: str) -> list[Any]:
        value = self.values.get(key, [])
        if not isinstance(value, list):
            raise self.wrong_type("list", key)
        return value

    def refuse_unknown(self, known: Collection[str]) -> None:
        for key in self.values:
            if key not in known:
                raise PasapasError("file.unknown_key", self.place(key), name=key, hint=suggestion(key, known))

    @contextmanager
    def inside(self, key: str) -> Iterator[None]:
        """Turn a place within the string under `key` into a place in the file."""
        try:
            yield
        except PasapasError as error:
            error.place = self._in_file(key, error.place)
            raise

    def _in_file(self, key: str, inner: Place | None) -> Place:
        outer = self.place(key)
        if not (inner and inner.line and inner.column and inner.excerpt and outer.line):
            return outer
        lines = self.text.split("\n")
        for number in (outer.line + inner.line - 1, outer.line + inner.line, outer.line):
            if number <= len(lines) and inner.excerpt in lines[number - 1]:
                column = lines[number - 1].rindex(inner.excerpt) + inner.column
                return Place(self.file, number, column, lines[number - 1])
        return replace(inner, file=self.file, line=outer.line)


def parse_table(text: str, file: str) -> Table:
    try:
        values = tomllib.loads(text, parse_float=Decimal)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise _syntax_error(text, file, str(error)) from error
    table = Table(values, file, text, _lines(text))
    version = values.get("format", FORMAT)
    if version != FORMAT:
        raise PasapasError("file.format", table.place("format"), found=version, known=FORMAT)
    return table


def _syntax_error(text: str, file: str, reason: str) -> PasapasError:
    lines = text.rstrip("\n").split("\n")
    position = re.search(r"line (\d+), column (\d+)", reason)
    line, column = (min(int(position[1]), len(lines)), int(position[2])) if position else (len(lines), None)
    causes = {"overwrite": "twice", "twice": "twice", "backslash": "escape", "'\\'": "escape", "hex value": "escape"}
    cause = next((key for clue, key in causes.items() if clue in reason), "quotes")
    return PasapasError("file.toml", Place(file, line, column, lines[line - 1]), hint=say(f"toml.{cause}"))


def _lines(text: str) -> dict[KeyPath, int]:
    """Walk through valid TOML, keeping track of the tables and arrays that are open."""
    lines: dict[KeyPath, int] = {}
    counts: Counter[KeyPath] = Counter()
    owners: list[KeyPath] = [()]
    current: KeyPath = ()
    line, position = 1, 0
    for piece in _PIECE.finditer(text):
        line, position = line + text.count("\n", position, piece.start()), piece.start()
        if piece["header"] and len(owners) == 1:
            current = ()
            *parents, last = piece["table"].split(".")
            for name in parents:
                current += (name, counts[(*current, name)] - 1) if counts[(*current, name)] else (name,)
            current += (last,)
            lines.setdefault(current, line)
            if "[[" in piece["header"]:
                counts[current] += 1
                current += (counts[current] - 1,)
            owners = [current]
        elif piece["key"]:
            current = (*owners[-1], piece["key"])
        elif piece["mark"] in ("[", "{"):
            lines.setdefault(current, line)
            owners.append(current)
            current += (0,) if piece["mark"] == "[" else ()
        elif piece["mark"] in ("]", "}") and len(owners) > 1:
            current = owners.pop()
        elif piece["mark"] == "," and current and isinstance(current[-1], int):
            current = (*current[:-1], current[-1] + 1)
        if piece["header"] or piece["key"] or piece["string"]:
            lines.setdefault(current, line)
    return lines
