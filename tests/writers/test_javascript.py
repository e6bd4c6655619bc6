"""The rates that a page computes with, against the solver's."""

import math
import re
from itertools import product

import pytest
from support import model

from report_builder.mathematics.field import Field
from report_builder.model.expressions.tokens import CALLABLE
from report_builder.project.files import TEMPLATES
from report_builder.writers.html.javascript import rates_source

OF_SEVERAL = {"mod": "mod(x, y)", "min": "min(x, y, a)", "max": "max(x, y, a)"}
OF_SEVERAL["piecewise"] = "piecewise(x < -1, y, x <= 0.5, sqrt(y), a)"
FORMULAS = [OF_SEVERAL.get(function, f"{function}(x)") for function in sorted(CALLABLE)] + [
    *("x^y", "x^(1/3)", "x^(2/3)", "x^-2", "x^a", "a^2 x", "-x^2", "(-x)^3", "2^x^2", "e^x", "e pi x", "x^(-1/2)"),
    *("x - (y - a)", "x - -y", "-a x", "x/(y a)", "x/y/a", "x/(y/a)", "a/(-x)", "1/(x^2 |y|)", "1/sqrt(x y)"),
    *("1/(x/y)", "1/(x + y)^2", "1/sign(x)", "ln(|x| y^2)", "1/(1 + exp(1000 x))", "1e-7 x + 1e21 y"),
    *("if(x < y, 1, 2)", "a*(x >= y)", "1 if 0 < x < 1 else y", "if(x > 0 and y > 0 or x < -1, x, y)"),
    *("if(x > 0 and (y > 0 or y < -1), x, y)", "if(x > 0, ln(x), 0)", "mod(x, -2)", "x heaviside(x - y)"),
]
VALUES = [-2.5, -1, -0.3, 0, 0.5, 1, 3]
POINTS = list(product(VALUES, VALUES))


@pytest.fixture(scope="module")
def in_browser(browser):
    tab = browser.new_page()
    tab.add_script_tag(content=(TEMPLATES / "sketch/functions.js").read_text("utf-8"))
    rates = "([source, points]) => points.map((point) => fieldOf(source, 1)(...point).rates)"
    yield lambda system, points: tab.evaluate(rates, [rates_source(system), [list(point) for point in points]])
    tab.close()


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_has_the_solvers_value_and_lacks_one_where_it_does(in_browser, formula):
    system = model(f"x: {formula}; y: 0", a=-1.5)
    field = Field(system)
    for point, (found, _) in zip(POINTS, in_browser(system, POINTS), strict=True):
        expected, _ = field(0, point)
        assert found == pytest.approx(expected, rel=1e-13) if math.isfinite(expected) else not math.isfinite(found)


def test_with_one_variable_the_time_runs_across_and_impulses_are_left_out(in_browser):
    assert in_browser(model("x: t - y x + 3 delta(t - 1)", y=2), [(1, 5)]) == [[1, -9]]


def test_no_name_of_the_authors_reaches_the_source():
    source = rates_source(model("alert: document*window; window: -alert/eval", document=2, eval=3))
    assert set(re.findall("[A-Za-z]+", source)) == {"x", "y"}
