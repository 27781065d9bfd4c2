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
_LOCK = threading.Lock()


@cache
def _typst() -> Any:
    """One compiler per process, which keeps its fonts. It may read only our own templates folder."""
    import typst

    return typst.Compiler(root=str(TEMPLATES), ignore_system_fonts=True)


def _compiled(source: str, **settings: Any) -> bytes:
    import typst

    try:
        with _LOCK:
            return _typst().compile(source.encode(), **settings)
    except typst.TypstError as error:
        raise PasapasError("output.typst_failed", reason=error.message) from error


def typeset_with_typst(source: str) -> bytes:
    """Embedded fonts and a fixed date, so that the same source gives the same bytes everywhere."""
    return _compiled(source, timestamp=0, pdf_tags=False)


def picture_with_typst(source: str) -> bytes:
    return _compiled(source, format="png", ppi=110)


def typeset_with_latex(source: str) -> bytes:
    """No shell escape, and no reading or writing outside a folder made for the purpose."""
    program = shutil.which("pdflatex")
    if program is None:
        raise PasapasError("output.no_latex")
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
    settings = os.environ | {"openin_any": "p", "openout_any": "p"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "document.tex").write_text(source, encoding="utf-8")
        try:
            done = subprocess.run(
                command, cwd=folder, env=settings, stdin=subprocess.DEVNULL, capture_output=True, timeout=_LATEX_SECONDS
            )
        except subprocess.TimeoutExpired as error:
            raise PasapasError("output.latex_too_long", seconds=_LATEX_SECONDS) from error
        result = Path(folder, "document.pdf")
        if done.returncode or not result.exists():
            log = done.stdout.decode(errors="replace")
            complaint = re.search(r"^!.*(\n.*){0,5}", log, re.MULTILINE)
            raise PasapasError("output.latex_failed", log=complaint[0] if complaint else log[-500:])
        return result.read_bytes()
