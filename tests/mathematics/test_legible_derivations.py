"""The working for a parameter is real and short."""

import math

import pytest
import sympy as sp

from report_builder.mathematics.scans.legible import is_fit_to_show, with_logarithms_joined, with_roots_joined
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node, name, number, product

q = sp.Symbol("q", positive=True)
AT = {q: sp.Float(0.25)}


def root(node):
    return Node("call", (node,), "sqrt")


def test_logarithms_of_negative_numbers_are_joined_into_a_real_one():
    apart = q * sp.log(q - 2) - q * sp.log(q - 1) + 3
    joined = with_logarithms_joined(apart)
    assert not is_fit_to_show(apart, AT)
    assert is_fit_to_show(joined, AT)
    assert float(joined.xreplace(AT)) == pytest.approx(0.25 * math.log(7 / 3) + 3)


def test_a_long_condition_is_not_shown():
    assert not is_fit_to_show(sum(sp.exp(rate * q) / (q + rate) for rate in range(2, 20)), AT)


def test_square_roots_are_joined():
    speed = product([number(2), root(number(10)), root(name("g"))])
    assert with_roots_joined(speed) == product([number(2), root(product([number(10), name("g")]))])
    period = with_roots_joined(Node("div", (speed, product([number(5), root(name("k"))]))))
    assert sum(node.text == "sqrt" for node in period.walk()) == 1
    assert evaluate(period, {"g": 10, "k": 4}) == pytest.approx(2)
