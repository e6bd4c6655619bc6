"""Parameters whose values are known in closed form, and conditions that have none, several or a false one."""

import math
import re
from pathlib import Path

import pytest
from scipy.optimize import brentq
from support import visible

import report_builder as rb
from report_builder.kinds.runner import solve_and_check
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.cache import Cache

DOCS = Path(__file__).parents[2] / "docs"
PAYMENT = 0.05 * 750000 / (12 * (1 - math.exp(-1.5)))


def task(equations, settings, parameters="k: 77"):
    return f"""
tasks:
  a: {{kind: solve_for, equations: "{equations}", parameters: {{{parameters}}}, parameter: k, count: 7, {settings}}}
"""


def curve(formula, equals=0):
    """The measure is `formula`, in which x is the parameter too."""
    measure = f'{{f: {{value: "{formula}", at: 1}}}}'
    return task("x' = 0", f"range: [-1, 2], start: k, span: [0, 1], measure: {measure}, equals: {equals}")


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "settings", "value"),
    [
        (
            "T' = -k*(T - 20)",
            "range: [0.01, 1], start: 90, measure: {f: {value: T, at: 10}}, equals: 60",
            math.log(7 / 4) / 10,
        ),
        ("N' = -k*N", "range: [0.01, 1], start: 8, measure: {f: {first: N = 4}}, equals: 5.73", math.log(2) / 5.73),
        ("N' = k*N", "range: [0.01, 1], start: 8, measure: {f: {first: N > 16}}, equals: 3", math.log(2) / 3),
        ("y'' = -32", "range: [1, 90], start: [0, k], measure: {f: {max: y}}, equals: 36", 48),
        (
            "x' = k*x*(1 - x/8)",
            "range: [0.1, 2], start: 1, measure: {f: {value: x, at: 4}}, equals: 4",
            math.log(7) / 4,
        ),
        ("x' = -x", "range: [1, 9], start: k, measure: {f: {integral: x}}, equals: 2", 2 / (1 - math.exp(-10))),
        ("x' = 2", "range: [1, 30], start: k, measure: {f: {value: x, at: 3}}, equals: 2k", 6),
    ],
)
def test_a_parameter_is_derived_in_symbols(computed, equations, settings, value):
    found = computed(task(equations, f"span: [0, 10], {settings}"))["a"]
    assert found["value"] == pytest.approx(value, rel=1e-9)
    assert evaluate(parse(found["formula"])) == pytest.approx(value, rel=1e-13)


def test_several_solutions_are_all_listed(computed):
    settings = "range: [1, 7], start: [1, 0], span: [0, 5], measure: {end: {value: y, at: 5}}, equals: 0"
    found = computed(task("y'' + k*y = 0", settings))["a"]
    assert found["values"] == pytest.approx([(odd * math.pi / 10) ** 2 for odd in (5, 7)], rel=1e-9)
    assert (found["value"], found["unanswered"]) == (None, [])


def test_a_rate_with_no_formula_is_found_although_the_population_would_die_out(computed):
    settings = "populations: true, range: [0.01, 0.1], start: 750000, span: [0, 30], measure: {f: {value: A, at: 30}}"
    found = computed(task("A' = k*A - 48000", f"{settings}, equals: 0"))["a"]
    assert found["value"] == pytest.approx(brentq(lambda r: 750 * r - 48 * (1 - math.exp(-30 * r)), 0.01, 0.1), 1e-9)
    assert found["formula"] is None


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("(x - 0.3)^2", [0.3]),
        ("(x - 0.5)^2", [0.5]),
        ("abs(x - 0.3)", [0.3]),
        ("(x - 0.3)*(x - 0.31)", [0.3, 0.31]),
        ("(x - 0.5)*(x - 0.6)", [0.5, 0.6]),
        ("x", [0]),
        ("x - 2", [2]),
        ("sqrt(k - 0.2) - 0.1", [0.21]),
        ("(x - 0.3)^2 + 0.0001", []),
        ("1/(k - 0.3)", []),
        ("1/(k - 0.25)", []),
        ("if(k < 0.3, -1, 1)", []),
        ("exp(-20x)", []),
    ],
)
def test_every_true_solution_and_no_false_one(computed, formula, values):
    found = computed(curve(formula))["a"]
    assert found["values"] == pytest.approx(values, abs=1e-7)
    assert bool(found["unanswered"]) == (not values)


def test_a_time_that_is_the_end_of_the_span_is_found(computed):
    settings = "range: [1, 9], start: 100, span: [0, 30], measure: {f: {first: A = 0}}, equals: 30"
    assert computed(task("A' = -k", settings))["a"]["value"] == pytest.approx(10 / 3, rel=1e-6)


@pytest.mark.parametrize(
    ("yaml", "words"),
    [
        (curve("(x - 0.3)^2"), "touches the required value without crossing"),
        (curve("1/(k - 0.3)"), "by a jump, a pole or a gap"),
        (curve("x^2", -1), "does not rule out"),
        (curve("min(k, 1)", 1), "singles out no one value"),
        (
            task(
                "x' = -k",
                "populations: true, range: [1, 5], start: 1, span: [0, 1], "
                "measure: {f: {value: x, at: 1}}, equals: -1.2",
            ),
            "so that does not count",
        ),
    ],
    ids=["touching", "pole", "none", "stretch", "past zero"],
)
def test_what_the_key_says(page, yaml, words):
    assert words in visible(page(yaml, edition="key"))


def test_a_quiz_asks_for_the_value_and_what_follows_from_it():
    loan = rb.load(Path(__file__).parent / "samples/solve_for").tasks["loan"]
    answers = solve_and_check(loan, Cache().memo).answers(loan)
    assert [answer.value for answer in answers] == pytest.approx([PAYMENT, 360 * PAYMENT - 750000], rel=1e-9)
    assert all("A(0) = 750" in answer.ask and "4022" not in answer.ask for answer in answers)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("measure: {f: {max: x}, g: {min: x}}, equals: 1", "does not say which"),
        ("measure: {f: {max: x}}, equals: {g: 1}", "no measure 'g'"),
        ("measure: {f: {max: x}}, equals: x", "changes along the solution"),
        ("measure: {f: {value: x, at: k}}, equals: 1", "outside the span"),
    ],
)
def test_bad_settings_are_refused(folder, settings, cause):
    with pytest.raises(rb.InputError, match=cause):
        rb.load(folder(task("x' = k", f"range: [0, 2], start: 0, span: [0, 1], {settings}")))


def block(name, language):
    return re.search(rf"^```{language}\n(.*?)^```", (DOCS / name).read_text("utf-8"), re.DOTALL | re.MULTILINE)[1]


@pytest.mark.long
def test_the_loan_builds_as_printed(page):
    text = visible(page(block("loan.md", "yaml"), block("loan.md", "markdown")))
    for words in ("$4,022.55 a month", "comes to $698,119.03", "after 31 years", "after 30.41 years"):
        assert words in text
    handout = visible(page(block("loan.md", "yaml"), edition="handout"))
    assert "found above" in handout
    assert "4022" not in handout


@pytest.mark.long
def test_the_guide_to_sweeps_builds_as_printed(computed):
    found = computed(block("sweeps.md", "yaml"))
    assert found["curve"]["highest"]["size"]["at"] == pytest.approx(math.sqrt(11.5), rel=1e-7)
    assert found["cooling"]["value"] == pytest.approx(math.log(7 / 4) / 10, rel=1e-9)
