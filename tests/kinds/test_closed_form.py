"""Closed forms: the formulas, their exact starts, and the working as it is printed."""

import pytest
from support import LOTKA_VOLTERRA, model, visible, yaml_for

import report_builder as rb
from report_builder.kinds.closed_form.solve import solve
from report_builder.mathematics.derivations.particular import derive
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tree import number
from report_builder.pipeline.cache import Cache


@pytest.fixture
def solved(folder):
    """The findings of a closed_form task."""

    def findings(equations, settings):
        task = rb.load(folder(yaml_for(equations, f"closed_form, {settings}"))).tasks["a"]
        return solve(task, Cache().memo)

    return findings


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "method", "solution"),
    [
        ("x: 2(1 - x/5)x", [1], "separable", ["5/(1 + 4e^(-2t))"]),
        ("x: -t/x", [-2], "separable", ["-sqrt(4 - t^2)"]),
        ("x: 1 + x^2", [0], "separable", ["tan(t)"]),
        ("x: 9 - x^2", [0], "separable", ["3tanh(3t)"]),
        ("x: t - x", [1], "linear", ["t - 1 + 2e^(-t)"]),
        ("x: x - t x^2", [1], "bernoulli", ["1/(t - 1 + 2e^(-t))"]),
        ("x: x + y; y: 4x + y", [2, 0], "eigenvalues", ["e^(3t) + e^(-t)", "2e^(3t) - 2e^(-t)"]),
        ("x: y; y: 4 - 4x", [2, 0], "eigenvalues", ["1 + cos(2t)", "-2sin(2t)"]),
        ("x: x + y; y: y", [0, 1], "eigenvalues", ["t e^t", "e^t"]),
    ],
)
def test_closed_forms(computed, equations, start, method, solution):
    found = computed(yaml_for(equations, f"closed_form, starts: [{start}], span: [0, 1]"))["a"]
    values = {"t": 0.7} | dict(zip(("x0", "y0"), start, strict=False))
    (branch,) = found["formulas"]
    ours = [evaluate(parse(text, values), values) for text in branch]
    theirs = [evaluate(parse(text, values), values) for text in solution]
    assert (found["method"], ours) == (method, pytest.approx(theirs))


def test_a_formula_that_divides_by_a_zero_parameter_is_not_used(computed):
    found = computed(yaml_for("A: r A - p", "closed_form, starts: [5], span: [0, 1]", r=0, p=2))["a"]
    assert evaluate(parse(found["formulas"][0][0], ["A0", "p", "t"]), {"A0": 5, "p": 2, "t": 1}) == 3


@pytest.mark.long
def test_an_integral_that_sympy_gets_wrong_is_not_used(computed):
    found = computed(yaml_for("x: 2x^2/(1 + x^2) - a", "closed_form, starts: [1], span: [0, 1]", a=0.3))["a"]
    assert found["method"] == "separable"


def test_without_a_closed_form_the_report_says_so(page):
    assert derive(model("y: t^2 + y^2"), number(0)).method == "none"
    report = page(yaml_for("y: t^2 + y^2", "closed_form, starts: [0], span: [0, 1]"))
    assert "No closed form was found" in visible(report)


@pytest.mark.parametrize(
    ("equations", "settings", "formula"),
    [
        ("y: cos(t)", "starts: [0], span: [pi, 5]", r"\sin(t)"),
        ("y: y", "starts: [1/3], span: [0, 1]", r"\frac{e^{t}}{3}"),
        ("y: y", "starts: [sqrt(2)], span: [0, 1]", r"\sqrt{2}\, e^{t}"),
        ("y: y", "starts: [0.250], span: [0, 1]", "0.25 e^{t}"),
        ("y: y", "starts: [0.333333333333], span: [0, 1]", "0.33333333 e^{t}"),
        ("x: y; y: -x", "starts: [[1, 0]], span: [pi/2, 3]", r"\sin(t)"),
    ],
)
def test_a_start_stays_as_exact_as_it_was_typed(solved, equations, settings, formula):
    (found,) = solved(equations, settings).formulas
    assert model(equations).tex(found.components[0]) == formula


def test_the_working_states_the_exact_condition(page):
    text = visible(page(yaml_for("y: cos(t)", "closed_form, starts: [1/3], span: [pi, 5]")))
    assert "The condition y(π)=1/3 gives C1=1/3." in text


def test_the_steps_of_an_integrating_factor_print_as_in_a_textbook():
    steps = derive(model("x: 1 - x + t"), number(0)).steps
    assert [step.tex for step in steps] == [
        r"\frac{dx}{dt} + x = 1 + t",
        r"\frac{d}{dt}\left(x e^{t}\right) = e^{t} + t e^{t}",
        "x e^{t} = t e^{t} + C",
        "C = x_{0}",
    ]


@pytest.mark.parametrize(
    ("equations", "kind", "steps", "expected"),
    [
        ("x: x - t x^2", "closed_form", "solution", "substitute 2; standard ; factor e^{t}; integrate ; constant ;"),
        ("x: y; y: -x", "closed_form", "solution", "matrix ; characteristic ; complex ; general ; constants ;"),
        (LOTKA_VOLTERRA, "orbits", "conserved", "eliminate ; separate ; integrate ;"),
    ],
)
def test_released_prose_still_reads_the_steps(page, equations, kind, steps, expected):
    loop = "{% for step in tasks.a." + steps + ".steps if step.verified %}"
    prose = "```\n" + loop + "{{ step.action }} {{ step.detail }}; {% endfor %}\n\n```"
    assert expected in visible(page(yaml_for(equations, kind), prose))
