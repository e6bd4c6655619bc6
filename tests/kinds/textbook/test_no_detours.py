"""The working takes no step twice, and names each step that it takes."""

import pytest
from support import visible


def key(page, equation, more=""):
    return visible(page(f'tasks: {{a: {{kind: closed_form, equations: "{equation}", {more}}}}}', edition="key"))


@pytest.mark.parametrize(
    ("forcing", "is_shifted"), [("sin(t) - heaviside(t - 2pi)*sin(t - 2pi)", True), ("sin(t)*u(t - 2pi)", False)]
)
def test_only_a_forcing_that_is_not_yet_shifted_is_rewritten(page, forcing, is_shifted):
    text = key(page, f"y' + y = {forcing}", "conditions: [y(0) = 0]")
    assert ("is already in terms of" in text) == is_shifted
    assert ("shifting theorem needs" in text) != is_shifted
    assert "In standard form" not in text


def test_a_square_is_completed_once(page):
    text = key(page, "y'' + 2y' + 2y = delta(t - pi)", "conditions: [y(0) = 1, y'(0) = 0]")
    assert text.count("Completing the square") == 1
    assert "With the square completed as before" in text


@pytest.mark.parametrize(
    ("equation", "actions"),
    [
        ("y' = (t^2 + y^2)/(t*y - t^2)", {"logarithm of a quotient", "collecting the terms without"}),
        ("y' = (t^2 + 3y^2)/(2t*y)", {"multiplying through"}),
        ("y' = (t + y)/t", set()),
    ],
)
def test_what_is_done_along_with_putting_back_is_named(page, equation, actions):
    text = key(page, equation, "method: homogeneous")
    possible = ("logarithm of a quotient", "collecting the terms without", "multiplying through")
    assert {action for action in possible if action in text} == actions
