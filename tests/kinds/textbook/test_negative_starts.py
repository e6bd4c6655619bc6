"""Roots on the negative side of zero, and the restrictions that they put on an answer."""

import json
import math

import pytest

import report_builder as rb
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse


def project(equation, *conditions):
    task = {"kind": "closed_form", "equations": equation, "time": "x", "conditions": conditions}
    return json.dumps({"tasks": {"a": task}})


@pytest.mark.parametrize(
    ("equation", "condition", "slope"),
    [("x y' = y + 2 sqrt(x y)", "y(-1) = -4", 1), ("x y' = y + sqrt(x y)", "y(-1) = -1", 0.5)],
)
def test_a_homogeneous_equation_is_solved_where_both_variables_are_negative(computed, equation, condition, slope):
    found = computed(project(equation, condition))["a"]
    formula = parse(found["particular"]["y"], {"x": 0})
    for x in (-0.3, -5):
        assert evaluate(formula, {"x": x}) == pytest.approx(x * (slope * (2 - math.log(-x))) ** 2)
    assert found["interval"] == pytest.approx([-math.exp(2), 0])


@pytest.mark.parametrize(
    ("equation", "interval"),
    [("x y' = y + sqrt(x^2 - y^2)", [0, None]), ("y' + y/(x - 2) = 5(x - 2) sqrt(y)", [2, None]), ("y' = y^2", None)],
)
def test_the_results_have_the_restriction_that_the_key_prints(computed, equation, interval):
    assert computed(project(equation))["a"]["interval"] == interval


@pytest.mark.parametrize(
    ("equation", "remedy"),
    [
        ("y' = 3 y^(2/3)", "write abs(y)^(2/3), or (-y)^(2/3) for"),
        ("x y' + 6y = 3x y^(4/3)", "write abs(y)^(4/3), or"),
        ("y' = (y - 1)^(1/3)", "write sign(y - 1)*abs(y - 1)^(1/3), or -(-(y - 1))^(1/3) for"),
        ("y' = y^(3/2)", "Start where y is positive."),
    ],
)
def test_a_fractional_power_of_a_negative_start_is_refused(folder, equation, remedy):
    with pytest.raises(rb.InputError, match="has no value at the start") as caught:
        rb.load(folder(project(equation, "y(1) = -1")))
    assert remedy in str(caught.value)
