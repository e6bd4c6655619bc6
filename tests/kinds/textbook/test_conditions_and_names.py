"""A key says where a formula holds, what it assumes and what its letters stand for."""

import pytest
from support import visible

SIGN = ", since a factor's sign does not matter."


@pytest.fixture
def key(page):
    def text(equation, more=""):
        task = f'time: x\ntasks:\n  a: {{kind: closed_form, equations: "{equation}", {more}}}'
        return visible(page(task, edition="key")).replace("’", "'")

    return text


def test_a_formula_that_comes_to_rest_keeps_its_lower_end(key):
    text = key("y' = sqrt(1 - y^2)", 'conditions: ["y(0) = 0"]')
    assert "y(x)=sin(x) for −π/2<x<π/2, and y=1 from x=π/2 on." in text


def test_an_outlasted_formula_does_not_describe_the_rest(key):
    text = key("x*y' = y + sqrt(x^2 - y^2)", 'conditions: ["y(1) = 0"]')
    assert "goes on, but outside the interval this formula no longer describes it." in text


@pytest.mark.parametrize(
    ("equation", "more", "taken"),
    [
        ("x*y' + y = x^2*y^2", "", "x>0" + SIGN),
        ("(3x*y + y^2) dx + (x^2 + x*y) dy = 0", "method: exact", "x>0" + SIGN),
        ("x*y'' + y' = x", "method: reduction_of_order", "x>0" + SIGN + " The factor is x,"),
        # The factor is sqrt(x), which has no value on the other side.
        ("2x*y' + y = x", "method: integrating_factor", "x>0."),
    ],
)
def test_a_logarithm_without_bars_has_its_condition(key, equation, more, taken):
    assert f"In the logarithm we have taken {taken}" in key(equation, more)


def test_a_positive_argument_needs_no_condition(key):
    text = key("(1 + x^2)*y' + 2x*y = 1")
    assert "an integrating factor is" in text
    assert "we have taken" not in text


@pytest.mark.parametrize(("power", "factor"), [("2", "−1"), ("(-2)", "3"), ("(1/2)", "1/2")])
def test_the_dropped_factor_is_named(key, power, factor):
    assert f"Leaving the factor {factor} out of" in key(f"y' + y = x*y^{power}")


def test_the_inverses_are_defined(key):
    text = key("y'' + y = 4delta(x - 2pi)", """conditions: ["y(0) = 1", "y'(0) = 0"]""")
    assert "Write h1 and h2 for the inverse transforms of H1 and H2." in text


def test_a_formula_in_rounded_numbers_holds_from_the_start(key):
    text = key("y' = sqrt(1 - y^2)", "starts: [0.123456789012], span: [0, 3]")
    assert "from the start until x=1.447, and y=1 from then on." in text
