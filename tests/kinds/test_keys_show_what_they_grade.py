"""Fields that resolve their forcing, fair tolerances, and the working and notes for unusual equilibria."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.direction_field.resolution import Resolution
from report_builder.kinds.equilibria.limit_rests import limit_rests

SEASONAL = "P: P*(1 - P) - 0.24*(1 + sin(2*pi*t))"


@pytest.fixture
def key(page):
    return lambda *parts, **values: visible(page(yaml_for(*parts, **values), edition="key"))


@pytest.fixture
def model(folder):
    return lambda equation: rb.load(folder(yaml_for(equation, "classify"))).tasks["a"].model


@pytest.mark.parametrize(
    "rate", ["t - y", "y/(t - 3)", "(t - y)/(t + y - 4)", "u(t - 2) - y", "cos(t) - y", "t^2 + y^2"]
)
def test_slow_changes_steps_and_poles_keep_the_usual_grid(model, rate):
    assert Resolution(model(f"y: {rate}"), (0, 10), (-3, 3)).columns(24) == 24


def test_a_few_periods_get_more_columns_unless_the_author_chose(model):
    resolution = Resolution(model(SEASONAL), (0, 7), (0, 1))
    assert resolution.columns(24) in (36, 48)
    assert resolution.columns(12) is None


def test_a_close_up_holds_a_late_pulse(model):
    resolution = Resolution(model("y: 5*(u(t - 13) - u(t - 13.1)) - y"), (0, 20), (0, 1))
    assert resolution.columns(24) is None
    low, high = resolution.close_up(24)
    assert low < 13 < 13.1 < high < low + 24 * 0.1


def test_many_periods_are_drawn_in_a_close_up(key):
    text = key(SEASONAL, "direction_field, span: [0, 24], starts: [0.5]")
    assert "so the field is drawn for 0≤t≤" in text
    assert "The lower plot follows the solution over the whole interval." in text


def test_arrows_that_cannot_show_the_forcing_are_owned_up_to(key):
    text = key("y: 5*sin(20000*t) - y", "direction_field, span: [0, 10]")
    assert "too far apart" in text
    assert "One question is not answered in full" in text
    assert "run along the arrows" not in text


def test_a_small_miss_beside_an_attracting_cycle_gets_a_tolerance(key):
    text = key(SEASONAL, "simulate, starts: [0.5], span: [0, 30]")
    assert "off by no more than 0.04." in text
    assert "any final state" not in text


def test_lines_of_equilibria_are_argued_from_their_eigenvalues(key):
    text = key("S: R - 2S*I; I: 2S*I - I; R: I - R", "equilibria")
    assert text.count("It has the eigenvalue zero along the equilibria") == 2
    assert "across them are −1 and 2S−1." in text or "across them are 2S−1 and −1." in text
    assert "a1=1+2I and a2=4I" in text


def test_the_textbook_equilibrium_of_gompertz_is_accepted(key):
    assert "Accept “N=0, unstable”" in key("N: 0.3*N*ln(100/N)", "equilibria")


@pytest.mark.parametrize(
    ("rate", "verdicts"),
    [
        ("x*ln(x)", ["stable"]),
        ("x^2*ln(abs(x))", ["semi-stable"]),
        ("1/x", []),
        ("sin(x)/x", []),
        ("ln(x)", []),
        ("x*sin(1/x)", []),
    ],
)
def test_only_a_rate_that_tends_to_zero_passes_for_an_equilibrium(model, rate, verdicts):
    assert [rest.stability for rest in limit_rests(model(f"x: {rate}"), [0.0])] == verdicts
