"""A key sets its formulas as a textbook does, defines what it uses, and says each thing once."""

import pytest
from support import visible

from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.parser import parse


def key(page, *tasks):
    lines = [f"  p{number}: {{kind: closed_form, {task}}}" for number, task in enumerate(tasks)]
    return visible(page("\n".join(["time: x", "tasks:", *lines]), edition="key"))


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("sec(x)^2", r"\sec^{2}(x)"),
        ("sinh(2x)^3", r"\sinh^{3}(2 x)"),
        ("ln(abs(x))^2", r"\ln^{2}|x|"),
        ("atan(x)^2", r"(\arctan(x))^{2}"),
        ("sin(x)^(-1)", r"(\sin(x))^{-1}"),
        ("sin(x)^0.5", r"(\sin(x))^{0.5}"),
    ],
)
def test_a_whole_power_goes_on_the_name_of_a_function(typed, printed):
    assert latex(parse(typed, ["x"])) == printed


def test_two_conditions_that_say_the_same_give_one_equation(page):
    text = key(page, "equations: y'' + y = 0, conditions: [y(0) = 0, y(2pi) = 0]")
    assert "give the same equation" in text
    assert text.count("C1=0") == 1


def test_reduction_of_order_goes_straight_to_one_quotient_on_a_chosen_interval(page):
    text = key(page, "equations: (x - 1)*y'' - x*y' + y = 0, known: exp(x)")
    assert "=(2−x)/(x−1)" in text
    assert "No condition fixes the interval" in text


def test_conditions_leave_no_choice_of_interval_and_settle_the_sign_in_a_logarithm(page):
    text = key(page, "equations: y'' + y = sec(x), conditions: [y(pi) = 0, y'(pi) = 0]")
    assert "We work on the interval π/2<x<3π/2, where the argument of each logarithm is positive" in text
    assert "No condition fixes" not in text


def test_a_problem_set_says_once_that_intervals_are_not_graded(page):
    limited = ["equations: x*y' + y = 1", "equations: y' = y^2, conditions: y(0) = 1", "equations: x^2*y'' = 2y"]
    assert key(page, *limited, "equations: y'' = y").count("not graded") == 1


def test_the_slip_in_a_bernoulli_substitution_is_named_for_its_cause(page):
    assert "A factor lost in the chain rule." in key(page, "equations: y' + y = x*y^3")


@pytest.mark.parametrize(
    ("equation", "wrong"),
    [("y'' + x*y' + y = 0", "=1+x2/2+x4/8+x6/48+⋯"), ("y'' + x*y = 0", "=1+x3/6+x6/180+x9/12960+⋯")],
)
def test_a_wrong_series_has_as_many_terms_as_were_asked_for(page, equation, wrong):
    assert wrong in key(page, f"equations: {equation}, method: series, terms: 4").replace(" ", "")


def test_the_error_function_is_defined_in_the_box_that_first_uses_it(page):
    text = key(page, "equations: y' - 2x*y = 1")
    assert text.index("is the error function") < text.index("The equation is linear")
    assert text.index("is not elementary") < text.index("On the right we need")
