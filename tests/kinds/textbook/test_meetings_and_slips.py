"""Meetings with lost solutions, and slips whose wording must fit their result."""

import pytest
from support import visible


@pytest.fixture
def key(page):
    return lambda task: visible(page(f"tasks:\n  a: {{kind: closed_form, {task}}}", edition="key"))


def problem(equation, condition):
    return f'time: x, equations: "{equation}", conditions: ["{condition}"]'


@pytest.mark.parametrize(
    ("equation", "condition", "places", "lost", "forks"),
    [
        # x^4/16, x^4/16 + 1 and (1 - cos x)^2/4 only touch.
        ("y' = x*sqrt(y)", "y(2) = 1", "x=0", "y=0", True),
        ("y' = x*sqrt(y - 1)", "y(-2) = 2", "x=0", "y=1", True),
        ("y' = sin(x)*sqrt(y)", "y(pi) = 1", "x=0 and x=2π", "y=0", True),
        # (1 - x^2/4)^2 and 2 sqrt(y) (1 + y/3) = x + 8/3 end there.
        ("y' = -x*sqrt(y)", "y(0) = 1", "x=−2 and x=2", "y=0", False),
        ("y' = sqrt(y)/(1 + y)", "y(0) = 1", "x=−8/3", "y=0", False),
    ],
)
def test_a_meeting_with_a_lost_solution_is_told_and_accepted(key, equation, condition, places, lost, forks):
    text = key(problem(equation, condition))
    assert f"At {places} the solution meets {lost}, which was lost by dividing" in text
    assert f"Accept an answer that follows {lost} on the side of {places} away from the start." in text
    assert "- The interval" not in text
    assert ("is not unique" in text) == forks


@pytest.mark.parametrize("equation", ["y' = x*sqrt(y)", "y' = y^2", "y' = -sqrt(y)"])
def test_none_is_told_if_there_is_none_or_the_answer_has_it(key, equation):
    text = key(problem(equation, "y(0) = 1"))
    assert "Applies the initial condition" in text
    assert "lost by dividing" not in text
    assert "Along a lost solution" not in text


def test_a_bernoulli_substitution_that_is_not_undone_still_meets_the_condition(key):
    # y = C x - x^2 with y(1) = 1/2 has C = 3/2.
    assert "for 1/y gives y=3x/2−x2." in key(problem("x*y' + y = x^2*y^2", "y(1) = 1/2"))


@pytest.mark.parametrize(
    ("method", "cause"),
    [
        ("variation_of_parameters", "Taking it with the wrong sign in the equation for the parameters"),
        ("undetermined_coefficients", "Moving it across without changing its sign"),
    ],
)
def test_the_sign_of_a_forcing_is_lost_in_a_step_of_the_method(key, method, cause):
    text = key(f"""equations: ["x' = -3x + y + 3t", "y' = 2x - 4y"], method: {method}""")
    assert f"The sign of the forcing. {cause} gives" in text
