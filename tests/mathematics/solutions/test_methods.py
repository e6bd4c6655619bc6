"""The Butcher tableaus, and the steppers that are written from them."""

from fractions import Fraction
from math import prod

import pytest

from report_builder.mathematics.solutions.fixed_step import stepper
from report_builder.mathematics.solutions.methods import METHODS, Blend

# A rooted tree is the tuple of its subtrees. Each gives one order condition, here with its density.
LEAF = ()
TREES = {
    1: {LEAF: 1},
    2: {(LEAF,): 2},
    3: {(LEAF, LEAF): 3, ((LEAF,),): 6},
    4: {(LEAF, LEAF, LEAF): 4, (LEAF, (LEAF,)): 8, ((LEAF, LEAF),): 12, (((LEAF,),),): 24},
    5: {(LEAF, LEAF, LEAF, LEAF): 5},
}


def elementary_weight(method, coefficients, tree):
    total = 0
    for coefficient, row in zip(coefficients, method.exact_rows, strict=False):
        total += coefficient * prod(elementary_weight(method, row, subtree) for subtree in tree)
    return total


def meets(method, order):
    conditions = TREES[order].items()
    return all(elementary_weight(method, method.exact_weights, tree) == Fraction(1, d) for tree, d in conditions)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_tableau_is_explicit_and_has_exactly_its_order(method):
    assert [len(row) for row in method.exact_rows] == list(range(len(method.exact_weights)))
    assert all(meets(method, order) for order in range(1, method.order + 1))
    assert not meets(method, method.order + 1)


def test_rk4_gives_the_very_floats_of_the_textbook_formula():
    def f(t, y):
        return t - y * y / 3

    t, y, h = 0.3, 0.7, 0.1
    k1 = f(t, y)
    k2 = f(t + h / 2, y + h / 2 * k1)
    k3 = f(t + h / 2, y + h / 2 * k2)
    k4 = f(t + h, y + h * k3)
    found = stepper("rk4")(lambda time, state: [f(time, state[0])], t, [y], h)
    assert found == [y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)]


def test_a_blend_prints_negative_and_missing_terms():
    blend = Blend.of([Fraction(-1, 3), Fraction(0), Fraction(1)])
    assert blend.numerator("k", "*") + blend.divisor("/") == "(- k1 + 3*k3)/3"
