"""Worked solutions of optimisation exercises, step by step, in exact fractions and in French.

The public API is `__all__`; every other module may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derivations.api import Report, Solution, check, program, read, render, sheet, solve, variants
    from derivations.model.errors import PasapasError
    from derivations.model.problem import Problem

__all__ = [
    "PasapasError",
    "Problem",
    "Report",
    "Solution",
    "check",
    "program",
    "read",
    "render",
    "sheet",
    "solve",
    "variants",
]

_HOMES = {"PasapasError": "model.errors", "Problem": "model.problem"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `pasapas --help` does not wait for sympy.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
