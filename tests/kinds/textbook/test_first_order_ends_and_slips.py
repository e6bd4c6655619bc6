"""First-order equations: where an implicit solution ends, what the usual slips give, and integrals that need erf."""

import json
import math

import pytest
import sympy as sp
from scipy.integrate import quad
from scipy.optimize import brentq
from support import visible

import report_builder as rb
from report_builder.evidence.textbook.marking import marked
from report_builder.kinds.closed_form.published import published_answers
from report_builder.kinds.closed_form.settings import problem_of
from report_builder.mathematics.textbook.catalogue import work_out
from report_builder.mathematics.textbook.findings import Validity
from report_builder.mathematics.textbook.zeros import zeros_near
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import number

FOLIUM = "(x^2 - y) dx + (y^2 - x) dy = 0"


def project(equation, *conditions):
    return json.dumps(
        {"time": "x", "tasks": {"a": {"kind": "closed_form", "equations": equation, "conditions": conditions}}}
    )


@pytest.fixture
def problem(folder):
    return lambda *given: problem_of(rb.load(folder(project(*given))).tasks["a"])


@pytest.fixture
def worked(problem):
    def checked(*given):
        posed = problem(*given)
        found = work_out(posed)
        assert all(marked(posed, found))
        return found

    return checked


@pytest.fixture
def key(page):
    return lambda *given: visible(page(project(*given), edition="key"))


def fold_of_sine_curve():
    """2x^3 + x^2 y + sin y = 16 is upright where cos y = -x^2, which it first meets just below y = 5 pi."""

    def gap(y):
        x = math.sqrt(-math.cos(y))
        return 2 * x**3 + x**2 * y + math.sin(y) - 16

    return math.sqrt(-math.cos(brentq(gap, 4.6 * math.pi, 5 * math.pi)))


@pytest.mark.long
@pytest.mark.parametrize(
    ("equation", "condition", "interval"),
    [
        # The loop of the folium runs from its node to the vertical tangent at y^2 = x.
        (FOLIUM, "y(4/3) = 2/3", [0, 4 ** (1 / 3)]),
        # y^3 + xy = 2 has just one positive root for every x.
        ("y dx + (x + 3y^2) dy = 0", "y(1) = 1", [None, None]),
        ("(2x y + 6x^2) dx + (x^2 + cos(y)) dy = 0", "y(2) = 0", [fold_of_sine_curve(), None]),
        # The spiral r = e^theta is upright at theta = pi/4, and atan(y/x) has no value at x = 0.
        ("y' = (x + y)/(x - y)", "y(1) = 0", [0, math.exp(math.pi / 4) / math.sqrt(2)]),
        ("y' = x y/(x^2 + y^2)", "y(1) = 1", [None, None]),
        # x = 2e^(y - 1) - y - 1 is least at y = 1 - ln 2.
        ("y' = 1/(x + y)", "y(0) = 1", [math.log(2) - 1, None]),
        # v/2 + sin(2v)/4 = x, until the tangent's pole at v = pi/2.
        ("y' = tan(x + y)^2", "y(0) = 0", [-math.pi / 4, math.pi / 4]),
    ],
)
def test_an_implicit_solution_has_its_interval(worked, equation, condition, interval):
    found = published_answers(worked(equation, condition))
    assert found["implicit"]
    assert found["interval"] == [None if end is None else pytest.approx(end, abs=1e-12) for end in interval]


@pytest.mark.parametrize(("low", "high"), [(0, None), (0, 1.5), (0, 1.7), (0.1, 4 ** (1 / 3)), (0, 1.58729999999999)])
def test_a_wrong_interval_of_a_curve_fails_its_check(problem, low, high):
    posed = problem(FOLIUM, "y(4/3) = 2/3")
    found = work_out(posed)
    validity = Validity(low=number(low), high=high and number(high))
    wrong = found.particulars[0].model_copy(update={"validity": validity})
    assert not marked(posed, found.model_copy(update={"particulars": [wrong]})).answers


def test_an_end_that_is_not_established_is_called_undetermined(worked, key):
    given = ("(exp(x) sin(y) - 2y sin(x)) dx + (exp(x) cos(y) + 2cos(x)) dy = 0", "y(0) = 1")
    assert published_answers(worked(*given))["interval"] is None
    assert "how far it goes to the right is undetermined." in key(*given)


@pytest.mark.long
@pytest.mark.parametrize(
    ("given", "slips"),
    [
        (["y' = 10x + 70", "y(0) = 10"], {"lost_constant": "y - (5*x**2 + 70*x)"}),
        (["y' = 2x y", "y(0) = 3"], {"late_constant": "y - exp(x**2) - 2", "uninverted": "y - sqrt(2*x**2 + 9)"}),
        (["x y' = y^2", "y(1) = 1"], {"as_logarithm": "y - sqrt(x)"}),
        (["y' + y = x", "y(0) = 1"], {"wrong_sign": "y - (2*exp(x) - x - 1)", "undivided": "y - (x + 1)"}),
        (["y' + y = x", "y(0) - y(1) = 0"], {"wrong_sign": "y - (exp(x)/(E - 1) - x - 1)"}),
        (["y' + y = 2x y^2", "y(0) = 1"], {"dropped_power": "y - 1/(3*exp(-x) + 2*x - 2)"}),
        (["y dx + (x + 3y^2) dy = 0", "y(1) = 1"], {"no_function": "x*y - 1", "counted_twice": "y**3 + 2*x*y - 3"}),
        (["y' = (x + y)^2", "y(0) = 1"], {"chain_rule": "y - (1/(1 - x) - x)"}),
        (["y' = y/x + x/y", "y(1) = 2"], {"product_rule": "y - x*sqrt(5*x**2 - 1)"}),
    ],
)
def test_the_usual_slips_are_carried_through_to_the_condition(worked, given, slips):
    found = {
        slip.name: f"{formula_text(slip.result.left)} - ({formula_text(slip.result.right)})"
        for slip in worked(*given).write_up.slips
    }
    assert not any("C1" in text for text in found.values())
    for name, expected in slips.items():
        gap = sp.sympify(found[name]) - sp.sympify(expected)
        assert float(gap.subs({"x": 0.73, "y": 1.9})) == pytest.approx(0, abs=1e-12), name


def test_a_slip_that_gives_the_right_answer_is_left_out(worked):
    # Adding the constant last gives e^x + 0, and so does leaving it out.
    assert [slip.name for slip in worked("y' = y", "y(0) = 1").write_up.slips] == ["uninverted"]


def test_a_fractional_power_holds_where_the_new_unknown_is_positive(worked):
    assert published_answers(worked("x y' + 6y = 3x y^(4/3)"))["where"] == "0 < C1*x^2 + x"


def test_the_general_solution_is_given_on_the_branch_of_the_condition(worked):
    assert published_answers(worked("y' = -x/y", "y(4) = -3"))["general"] == {"y": "-sqrt(C1 - x^2)"}


def test_a_product_is_separated_although_it_is_linear(worked):
    assert worked("y' = (y + 1)/((x - 1)(x - 3))").method == "separation"


def test_the_parabolic_mirror(worked):
    found = published_answers(worked("y y' + x = sqrt(x^2 + y^2)"))
    assert (found["general"], found["implicit"]) == ({"y": "sqrt(C1^2 + 2*C1*x)"}, "sqrt(x^2 + y^2) - x = C1")
    assert published_answers(worked("y y' + x = sqrt(x^2 + y^2)", "y(3) = 4"))["interval"] == [-1, None]


@pytest.mark.parametrize(
    ("equation", "exponent", "forcing"),
    [
        ("y' = exp(-x^2)", lambda s: 0, lambda s: math.exp(-s * s)),
        ("y' + 2x y = 1", lambda s: s * s, lambda s: 1),
        ("y' - (2x + 1) y = x^2", lambda s: -s * s - s, lambda s: s * s),
    ],
)
def test_an_error_function_gives_the_definite_integral(worked, equation, exponent, forcing):
    formula = worked(equation, "y(0) = 0").particulars[0].formulas["y"]
    expected, _ = quad(lambda s: math.exp(exponent(s) - exponent(1.3)) * forcing(s), 0, 1.3)
    assert evaluate(formula, {"x": 1.3}) == pytest.approx(expected)


def test_the_key_defines_the_error_function(key):
    assert "is the imaginary error function" in key("y' + 2x y = 1")


def test_every_root_of_a_polynomial_is_found_however_near_or_far():
    x = sp.Symbol("x", real=True)
    close_pair_far_out = sp.expand((x - 10**7) ** 2 * (x + 1) - 3)
    zeros = sorted(map(float, zeros_near(close_pair_far_out, x, sp.S.Zero)))
    offset = math.sqrt(3 / (10**7 + 1))
    assert zeros == pytest.approx([-1, 10**7 - offset, 10**7 + offset], abs=1e-7)
