"""The grammar of a formula. Nothing that the user typed is ever evaluated as code."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

import sympy

from derivations.model.catalogue import say
from derivations.model.formula import (
    UNIT,
    Call,
    Constant,
    Formula,
    Literal,
    Name,
    Power,
    add,
    divide,
    multiply,
    names_in,
    to_sympy,
)
from derivations.reading.cursor import Cursor
from derivations.reading.families import with_indices, without_ranges
from derivations.reading.keywords import with_keywords
from derivations.reading.limits import LONGEST_NUMBER, is_too_large
from derivations.reading.row_labels import without_labels
from derivations.reading.tokens import Token, tokenize
from derivations.reading.vocabulary import FUNCTION_NAMES, variable_name, with_names_apart

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 40


class FormulaReader:
    def __init__(self, text: str, declared: Sequence[str] = ()) -> None:
        tokens, self.ranges = without_ranges(text, with_indices(without_labels(with_keywords(tokenize(text)))))
        self.cursor = Cursor(text, with_names_apart(text, tokens, declared))
        self.seen: dict[str, Token] = {}
        """Each variable, with its first occurrence; `0x` counts, though it leaves no trace in the formula."""
        self._e_is_variable = "e" in declared or (not declared and _uses_e_as_variable(self.cursor.tokens))
        self._depth = 0

    def formula(self) -> Formula:
        first = self.cursor.peek()
        terms = [(self._sign(), self._product())]
        while self.cursor.peek().is_symbol("+", "-"):
            terms.append((self._sign(), self._product()))
        return self._within_limits(add(terms), first)

    def _sign(self) -> int:
        sign = 1
        while token := self.cursor.accept("+", "-"):
            sign *= -1 if token.text == "-" else 1
        return sign

    def _product(self) -> Formula:
        product = self._power()
        while True:
            if self.cursor.accept("*"):
                product = multiply([product, self._signed_power()])
            elif slash := self.cursor.accept("/"):
                denominator = self._signed_power()
                has_variable = any(names_in(product)) or any(names_in(denominator))
                product = self._quotient(product, denominator, slash)
                if has_variable and self._factor_follows():
                    raise self.cursor.error("statement.ambiguous_division")
            elif self._factor_follows():
                product = multiply([product, self._power()])
            else:
                return product

    def _factor_follows(self) -> bool:
        token = self.cursor.peek()
        return token.kind == "word" or token.is_symbol(*_CLOSING, "frac")

    def _signed_power(self) -> Formula:
        return add([(self._sign(), self._power())])

    def _quotient(self, numerator: Formula, denominator: Formula, at: Token) -> Formula:
        if to_sympy(self._within_limits(denominator, at)) == 0:
            raise self.cursor.error("statement.division_by_zero", at)
        return divide(numerator, denominator)

    def _power(self) -> Formula:
        with self._nested():
            base = self._atom()
            caret = self.cursor.accept("^")
            if not caret:
                return base
            bare = not self.cursor.peek().is_symbol(*_CLOSING)
            exponent = self._signed_power()
            runs_on = base == Constant("e") and self._glued_variable_follows()  # e^2x
            if bare and (runs_on or (exponent == UNIT and self.cursor.peek().is_symbol("/"))):  # x^1/2
                raise self.cursor.error("statement.ambiguous_exponent")
            power = base if exponent == UNIT else self._within_limits(Power(base, exponent), caret)
            return self._real(power, caret)

    def _glued_variable_follows(self) -> bool:
        token = self.cursor.peek()
        return token.kind == "word" and token.text not in FUNCTION_NAMES and self.cursor.peek(-1).end == token.start

    def _atom(self) -> Formula:
        token = self.cursor.peek()
        if token.kind == "number":
            return self._literal(self.cursor.take())
        if token.kind == "word":
            self.cursor.take()
            return self._call(token) if token.text in FUNCTION_NAMES else self._name(token)
        if self.cursor.accept("frac"):
            return self._quotient(self._argument(), self._argument(), token)
        if self.cursor.accept(*_CLOSING):
            inner = self.formula()
            self.cursor.expect(_CLOSING[token.text])
            return inner
        raise self.cursor.unexpected(say("expected.operand"))

    def _argument(self) -> Formula:
        with self._nested():
            return self._atom()

    def _literal(self, token: Token) -> Formula:
        digits, _, exponent = token.text.lower().replace(",", ".").partition("e")
        if len(token.text) > LONGEST_NUMBER or abs(int(exponent or 0)) > LONGEST_NUMBER:
            raise self.cursor.error("statement.too_large", token)
        if exponent and self._e_is_variable:
            raise self.cursor.error("statement.ambiguous_e", token)
        if exponent.isdecimal() and any(t.text + t.index == f"e{exponent}" for t in self.cursor.tokens):
            name = self._name(Token("word", "e", token.start, token.end, exponent))  # 2e1 beside e1
            return multiply([Literal(sympy.Rational(Fraction(digits))), name])
        return Literal(sympy.Rational(Fraction(f"{digits}e{exponent or 0}")))

    def _name(self, token: Token) -> Formula:
        if not token.index and (token.text == "pi" or (token.text == "e" and not self._e_is_variable)):
            return Constant(token.text)
        name = variable_name(token.text, token.index)
        self.seen.setdefault(name, token)
        return Name(name)

    def _call(self, token: Token) -> Formula:
        function = FUNCTION_NAMES[token.text]
        if token.index:
            raise self.cursor.error("statement.unknown_word", token)
        if function == "sqrt" and self.cursor.peek().is_symbol("["):
            degree = self._argument()
            return self._real(Power(self._argument(), self._quotient(UNIT, degree, token)), token)
        exponent = self._argument() if self.cursor.accept("^") else None
        if exponent is not None and not isinstance(exponent, Literal):
            raise self.cursor.error("statement.ambiguous_exponent", token)
        if self.cursor.peek().is_symbol(*_CLOSING) or function == "sqrt":
            argument = self._argument()
        else:  # ln 2x, sin x cos y
            argument = self._power()
            while self._glued_variable_follows():
                argument = multiply([argument, self._power()])
        call = self._real(self._within_limits(Call(function, argument), token), token)
        return call if exponent is None else Power(call, exponent)

    def _real(self, formula: Formula, at: Token) -> Formula:
        value = to_sympy(formula)
        if value.has(sympy.nan, sympy.zoo, sympy.I) or (value.is_number and value.is_real is False):
            raise self.cursor.error("statement.not_real", at)
        return formula

    def _within_limits(self, formula: Formula, at: Token) -> Formula:
        if is_too_large(formula):
            raise self.cursor.error("statement.too_large", at)
        return formula

    @contextmanager
    def _nested(self) -> Iterator[None]:
        if self._depth >= _DEEPEST:
            raise self.cursor.error("statement.too_large")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1


def _uses_e_as_variable(tokens: Sequence[Token]) -> bool:
    """`e` is Euler's number, unless it has a sign constraint or follows d as in a, b, c, d, e."""
    plain = [i for i, token in enumerate(tokens) if (token.kind, token.text, token.index) == ("word", "e", "")]
    if any(tokens[i + 1].is_symbol("^") and tokens[i + 2].kind != "number" for i in plain):
        return False
    opens = [i for i in plain if tokens[i - 1].kind == "break" or tokens[i - 1].is_symbol(",", "subject to", "and")]
    constrained = any(tokens[i + 1].is_symbol(",", ">=", "<=") for i in opens)
    return constrained or any((token.kind, token.text, token.index) == ("word", "d", "") for token in tokens)
