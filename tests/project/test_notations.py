"""Differentials, matrices, raised orders, coupled derivatives, steps and impulses, as they are read and printed."""

import math

import pytest

from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.condition_reader import read_conditions
from report_builder.project.fields import Invalid
from report_builder.project.model_reader import read_model
from report_builder.project.schema import ModelSection, Time

STATE = {"t": 0.5, "x": 2, "y": 3, "x1": 5, "x2": 7, "x1'": 0, "x2'": 0, "x'": 1, "y'": 11, "y''": 13, "y'''": 17}


def described(equations, **keys):
    return read_model("m", ModelSection(equations=equations, **keys), Time())


def model(equations, **keys):
    return described(equations, **keys).model


@pytest.mark.parametrize(
    ("typed", "rates"),
    [
        ("(2x + y) dx + (x - 4y) dy = 0", {"y": 0.7}),
        ("2xydx + x^2dy = 0", {"y": -3}),
        ("dy = e^x dx", {"y": math.exp(2)}),
        ("dy/y = dx/x", {"y": 1.5}),
        ("cos x dx - 1/y dy = 0", {"y": 3 * math.cos(2)}),
        ("dx = y dt, dy = -x dt", {"x": 3, "y": -2}),
        ("x' = [[1, 2], [0, -1]] x", {"x1": 19, "x2": -7}),
        ([["1", "2"], ["0", "-1"]], {"x1": 19, "x2": -7}),
        ("dx/dt = [1 2; 0 -1] x + t [2, -4]", {"x1": 20, "x2": -9}),
        ("x'(t) = -[[1, 2], [0, -1]]x(t)/2 + [t; 0]", {"x1": -9, "x2": 3.5}),
        ("[x, y]' = [[0, 1], [-t, 0]] [x, y]", {"x": 3, "y": -1}),
        ("[[2, 0], [0, 1]] x'' + [[3, -1], [-1, 1]] x = 0", {"x1": 0, "x1'": -4, "x2": 0, "x2'": -2}),
        ("[[2, 1], [1, 1]] x' = x", {"x1": -2, "x2": 9}),
        ("y' = [x + 1] y, x' = 0", {"y": 9, "x": 0}),
        ("2x' + y' = x, x' - y' = y + 4", {"x": 3, "y": -4}),
        ("x' + t*y' = 1, y*x' - y' = 8", {"x": 2, "y": -2}),
        ("y^(4) - 2y'' + y = 0", {"y": 11, "y'": 13, "y''": 17, "y'''": 23}),
        ("2y^(4) - 2y^(3) = y^2 + t^(3) - 1/8 - 9", {"y": 11, "y'": 13, "y''": 17, "y'''": 17}),
        ("y + y⁽⁴⁾ = 0", {"y": 11, "y'": 13, "y''": 17, "y'''": -3}),
        ({"y^(4)": "-y"}, {"y": 11, "y'": 13, "y''": 17, "y'''": -3}),
        ("y' = y⁴ + y^(2)", {"y": 90}),
        ("y' = u(t - 1) + 2H(1 - t) + tu(t - 1/4) + 4step(t)", {"y": 6.5}),
    ],
)
def test_rates(typed, rates):
    read = model(typed)
    assert list(read.variables) == list(rates)
    assert [evaluate(rate, STATE) for rate in read.rates] == pytest.approx(list(rates.values()))


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("(2x + y)dx - x dy = 0", r"(2 x + y)\, dx - x\, dy = 0"),
        ("dy/y = dx", r"\frac{dy}{y} = dx"),
        ("x' = [[1, 2], [0, -1]] x", r"\mathbf{x}' = \begin{pmatrix}1 & 2 \\ 0 & -1\end{pmatrix} \mathbf{x}"),
        ("y^(4) = y", "y^{(4)} = y"),
        ("y' = t*heaviside(t - 1) + 2delta(t - 3)", r"y' = t u(t - 1) + 2 \delta(t - 3)"),
        ("y' = H(t - 1)", "y' = H(t - 1)"),
        ("u' = heaviside(t - 1)", "u' = H(t - 1)"),
    ],
)
def test_printing(typed, printed):
    assert [f"{left} = {right}" for left, right in model(typed).equations_tex()] == [printed]


def test_the_values_go_into_a_printed_matrix():
    ((_, right),) = model("x' = [[0, 1], [-k, 0]] x", parameters={"k": "9"}).in_numbers().equations_tex()
    assert "-9 & 0" in right


def test_conditions_on_a_vector_and_on_a_raised_order():
    of_vector = read_conditions("x(0) = [1, 2], x'(0) = [3; 4]", described("x'' = [[1, 2], [0, -1]] x"))
    raised = read_conditions("y^(3)(0) = 5", described("y^(4) = y"))
    found = {condition.terms[0].variable: evaluate(condition.value) for condition in of_vector + raised}
    assert found == {"x1": 1, "x2": 2, "x1'": 3, "x2'": 4, "y'''": 5}


def test_impulses_become_jumps():
    read = model("2y'' + y = kδ(t - a) + t*delta(2t - 6) - delta(1 - t)", parameters={"k": "5", "a": "1"})
    assert read.jumps == {1: [0, 2], 3: [0, 0.75]}
    assert read.without_impulses().autonomous


def test_declared_names_keep_their_meaning():
    read = model({"y": "delta(t - 1) + u(t - 1) - H(1 - y)"}, parameters={"delta": "2", "u": "4", "H": "1"})
    assert not read.jumps
    assert evaluate(read.rates[0], STATE | read.values) == -1


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("x + y dx + dy = 0", "just one factor"),
        ("dx dy = dx", "just one factor"),
        ("u du + v dv = 0", "has no dt"),
        ("dx + dy + dt = 0", "more than two"),
        ("x' = [[1, 2], [3]] x", "neither a 2 by 2 matrix"),
        ("x' = [[1, 2], [3, 4]] x + [1, 2, 3]", "neither a 2 by 2 matrix"),
        ("x' = [[1, 2], [3, 4]] x + 1", "must be a vector"),
        ("x' = x*[[1, 2], [3, 4]]", "must be a vector"),
        ("x' = [[1, 2], [3, 4]] x +", r"\[3, 4\]\] ?x \+' is incomplete"),
        ("x' + y' = x, 2x' + 2y' = y", "do not determine"),
        ("x'*y' = x, x' + y' = y", "not linear"),
        ("y'' + y^(3) = 0", "a power or a derivative"),
        ("y^(4)*y' = t", "a power or a derivative"),
        ("y' = delta(y)", "not an impulse at a fixed time"),
        ("y' = delta*y", "Unknown symbol 'delta'"),
        ("y' = delta(t)^2", "no meaning"),
        ("y' = delta(t)*delta(t - 1)", "no meaning"),
        ("y' = sin(delta(t))", "no meaning"),
        ("y' = y*delta(t - 1)", "cannot depend on y"),
        ("y' = delta(t^2 - 1)", "not linear in t"),
        ("y' = u(t - 1)*delta(t - 1)", "jumps there"),
        ("y' = delta(t)/t", "has no value"),
        ("y' = -H(y)", "Unknown symbol 'H'"),
        ("y' = u(t)", "Unknown symbol 'u'"),
    ],
)
def test_what_has_no_one_meaning_is_refused(typed, message):
    with pytest.raises(Invalid, match=message):
        model(typed)
