"""Rubrics and notes that name what a grader is to look for, and say nothing that the working does not do."""

import json
import re

import pytest
from support import visible


@pytest.fixture
def key(page):
    def text(equations, *conditions, **settings):
        task = {"kind": "closed_form", "equations": equations, "time": "x", "conditions": conditions} | settings
        return visible(page(json.dumps({"tasks": {"a": task}}), edition="key"))

    return text


@pytest.mark.parametrize(("equation", "is_moved"), [("y'' + y = x", 0), ("y'' = x - y", 0), ("y'' + y - x = 0", 1)])
def test_only_a_forcing_on_the_left_is_moved_across(key, equation, is_moved):
    text = key(equation)
    assert ("Moving it across without changing its sign gives yp=−x" in text) == is_moved
    assert ("coefficients with the sign reversed gives yp=−x" in text) != is_moved


@pytest.mark.parametrize(
    ("equation", "conditions", "is_limit"),
    [
        ("x^2 y'' - 2x y' + 2y = 0", ["y(0) = 0", "y(1) = 2"], True),
        ("x^2 y'' - 2y = 0", ["y(0) = 0", "y(1) = 2"], True),
        ("x y' = y + x^2", ["y(0) = 0"], True),
        ("x^2 y'' - 2x y' + 2y = 0", ["y(2) = 0", "y(1) = 2"], False),
    ],
)
def test_a_condition_at_an_end_of_the_interval_is_a_limit(key, equation, conditions, is_limit):
    text = key(equation, *conditions)
    assert ("A condition at x=0 is met as a limit." in text) == is_limit
    assert ("singular at x=0, so a condition there is read as a limit" in text) == is_limit


@pytest.mark.parametrize(
    ("equation", "phrase"),
    [
        ("y' = y^2", "Includes the solution y=0, separately or in the general formula."),
        ("y' = cos(y)^2", "Includes the solutions y=π/2+nπ (for any integer n), separately"),
        ("y'' - 6y' + 9y = exp(3x)", "with the extra factor x2."),
        ("y''' - y'' = 1 + exp(x)", "with the extra factors x and x2."),
        ("x y' + y = x^2 y^2", "Multiplying by μ makes"),
        (["u' = 2u - 5v + csc(x)", "v' = u - 2v + sec(x)"], "2ln(sin(x))"),
    ],
)
def test_the_key_names_the_thing_itself(key, equation, phrase):
    assert phrase in key(equation)


def test_zero_is_no_second_solution(key):
    assert "Any nonzero multiple of" in key("(x - 1) y'' - x y' + y = 0", known="exp(x)")


def test_two_meetings_share_a_sentence_and_a_note(key):
    text = key("x y' = y + sqrt(x^2 - y^2)", "y(1) = 0")
    assert "At x=e−π/2 the solution meets y=−x, and at x=eπ/2 it meets y=x. Both were lost" in text
    assert "y=−x on the side of x=e−π/2 away from the start, or y=x on the side of x=eπ/2 away from the start." in text
    assert text.count("Along a lost solution") == 1


@pytest.mark.parametrize("forcing", ["heaviside(x - 1)", "delta(x - 1)", "exp(x)", "0"])
def test_a_transform_is_graded_in_half_points(key, forcing):
    text = key(f"y'' + 3y' + 2y = {forcing}", "y(0) = 1", "y'(0) = 0", method="laplace")
    points = [float(each) for each in re.findall(r"\[([\d.]+)\]", text.partition("Rubric.")[2])]
    assert sum(points) == 10
    assert all((2 * each).is_integer() for each in points)
