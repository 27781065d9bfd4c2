"""The two languages. Templates are Matlab scripts, whose statements are put into Scilab one by one."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from derivations.model.errors import PasapasError, suggestion

_SCILAB_WORDS = {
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
    name: str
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
        return [f"function res = {name}({arguments})", f"res = {value}", "endfunction"]
    return [statement]


LANGUAGES = {
    "scilab": Language("scilab", ".sce", "//", _in_scilab),
    "matlab": Language("matlab", ".m", "%", lambda statement: [statement]),
}


def language_named(name: str) -> Language:
    if name not in LANGUAGES:
        raise PasapasError("option.bad_word", name="language", found=name, hint=suggestion(str(name), LANGUAGES))
    return LANGUAGES[name]
