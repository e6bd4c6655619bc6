"""What a key says of a quantity's rate, how it prints long numbers, and how integrals of several runs are marked."""

import pytest
from support import visible

from report_builder.document.templating.long_numbers import Shortened
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.own_names import parse_in
from report_builder.project.model_reader import read_model
from report_builder.project.schema import ModelSection, Time

DRUG = """
tasks:
  a: {kind: simulate, equations: {G: -2G, B: 2G - k B}, parameters: {k: 0.3}, quantities: {Q: G + B},
      starts: [[100, 0]], span: [0, 4], plot: [Q], %s}
"""
SPRING = """
tasks:
  a: {kind: simulate, equations: "y'' + c y' + y = 0", parameters: {c: 0.709386040558737},
      quantities: {E: y'^2/2 + y^2/2}, starts: [[1, 0]], span: [0, 4], plot: [E]}
"""


@pytest.fixture
def key(page):
    return lambda text: visible(page(text, edition="key"))


@pytest.fixture(scope="module")
def model():
    return read_model("m", ModelSection(equations=["x' = y", "y' = x"]), Time()).model


def test_a_rate_of_both_signs_is_not_claimed_of_the_runs(key):
    text = key(DRUG % "vary: {k: [0.3, 2]}")
    assert "Judging by all states, not by one solution alone" in text
    assert "For each given value of k, dQ/dt=−kB along solutions, and whether Q rises or falls depends on the" in text
    assert "from one solution alone earns the points for the rate, but not those for the conclusion" in text


def test_populations_settle_the_sign_and_need_no_note(key):
    text = key(DRUG % "populations: true")
    assert "Judging by all states with no variable negative" in text
    assert "so Q never rises while no variable is negative" in text
    assert "One solution or all states" not in text


def test_a_long_parameter_gives_a_rounded_rate(key):
    text = key(SPRING)
    assert "≈−0.709386(y′)" in text
    assert "this is about −0.709386(y′)" in text
    assert "000000" not in text


@pytest.mark.parametrize(
    ("long", "short", "is_rounded"),
    [
        ("123456789 x/(1000000000 y)", "0.123457 x/y", True),
        ("x (1000000000 - 123456789 y)/1000000000", "x (1 - 0.123457 y)", True),
        ("(1000000000 x - 123456789)^2/1000000000000000000", "(x - 0.123457)^2", True),
        ("sin(123456789 x/1000000000)", "sin(0.123457 x)", True),
        ("12345 x/100000000", "0.00012345 x", False),
        ("2 x/3", "2 x/3", False),
    ],
)
def test_long_numbers_become_decimals(model, long, short, is_rounded):
    found = Shortened(parse_in(model, long))
    assert formula_text(found.node) == formula_text(parse_in(model, short))
    assert found.is_rounded == is_rounded
