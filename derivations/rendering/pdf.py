"""The two PDF engines."""

import os
import re
import shutil
import subprocess
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import Any

from derivations.model.errors import PasapasError
from derivations.model.resources import TEMPLATES

_LATEX_SECONDS = 120
_RARE = re.compile("[^\x00-\u036f\u0391-\u03f5\u1d2c-\u1d6a\u1e00-\u1eff\u2000-\u22ff\ufe0f]")
"""All but the Latin, Greek and mathematical characters that the embedded fonts are known to have."""
_LOCK = threading.Lock()


@cache
def _typst(with_system_fonts: bool) -> Any:
    """One compiler per process, which keeps its fonts. It may read only our own templates folder."""
    import typst

    return typst.Compiler(root=str(TEMPLATES), ignore_system_fonts=not with_system_fonts)


@cache
def _has_glyph(character: str, with_system_fonts: bool) -> bool:
    """Typst tells only when it is asked for an archive PDF, which may hold no missing glyph."""
    import typst

    probe = f'#set document(date: datetime(year: 2000, month: 1, day: 1))\n#"\\u{{{ord(character):x}}}"'
    try:
        with _LOCK:
            _typst(with_system_fonts).compile(probe.encode(), pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True


def printable(text: str) -> str:
    """A character that no font has is shown by its code, so that it is not lost."""

    def shown(match: re.Match[str]) -> str:
        return match[0] if _has_glyph(match[0], False) or _has_glyph(match[0], True) else f"[U+{ord(match[0]):04X}]"

    return _RARE.sub(shown, text)


def _compiled(source: str, **settings: Any) -> bytes:
    import typst

    needs_more_fonts = not all(_has_glyph(character, False) for character in set(_RARE.findall(source)))
    try:
        with _LOCK:
            return _typst(needs_more_fonts).compile(source.encode(), **settings)
    except typst.TypstError as error:
        raise PasapasError("output.typst_failed", reason=error.message) from error


def typeset_with_typst(source: str) -> bytes:
    """Embedded fonts and a fixed date, so that the same source gives the same bytes, unless it needs other fonts."""
    return _compiled(source, timestamp=0, pdf_tags=False)


def free_typst_memory() -> None:
    """Typst keeps what it computed until ten more documents have not used it."""
    for number in range(11):
        _compiled(f"#{number}")


def picture_with_typst(source: str) -> bytes:
    return _compiled(source, format="png", ppi=110)


def typeset_with_latex(source: str) -> bytes:
    """No shell escape, and no reading or writing outside a folder made for the purpose."""
    program = shutil.which("pdflatex")
    if program is None:
        raise PasapasError("output.no_latex")
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "document.tex").write_text(source, encoding="utf-8")
        if r"\tableofcontents" in source:  # a first pass finds the page numbers
            _run_latex([program, "-draftmode", *command[1:]], folder)
        log = _run_latex(command, folder)
        result = Path(folder, "document.pdf")
        if not result.exists():
            raise PasapasError("output.latex_failed", log=log[-500:])
        return result.read_bytes()


def _run_latex(command: list[str], folder: str) -> str:
    settings = os.environ | {"openin_any": "p", "openout_any": "p"}
    try:
        done = subprocess.run(
            command, cwd=folder, env=settings, stdin=subprocess.DEVNULL, capture_output=True, timeout=_LATEX_SECONDS
        )
    except subprocess.TimeoutExpired as error:
        raise PasapasError("output.latex_too_long", seconds=_LATEX_SECONDS) from error
    log = done.stdout.decode(errors="replace")
    if done.returncode:
        complaint = re.search(r"^!.*(\n.*){0,5}", log, re.MULTILINE)
        raise PasapasError("output.latex_failed", log=complaint[0] if complaint else log[-500:])
    return log
