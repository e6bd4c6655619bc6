"""First-order equations: the answers of the back of a book, the choice of method, and what the key says."""

import json
import math

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.runner import solve_and_check
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.cache import Cache

WHOLE_LINE = [None, None]


def project(equation, *conditions, **settings):
    task = {"kind": "closed_form", "equations": equation, "time": "x", "conditions": conditions} | settings
    return json.dumps({"tasks": {"a": task}})


@pytest.fixture
def solved(computed):
    return lambda *given, **settings: computed(project(*given, **settings))["a"]


@pytest.fixture
def key(page):
    return lambda *given, **settings: visible(page(project(*given, **settings), edition="key"))


def at(text, **values):
    return evaluate(parse(text, values), values)


@pytest.mark.long
@pytest.mark.parametrize(
    ("equation", "condition", "formula", "interval"),
    [
        ("y' = cos(x)", "y(pi) = 0", "sin(x)", WHOLE_LINE),
        ("y' = y", "y(0) = 1/3", "exp(x)/3", WHOLE_LINE),
        ("y' = y^2/x", "y(-1) = 1", "1/(1 - log(-x))", [-math.e, 0]),
        ("y' = y^2/x", "y(1) = 0", "0", [0, None]),
        ("y^2 y' = y^3 - 3x", "y(0) = -2", "-(9*exp(3*x) - 3*x - 1)^(1/3)", WHOLE_LINE),
        ("y' = y (1 - y/1000)", "y(0) = 40", "1000*exp(x)/(exp(x) + 24)", WHOLE_LINE),
        ("y' = -(y - 20)/10", "y(0) = 90", "20 + 70*exp(-x/10)", WHOLE_LINE),
        ("y' = 32 - y^2/50", "y(0) = 0", "40*tanh(4*x/5)", WHOLE_LINE),
        ("y' = 3 - 2y/(100 + x)", "y(0) = 10", "x + 100 - 900000/(x + 100)^2", [-100, None]),
        ("y' = -x/y", "y(4) = -3", "-sqrt(25 - x^2)", [-5, 5]),
        ("y' = x sqrt(y)", "y(2) = 1", "x^4/16", WHOLE_LINE),
        ("y' = y^2", "y(0) = 1e6", "1000000/(1 - 1000000*x)", [None, 1e-6]),
    ],
)
def test_particular_solutions_read_as_in_a_book(solved, equation, condition, formula, interval):
    found = solved(equation, condition)
    assert (found["particular"], found["interval"]) == ({"y": formula}, interval)
    assert len(found["formulas"]) == 1


@pytest.mark.parametrize(
    ("equation", "method", "formula", "lost"),
    [
        ("y' = y/x", "separable", "C1*x", []),
        ("y' = -y/x", "separable", "C1/x", []),
        ("y' + 2x y^2 = 0", "separable", "1/(x^2 + C1)", ["0"]),
        ("y' + 3x^2 y = x^2", "linear", "C1*exp(-x^3) + 1/3", []),
        ("x y' + y = x^2 y^2", "bernoulli", "1/(C1*x - x^2)", ["0"]),
        ("2x y dx + (x^2 - 1) dy = 0", "exact", "C1/(x^2 - 1)", []),
        ("y' = (x + y + 1)^2", "linear_substitution", "tan(x + C1) - x - 1", []),
    ],
)
def test_general_solutions_and_the_method_that_a_teacher_takes(solved, equation, method, formula, lost):
    found = solved(equation)
    assert (found["method"], found["general"], found["lost"]) == (method, {"y": formula}, lost)


@pytest.mark.parametrize(
    ("given", "relation", "interval"),
    [
        (["y' = 1/(3y^2 + 1)", "y(0) = 1"], "y^3 + y = x + 2", WHOLE_LINE),
        (["y' = (1 + 3x^2)/(3y^2 - 6y)", "y(0) = 1"], "y^3 - 3*y^2 = x^3 + x - 2", [-1, 1]),
        (["y' = sin(x)/cos(y)"], "sin(y) = C1 - cos(x)", None),
        (["(2x + y) + (x - 4y) y' = 0"], "x^2 + x*y - 2*y^2 = C1", None),
        (["y' = (x^2 + 3y^2)/(2x y)"], "x^2 + y^2 = C1*x^3", None),
    ],
)
def test_implicit_solutions(solved, given, relation, interval):
    found = solved(*given)
    assert (found["implicit"], found["interval"], found["particular"]) == (relation, interval, None)


@pytest.mark.long
@pytest.mark.parametrize(
    ("equation", "condition", "parameters", "formula"),
    [
        ("y' = (a - y)(b - y)", "y(0) = 0", {"a": 2, "b": 2}, "4x/(2x + 1)"),
        ("y' = y^n", "y(0) = 1", {"n": 1.23}, "(1 - 0.23x)^(-1/0.23)"),
        ("y' = -k y^0.35", "y(0) = 1", {"k": 0.3}, "(1 - 0.195x)^(1/0.65)"),
        ("y' = 500y (1 - y)", "y(0) = 1/1000", {}, "1/(1 + 999e^(-500x))"),
        ("x y' = y + sqrt(x^2 + y^2)", "y(-1) = 0", {}, "(x^2 - 1)/2"),
        ("y' + y = x", "y(0) - y(1) = 0", {}, "x - 1 + e^(1 - x)/(e - 1)"),
    ],
)
def test_awkward_values_and_conditions(solved, equation, condition, parameters, formula):
    found = solved(equation, condition, parameters=parameters)
    assert at(found["particular"]["y"], x=-0.01) == pytest.approx(at(formula, x=-0.01))


def test_an_end_without_a_formula_is_marked_as_rounded(solved, key):
    given = ("y' = (3x^2 - e^x)/(2y - 5)", "y(0) = 1")
    for end in solved(*given)["interval"]:
        assert end**3 - math.exp(end) + 13 / 4 == pytest.approx(0, abs=1e-9)
    assert "for −1.44451<x<4.62971 (rounded)" in key(*given)


def test_a_start_where_solutions_meet_has_a_second_one(solved, key):
    assert solved("y' = sqrt(y)", "y(0) = 0")["solutions"] == "many"
    assert "It is not the only solution: y=x2/4 is another, after the start." in key("y' = sqrt(y)", "y(0) = 0")
    # Here the formula x^4/16 solves the equation on neither side.
    assert solved("y' = -x sqrt(y)", "y(0) = 0")["solutions"] == "one"


def test_a_rate_without_the_unknown_is_integrated_directly(key):
    text = key("y' = e^x + x", "y(0) = 10")
    assert "so we integrate directly" in text
    assert "separable" not in text


def test_a_model_is_worked_in_its_symbols(key):
    text = key("y' = -k (y - A)", "y(0) = 90", parameters={"k": 0.1, "A": 20})
    assert text.index("C1e−kx") < text.index("Now we put in k=0.1 and A=20.")


def test_a_method_that_does_not_apply_is_refused_with_the_reason(solved):
    with pytest.raises(rb.InputError, match="y' does not factor into a function of x and a function of y"):
        solved("y' = x + y", method="separation")


def test_a_failed_search_names_what_was_tried(key):
    assert "We tried separation of variables" in key("y' = e^(x^2) y^2 + e^(x^2)")
    assert "None of the methods at hand applies" in key("y' = x^2 + y^2")


def test_conditions_get_a_run_only_with_a_span(solved, key):
    assert solved("y' = y^2", "y(1) = 1")["runs"] == []
    assert "blows up at x=2" in key("y' = y^2", "y(1) = 1", span=[0, 3])
    with pytest.raises(rb.InputError, match="the span has ended by then"):
        solved("y' = y^2", "y(1) = 1", span=[0, 1])


def test_a_quiz_asks_for_a_value_inside_the_interval(folder):
    task = rb.load(folder(project("y' = y^2", "y(0) = 1"))).tasks["a"]
    (answer,) = solve_and_check(task, Cache().memo).answers(task)
    assert (answer.ask, answer.value) == (r"\(y(0.5)\)", 2)


@pytest.mark.parametrize(
    ("equation", "formula", "where"),
    [
        ("y' = sqrt(1 + y^2)", "sinh(x + C1)", None),
        ("x y' = y + sqrt(x^2 + y^2)", "C1*x^2/2 - 1/(2*C1)", "0 < C1"),
        ("y' = sqrt(y)", "(x/2 + C1)^2", "0 < x/2 + C1"),
        ("y' = sqrt(1 - y^2)", "sin(x + C1)", "-pi/2 < x + C1 < pi/2"),
    ],
)
def test_a_general_solution_says_where_it_holds(solved, equation, formula, where):
    found = solved(equation)
    assert (found["general"], found["where"]) == ({"y": formula}, where)


def test_no_sign_is_absorbed_where_there_are_no_bars(key):
    text = key("x y' = y + sqrt(x^2 + y^2)")
    assert "where C1>0" in text
    assert "and the sign" in key("y' = x y")
    assert "and the sign" not in text + key("y' = sqrt(4 + y^2)")


def test_a_factor_left_of_zero_drops_its_sign_openly_and_slips_meet_the_condition(key):
    text = key("x y' + y = 2x", "y(-1) = 3")
    assert "=−x. A constant multiple of it, of either sign, serves as well, so we take μ=x." in text
    assert "That leads to y=x+4." in text
    assert "so that is not graded" in text


def test_without_a_condition_the_side_of_a_singular_point_is_the_usual_one(solved, key):
    assert solved("(x^2 - 9) y' + x y = 0")["interval"] == [3, None]
    assert solved("(x - 50) y' + y/2 = 1")["interval"] == [50, None]
    assert solved("y' + 3y/(100 - x) = 2")["interval"] == [None, 100]
    assert "for x>2." in key("y' + y/(x - 2) = 5(x - 2) sqrt(y)")


def test_a_solution_ends_where_it_touches_one_that_was_set_aside(solved):
    found = solved("x y' = y + sqrt(x^2 - y^2)", "y(1) = 0")
    assert found["particular"] == {"y": "x*sin(log(x))"}
    assert found["interval"] == pytest.approx([math.exp(-math.pi / 2), math.exp(math.pi / 2)])


def test_a_start_at_a_pole_of_the_half_angle_tangent(solved):
    found = solved("y' = sin(x + y)", "y(0) = pi")
    left, right = (at(side, x=0, y=math.pi) for side in found["implicit"].split(" = "))
    assert left == pytest.approx(right)
    assert at(found["lost"][0], x=1, n=-1) == pytest.approx(-math.pi / 2 - 1)
