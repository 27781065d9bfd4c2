"""Which quantities the answer form offers. They depend on the method, not on its run, which they would give away."""

from collections.abc import Mapping
from typing import Any

from derivations.model.derivation import Derivation
from derivations.model.registry import method_named

Names = dict[str, bool]
"""In order, each with whether it may be left out."""

# By method, or else by family. `?` marks what may be left out, and STEP stands for the step rule's own.
_ITERATION = {
    "descent": "gradient direction STEP point value?",
    "newton": "gradient hessian? direction STEP point value?",
    "conjugate-gradient": "gradient beta direction STEP point value?",
    "bfgs": "gradient metric direction STEP point value?",
    "dfp": "gradient metric direction STEP point value?",
    "line_search": "gradient direction initial_slope? STEP point value?",
    "zoutendijk": "gradient active? direction largest_step STEP point value?",
    "frank-wolfe": "gradient vertex? direction largest_step? STEP point value?",
    "rosen": "gradient active? multipliers? direction dropped? largest_step STEP point value?",
    "reduced-gradient": "gradient basis? reduced_gradient? direction largest_step STEP point value?",
    "simplex": "entering leaving tableau",
    "big-m": "entering leaving tableau",
    "dual-simplex": "leaving entering tableau",
    "matrix-simplex": "entering direction leaving inverse basic_values multipliers reduced_costs",
    "nelder-mead": "worst? centre reflected move point simplex",
    "trust-region": "gradient displacement ratio point radius",
    "projected-gradient": "gradient unprojected point",
    "projected-newton": "gradient direction step? point",
    "uzawa": "levels? multipliers point",
    "arrow-hurwicz": "lagrangian_gradient point levels? multipliers",
    "augmented-lagrangian": "point levels? multipliers",
    "lagrange-newton": "direction? point multipliers",
}
_STEP = {
    "armijo": "step phi?",
    "goldstein": "step phi? bracket?",
    "faure-huard": "step phi? bracket?",
    "wolfe": "step phi? slope? bracket?",
    "halving": "bracket step",
}
_DIRECTION_TRIALS = {
    "rosen": ("multipliers", "direction", "dropped"),
    "reduced-gradient": ("reduced_gradient", "direction"),
}
_OPTIMUM = {
    "graphical": "vertices point value",
    "duality": "dual dual_relations dual_signs point value dual_point",
    "sensitivity": "tableau point value prices right_ranges cost_ranges",
    "kkt": "kkt_points point value multipliers",
    "line_search": "step point value",
    "penalty": "point value multipliers",
    "barrier": "point value multipliers",
    "multipliers": "point value multipliers",
}
"""What the result holds when there is an optimum, if it is more than a point and a value."""
_STUDIES = ("convexity", "existence", "level-curves", "compare")


def family_of(derivation: Derivation) -> str:
    return method_named(derivation.method).family


def _listed(table: dict[str, str], derivation: Derivation, default: str = "") -> str:
    return table.get(derivation.method) or table.get(family_of(derivation), default)


def _names(text: str) -> Names:
    return {word.removesuffix("?"): word.endswith("?") for word in text.split()}


def _rule_name(derivation: Derivation) -> str:
    rule: Any = derivation.first("rule")
    return (
        "exact" if rule is None else "halving" if (rule.name, rule.reading) == ("faure-huard", "halving") else rule.name
    )


def iteration_names(derivation: Derivation) -> Names:
    if getattr(derivation.options, "part", "all") in ("phi", "point"):  # the question asks for a part of the move
        return {}
    return _names(_listed(_ITERATION, derivation).replace("STEP", _STEP.get(_rule_name(derivation), "step")))


def trials_of(derivation: Derivation) -> dict[str, str]:
    """The quantities that may be worked out several times in an iteration, each with the kind of its trials."""
    rule = _rule_name(derivation)
    tried = ["bracket"] if rule == "halving" else _names(_STEP.get(rule, "")) if iteration_names(derivation) else []
    return dict.fromkeys(tried, "step") | dict.fromkeys(_DIRECTION_TRIALS.get(derivation.method, ()), "direction")


def seeks_an_optimum(derivation: Derivation) -> bool:
    if derivation.method in _STUDIES or getattr(derivation.options, "part", "") == "phi":
        return False
    problem, tests_a_point = derivation.problem, getattr(derivation.options, "point", None)
    is_open = not (problem.sense or iteration_names(derivation) or derivation.method == "quadratic-form")
    return not (tests_a_point or is_open or (problem.parameters and derivation.result.status == "done"))


def result_names(derivation: Derivation, recorded: Mapping[str, Any]) -> list[str]:
    """What was not recorded is added only where it is known not to exist: elsewhere it could not be marked."""
    method, status, problem = derivation.method, derivation.result.status, derivation.problem
    if method == "existence":
        return ["argument", "exists", "is_unique"] if recorded.get("exists") == "reply.no" else []
    if method in ("kkt", "duality") and derivation.options.point:
        tested = ["active", "gradient", "multipliers", "is_kkt"] if method == "kkt" else ["dual_point"]
        return tested if {"is_kkt", "dual"} & {*recorded} and not problem.parameters else []
    if not seeks_an_optimum(derivation):
        return []
    is_study = family_of(derivation) == "analysis" or (method == "graphical" and not problem.is_linear)
    names = ["point", "value"]
    if status in ("unbounded", "infeasible", "diverged") or "exists" in recorded:
        names = _listed(_OPTIMUM, derivation, "point value").split()
    names = [name for name in names if name != "vertices" or problem.is_linear]
    is_settled = status in ("optimal", "unbounded", "infeasible") or "exists" in recorded
    return [*names, *["exists"] * (is_study and is_settled and method != "quadratic-form")]


def conclusions(derivation: Derivation) -> list[str]:
    """The outcomes to choose from; none where the other fields say it all."""
    status = derivation.result.status
    if derivation.method == "duality" and derivation.options.point:
        return ["optimal", "stopped"]
    if not seeks_an_optimum(derivation):
        return []
    if family_of(derivation) in ("linear", "analysis"):
        usual = ["optimal", "unbounded", "infeasible"]
    else:
        usual = ["optimal", "stationary", "approximate", "stopped", "diverged", "unbounded", "infeasible"]
    usual = [word for word in usual if word != "infeasible" or derivation.problem.constraints]
    return usual if status in (*usual, "done") else [*usual, status]
