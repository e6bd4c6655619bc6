"""The rate of a quantity along solutions, and the verdict on it."""

import pytest

from report_builder.kinds.shared.quantities.solve import rates_of
from report_builder.kinds.shared.quantities.verify import verify_rates
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.own_names import parse_in
from report_builder.pipeline.cache import Cache
from report_builder.project.model_reader import read_model
from report_builder.project.schema import ModelSection, Time

ENERGY = "y'^2/2 + 2y^2"
SIR = "S' = -b S I; I' = b S I - c I"
CASES = [
    ("y'' + c y' + 4y = 0", ENERGY, "-c y'^2", "falling"),
    ("y'' - c y' + 4y = 0", ENERGY, "c y'^2", "rising"),
    ("y'' + 4y = 0", ENERGY, "0", "conserved"),
    ("y'' + (c - 1) y' + 4y = 0", ENERGY, "(1 - c) y'^2", "conserved"),
    ("y'' + (c - b) y' + 4y = 0", ENERGY, "(b - c) y'^2", "rising"),
    ("y'' + c y' + 4y = cos(t)", ENERGY, "y' cos(t) - c y'^2", "neither"),
    ("y'' + (2 + sin(t)) y' + 4y = 0", ENERGY, "-(2 + sin(t)) y'^2", "falling"),
    ("y'' + t y' + 4y = 0", ENERGY, "-t y'^2", "falling"),
    ("y'' + c (y^2 - 1) y' + 4y = 0", ENERGY, "c (1 - y^2) y'^2", "neither"),
    ("y'' + c abs(y') y' + 4y = 0", ENERGY, "-c abs(y')^3", "falling"),
    ("y'' + c sign(y') + 4y = 0", ENERGY, "-c abs(y')", "falling"),
    ("y'' + tanh(y') + 4y = 0", ENERGY, "-y' tanh(y')", "falling"),
    ("y'' + c y' + b sin(y) = 0", "y'^2/2 + b (1 - cos(y))", "-c y'^2", "falling"),
    ("y'' + 4y = delta(t - 1)", ENERGY, "0", "conserved"),
    ("x' = -x + y; y' = -y", "x^2 + y^2", "-2x^2 + 2x y - 2y^2", "falling"),
    ("x' = -x + 2.001y; y' = -y", "x^2 + y^2", "-2x^2 + 4.002x y - 2y^2", "neither"),
    (SIR, "9 - S - I", "c I", "rising"),
    (SIR, "S + I - c ln(S)/b", "0", "conserved"),
    (SIR, "b S I", "b S I (b S - b I - c)", "neither"),
    ("x' = x (2 - x - y); y' = y (x - 1)", "x - ln(x) + y - ln(y)", "-(x - 1)^2", "falling"),
    ("x' = -c x", "x exp(c t)", "0", "conserved"),
    ("x' = -1", "exp(exp(x))", "-exp(x) exp(exp(x))", "falling"),
    ("x' = 1", "floor(x)", "0", "undetermined"),
    ("x' = -x", "abs(x)", "-abs(x)", "falling"),
    ("x' = sqrt(x)", "x^2", "2 x sqrt(x)", "rising"),
    ("x' = exp(x) - x", "x", "exp(x) - x", "undetermined"),
]


def solved(equations, formula):
    section = ModelSection(equations=equations.split("; "), parameters={"b": "3", "c": "1"}, quantities={"Q": formula})
    model = read_model("m", section, Time()).model
    [found] = rates_of(model, ["Q", model.variables[0]], Cache().memo)
    return model, found


@pytest.mark.long
@pytest.mark.parametrize(("equations", "formula", "rate", "verdict"), CASES)
def test_the_rate_is_derived_in_symbols_and_judged(equations, formula, rate, verdict):
    model, found = solved(equations, formula)
    point = dict(zip(model.variables, (0.7, -1.9), strict=False)) | {"t": 0.3, "b": 1.7, "c": 2.3}
    assert evaluate(found.derivation.rate, point) == pytest.approx(evaluate(parse_in(model, rate), point))
    assert found.verdict == verdict
    assert found.between_impulses == ("delta" in equations)
    assert [check.passed for check in verify_rates(model, ["Q"], [found])] == [True]


def test_the_chain_rule_is_shown_before_the_equation_is_used():
    model, found = solved("b y'' + c y' + 4y = 0", "b y'^2/2 + 2y^2")
    assert model.tex(found.derivation.terms) == "b y' y'' + 4 y y'"
    assert model.tex(found.derivation.rate) == "-c (y')^{2}"


def test_a_rate_that_holds_only_for_these_values_fails_its_check():
    model, found = solved("y'' + c y' + 4y = 0", ENERGY)
    wrong = found.derivation.model_copy(update={"rate": parse_in(model, "-y'^2")})
    assert not verify_rates(model, ["Q"], [found.model_copy(update={"derivation": wrong})])[0].passed


def test_one_witness_does_not_make_a_quantity_falling():
    model, found = solved("y'' + c (y^2 - 1) y' + 4y = 0", ENERGY)
    wrong = found.model_copy(update={"verdict": "falling", "rises": None})
    assert not verify_rates(model, ["Q"], [wrong])[0].passed
