"""The two languages. Templates are Matlab scripts, whose statements are put into Scilab one by one."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from derivations.model.errors import PasapasError, suggestion

WIDTH = 90
NEW_ROW = ";; "
"""Between two rows of a matrix that are never set on one line."""
_SCILAB_WORDS = {
    "NaN": "%nan",
    "Inf": "%inf",
    "pi": "%pi",
    "true": "%t",
    "false": "%f",
    "all": "and",
    "any": "or",
    "eig": "spec",
    "figure": "scf",
    "fprintf": "mprintf",
    "mod": "modulo",
    "null": "kernel",
}
_SCILAB_STATEMENTS = {
    "if max(get(0, 'ScreenSize')) > 1": ["if getscilabmode() <> 'NWNI'"],
    "contour(u, v, Z', 20);": ["contour(u, v, Z, 20);"],
    "hold on": [],
}
_TEXT_OR_WORD = re.compile(r"(?<=\()'(?:[^']|'')*'|\w+")
_FUNCTION = re.compile(r"(\w+) = @\((.*?)\) (.*)")


@dataclass(frozen=True)
class Language:
    suffix: str
    comment: str
    statements: Callable[[str], list[str]]
    """What a Matlab statement becomes."""


def _in_scilab(statement: str) -> list[str]:
    if statement in _SCILAB_STATEMENTS:
        return _SCILAB_STATEMENTS[statement]
    statement = _TEXT_OR_WORD.sub(lambda match: _SCILAB_WORDS.get(match[0], match[0]), statement)
    statement = re.sub(r"\bsort\((\w+)\)", r"gsort(\1, 'g', 'i')", statement)
    if function := _FUNCTION.fullmatch(statement):
        name, arguments, value = function.groups()
        result = "z" if arguments == "y" else "y"
        head, body = f"function {result} = {name}({arguments})", f"{result} = {value}"
        line = f"{head}, {body} endfunction"
        return [line] if len(line) <= WIDTH and NEW_ROW not in line else [head, body, "endfunction"]
    return [statement]


LANGUAGES = {
    "scilab": Language(".sce", "//", _in_scilab),
    "matlab": Language(".m", "%", lambda statement: [statement]),
}


def language_named(name: str) -> Language:
    if name not in LANGUAGES:
        raise PasapasError("option.bad_word", name="language", found=name, hint=suggestion(str(name), LANGUAGES))
    return LANGUAGES[name]
