"""Expressions as exact quotients of polynomials, so that two forms can be proved equal without a numerical library."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# Each factor with its power. A factor is a name, or a part such as ln(x) that is kept whole.
Monomial = frozenset[tuple[Node, int]]
Polynomial = dict[Monomial, Fraction]

CONSTANT: Monomial = frozenset()
# Textbook rates multiply out to a few dozen terms of low degree. Far beyond that, the work would be felt.
_MOST_PRODUCTS = 2000
_HIGHEST_POWER = 12
_MOST_BITS = 20_000


class NoQuotient(Exception):
    """The expression divides by zero, or is too large to multiply out."""


@dataclass(frozen=True)
class Quotient:
    top: Polynomial
    bottom: Polynomial

    @classmethod
    def of_term(cls, coefficient: Fraction, monomial: Monomial = CONSTANT) -> "Quotient":
        return cls({monomial: coefficient} if coefficient else {}, {CONSTANT: Fraction(1)})

    def __add__(self, other: "Quotient") -> "Quotient":
        if not self.top or not other.top:
            return self if self.top else other
        if self.bottom == other.bottom:
            return Quotient(_sum(self.top, other.top), self.bottom)
        top = _sum(_product(self.top, other.bottom), _product(other.top, self.bottom))
        return Quotient(top, _product(self.bottom, other.bottom))

    def __neg__(self) -> "Quotient":
        return Quotient({monomial: -coefficient for monomial, coefficient in self.top.items()}, self.bottom)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient") -> "Quotient":
        return Quotient(_product(self.top, other.top), _product(self.bottom, other.bottom))

    def inverted(self) -> "Quotient":
        if not self.top:
            raise NoQuotient
        return Quotient(self.bottom, self.top)

    @property
    def polynomial(self) -> Polynomial | None:
        """None unless it is zero or has only a number below the line. Common factors are not cancelled."""
        if not self.top:
            return {}
        if set(self.bottom) != {CONSTANT}:
            return None
        return {monomial: coefficient / self.bottom[CONSTANT] for monomial, coefficient in self.top.items()}


def quotient(node: Node, values: Mapping[str, Node]) -> Quotient:
    """`node` multiplied out, with `values` in place of their names. Raises NoQuotient."""
    return _multiplied_out(node.expanded().replace(values))


def _multiplied_out(node: Node) -> Quotient:
    match node.op:
        case "add":
            return reduce(Quotient.__add__, map(_multiplied_out, node.args))
        case "mul":
            return reduce(Quotient.__mul__, map(_multiplied_out, node.args))
        case "neg":
            return -_multiplied_out(node.args[0])
        case "div":
            top, bottom = map(_multiplied_out, node.args)
            return top * bottom.inverted()
        case "pow" if (exponent := _whole_number(node.args[1])) is not None:
            base = _multiplied_out(node.args[0])
            factor = base if exponent > 0 else base.inverted()
            return reduce(Quotient.__mul__, [factor] * abs(exponent), Quotient.of_term(Fraction(1)))
    if node.names():
        return Quotient.of_term(Fraction(1), frozenset({(node, 1)}))
    value = evaluate(node)
    if not math.isfinite(value):
        raise NoQuotient
    # Through its decimal, so that 0.1 is one tenth.
    return Quotient.of_term(Fraction(repr(value)))


def _whole_number(node: Node) -> int | None:
    if node.names():
        return None
    value = evaluate(node)
    return int(value) if value.is_integer() and abs(value) <= _HIGHEST_POWER else None


def _sum(first: Polynomial, second: Polynomial) -> Polynomial:
    total = first | {monomial: first.get(monomial, 0) + coefficient for monomial, coefficient in second.items()}
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def _product(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > _MOST_PRODUCTS:
        raise NoQuotient
    total: Polynomial = {}
    for left, left_coefficient in first.items():
        for right, right_coefficient in second.items():
            monomial = frozenset((Counter(dict(left)) + Counter(dict(right))).items())
            total[monomial] = total.get(monomial, 0) + left_coefficient * right_coefficient
    if any(max(part.numerator.bit_length(), part.denominator.bit_length()) > _MOST_BITS for part in total.values()):
        raise NoQuotient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}
