import pytest
from support import model

from report_builder.model import form
from report_builder.model.expressions.parser import parse


@pytest.mark.parametrize(
    ("rate", "law", "growth_rate", "capacity"),
    [
        ("2x - x*y", "grows", 2, None),
        ("x*(y - 1/4)", "decays", -0.25, None),
        ("x*y", "constant", 0, None),
        ("2x*(1 - x/8) - x*y/(1 + x)", "logistic", 2, 8),
        ("(6x - x^2)/3", "logistic", 2, 6),
        ("2x - k*x^2", "grows", 2, None),
        ("0.1x + 0.2x - 0.3x", "constant", 0, None),
        ("2x + x^2", "other", None, None),
        ("-2x - x^2", "other", None, None),
        ("2x - 1", "other", None, None),
        ("x*(1 - x)*(x - 1/2)", "other", None, None),
        ("x*ln(8/x)", "other", None, None),
        ("x*(2 + sin(t))", "other", None, None),
        ("x*y/y", "other", None, None),
        ("if(x < 1, x, 0)", "other", None, None),
        ("((1 + x + t)^12)^8", "other", None, None),
    ],
)
def test_the_growth_of_one_species_alone(rate, law, growth_rate, capacity):
    found = form.growth_alone(model(f"x: {rate}; y: -y", k=0), "x")
    assert (found.law, found.rate, found.capacity) == (law, growth_rate, capacity)


@pytest.mark.parametrize(
    ("equations", "eats"),
    [
        ("x: x - x*y; y: y*(2x - 1)", True),
        ("x: x*(1 - x - y); y: y*(x - 1)", True),
        ("x: x + x*y; y: y*(x - 1)", False),
        ("x: x - x*y; y: y*(1 - x)", False),
        ("x: x - k*x*y; y: y*(x - 1)", False),
        ("x: x - x*y/(1 + x); y: y*(x - 1)", False),
        ("x: x - x*y - y; y: y*(x - 1)", False),
    ],
)
def test_who_eats_whom(equations, eats):
    assert form.eats(model(equations, k=0), "y", "x") == eats


@pytest.mark.parametrize(
    ("formula", "same"),
    [
        ("r*x - r*x^2/L - x/(1 + x)", True),
        ("r*x*(L - x)/L + 1/(1 + x) - 1", True),
        ("x*(1 - x/L) - x/(1 + x)", False),
        ("r*x*(1 - x/L)", False),
    ],
)
def test_a_rate_is_recognised_however_it_is_written_but_not_by_its_values(formula, same):
    logistic = model("x: r*(1 - x/L)*x - x/(1 + x)", r=1, L=2)
    assert form.has_rate(logistic, "x", parse(formula, ["r", "L"], variables=["x"])) == same


@pytest.mark.parametrize(
    ("term", "positive"),
    [("p", True), ("p*x^2/(1 + x^2)", True), ("-p*x", False), ("x - p", False), ("k*x", False), ("sin(x)", False)],
)
def test_a_term_is_positive_only_if_that_is_certain(term, positive):
    system = model(f"x: {term}", p=2, k=0)
    assert form.is_positive(system, system.rates[0]) == positive


def test_a_smaller_model_is_what_is_left_of_a_larger_one():
    whole = model("x: a*x - x*y; y: -y", a=2)
    assert form.share_rate(whole, model("x: 2x"), "x")
    assert not form.share_rate(whole, model("x: a*x", a=3), "x")
    assert not form.share_rate(whole, model("x: 2x; y: -y"), "x")
