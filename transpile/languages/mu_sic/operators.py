"""μ-sic's numbers, and the two things done with them: comparing and shifting."""

import ast
from fractions import Fraction

from transpile.core import literals, signatures
from transpile.core import nodes as py
from transpile.core.checker import Checker
from transpile.source.model import Token

_COMPARATORS = signatures.COMPARISONS | {"=/=": ast.NotEq()}


class Operators(Checker):
    def whole(self, token: Token, subject: str, least: int = 0) -> int:
        if token.text.isdigit():
            number = literals.integer(token.text, token.span, self.report)
            if number >= least:
                return number
        self.error(token.span, f"{subject} must be a whole number, {least} or more")
        return 1

    def beats(self, token: Token) -> Fraction:
        parts = [
            literals.integer(digits.strip(), token.span, self.report)
            for digits in token.text.split("/")
        ]
        if parts[1:] == [0]:
            self.error(
                token.span,
                "a length cannot be divided by 0",
                "write `1/2` for half a beat",
            )
            return Fraction(1)
        return Fraction(*parts)

    def compare(
        self, iteration: ast.expr, comparator: Token, number: Token
    ) -> ast.expr:
        if comparator.text == "!=":
            self.report.warn(comparator.span, "μ-sic writes `!=` as `=/=`")
        limit = py.constant(
            self.whole(number, "what an iteration number is compared with")
        )
        return signatures.comparing(_COMPARATORS[comparator.text])(iteration, limit)

    def shifted(self, chord: ast.expr, direction: Token, semitones: Token) -> ast.expr:
        distance = self.whole(semitones, "the number of semitones")
        return py.method(
            chord,
            "shifted",
            py.number(distance if direction.text == "up" else -distance),
        )
