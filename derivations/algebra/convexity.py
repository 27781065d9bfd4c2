"""Proofs that a function is convex on a polyhedron. Finding none proves nothing."""

from dataclasses import dataclass
from typing import Literal

import sympy

from derivations.algebra.elimination import eliminate
from derivations.algebra.exact import is_null, sign
from derivations.algebra.linear_program import is_non_negative
from derivations.algebra.polyhedron import Polyhedron
from derivations.algebra.real.forms import matrix_at
from derivations.algebra.smooth import Smooth
from derivations.algebra.symmetric import on_tangents, principal_minors
from derivations.model.derivation import Step
from derivations.model.values import Affine, Matrix

Definiteness = Literal["definite", "semidefinite", "neither"]
_LARGEST_SYMBOLIC_HESSIAN = 3


@dataclass(frozen=True)
class Convexity(Step):
    reason: Literal["affine", "definite", "semidefinite", "on_equalities", "sum", "minors", "refuted", "unknown"]
    hessian: Matrix | None = None

    @property
    def events(self) -> tuple[object, ...]:
        return (self.reason,)

    @property
    def proved(self) -> bool:
        return self.reason not in ("refuted", "unknown")


def definiteness(matrix: Matrix) -> Definiteness:
    """Whether a symmetric matrix is positive, by symmetric elimination; leading minors would not do."""
    verdict: Definiteness = "definite"
    while matrix:
        corner = sign(matrix[0][0])
        if corner < 0 or (corner == 0 and not is_null(matrix[0])):
            return "neither"
        if corner == 0:
            verdict = "semidefinite"
        matrix = tuple(row[1:] for row in (eliminate(matrix, 0, 0) if corner else matrix)[1:])
    return verdict


def convexity(function: Smooth, region: Polyhedron | None = None) -> Convexity:
    region = region or Polyhedron((), len(function.variables))
    if function.is_quadratic:
        return _quadratic_convexity(function.hessian, region)
    if is_convex_by_rules(function.expression, function.variables, region):
        return Convexity("sum")
    if _has_positive_minors(function, region):
        return Convexity("minors", function.hessian)
    return Convexity("unknown")


def is_convex_by_rules(expression: sympy.Expr, variables: tuple[sympy.Symbol, ...], region: Polyhedron) -> bool:
    return _Rules(variables, region).is_convex(expression)


def _quadratic_convexity(hessian: Matrix, region: Polyhedron) -> Convexity:
    if all(map(is_null, hessian)):
        return Convexity("affine")
    verdict = definiteness(hessian)
    if verdict != "neither":
        return Convexity(verdict, hessian)
    along = on_tangents(hessian, region.normals(region.equalities))
    return Convexity("refuted" if definiteness(along) == "neither" else "on_equalities", hessian)


def _has_positive_minors(function: Smooth, region: Polyhedron) -> bool:
    """Every principal minor of a polynomial's Hessian is visibly non-negative, given the variables' signs."""
    size = len(function.variables)
    if function.polynomial is None or size > _LARGEST_SYMBOLIC_HESSIAN:
        return False
    rules = _Rules(function.variables, region)
    signed = {
        x: sympy.Dummy(nonnegative=True) if rules.is_non_negative(x) else sympy.Dummy(real=True)
        for x in rules.variables
    }
    minors = principal_minors(matrix_at(function.hessian, signed))
    return all(minor.is_nonnegative or minor.factor().is_nonnegative for minor in minors)


@dataclass(frozen=True)
class _Rules:
    """The usual rules for sums and compositions, on the part of the region where the function is defined."""

    variables: tuple[sympy.Symbol, ...]
    region: Polyhedron

    def is_convex(self, expression: sympy.Expr) -> bool:
        terms = sympy.Add.make_args(expression)
        quadratic = [term for term in terms if Smooth(term, self.variables).is_quadratic]
        if definiteness(Smooth(sympy.Add(*quadratic), self.variables).hessian) == "neither":
            return False
        return all(self._is_convex_term(term) for term in terms if term not in quadratic)

    def is_non_negative(self, expression: sympy.Expr) -> bool:
        affine = Affine.of(expression, self.variables)
        if affine is not None:
            return is_non_negative(affine, self.region)
        return bool(expression.xreplace({x: sympy.Dummy(real=True) for x in self.variables}).is_nonnegative)

    def _is_affine(self, expression: sympy.Expr) -> bool:
        return Affine.of(expression, self.variables) is not None

    def _is_convex_term(self, term: sympy.Expr) -> bool:
        coefficient, body = term.as_independent(*self.variables, as_Add=False)
        body = sympy.powsimp(body, combine="exp")
        if body.is_Add:
            return self.is_convex(sympy.Add(*(sign(coefficient) * part for part in body.args)))
        return self._is_convex_body(body) if sign(coefficient) > 0 else self._is_concave_body(body)

    def _is_convex_body(self, body: sympy.Expr) -> bool:
        if isinstance(body, sympy.exp):
            return self.is_convex(body.args[0])
        if isinstance(body, sympy.cosh):
            return self._is_affine(body.args[0])
        if body.is_Mul and len(body.args) == 2:  # u ln u
            return any(other == sympy.log(u) and self._is_affine(u) for u, other in (body.args, body.args[::-1]))
        if not (body.is_Pow and body.exp.is_number):
            return False
        base, exponent = body.args
        if sign(exponent) < 0:
            return self.is_non_negative(base) and self.is_convex(-base)
        if sign(2 * exponent - 1) >= 0 and self._is_squared_norm(base):  # a power of a norm
            return True
        if exponent.is_even and self._is_affine(base):
            return True
        return sign(exponent - 1) > 0 and self.is_non_negative(base) and self.is_convex(base)

    def _is_concave_body(self, body: sympy.Expr) -> bool:
        root = body.is_Pow and body.exp.is_number and sign(body.exp) > 0 and sign(body.exp - 1) < 0
        if root or isinstance(body, sympy.log):
            return self.is_convex(-body.args[0])
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(body)]  # Cobb-Douglas
        weights = [exponent for _, exponent in powers]
        return (
            all(weight.is_Rational and 0 < weight < 1 for weight in weights)
            and sum(weights) <= 1
            and all(self._is_affine(base) for base, _ in powers)
        )

    def _is_squared_norm(self, expression: sympy.Expr) -> bool:
        """A quadratic that is a sum of squares of affine functions: its square root is convex."""
        if not Smooth(expression, self.variables).is_quadratic:
            return False
        extra = sympy.Dummy()
        homogeneous = (extra**2 * expression.xreplace({x: x / extra for x in self.variables})).expand()
        return definiteness(Smooth(homogeneous, (*self.variables, extra)).hessian) != "neither"
