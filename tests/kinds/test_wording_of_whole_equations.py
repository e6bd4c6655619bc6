"""A key speaks of an equation as it was typed: of y and y', and of time only if the variable is t."""

import re
from math import exp

import pytest
from support import visible

import report_builder as rb
from report_builder.core.errors import InputError
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.parser import parse

IN_X = """\
time: x
models:
  spring: {equations: "y'' + y' + 4y = 0"}
  free: {equations: "y'' + y = 0"}
  linear: {equations: "x*y' + y = ln|x|"}
tasks:
  run: {kind: simulate, model: spring, starts: [[1, 0]], span: [0, 3]}
  steps: {kind: euler, model: linear, starts: [1], span: [1, 2], steps: [0.1]}
  curves: {kind: orbits, model: free}
  lines: {kind: nullclines, model: spring, window: [-2, 2]}
"""
KICK = """\
tasks:
  a:
    kind: simulate
    equations: y' + y = 5delta(t - 1) + u(t - 2)
    starts: [1]
    span: [0, 4]
    reach: {y: 3}
    stop: true
"""


def test_a_key_in_x_speaks_of_one_equation_and_never_of_time(folder):
    root = folder(IN_X)
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
    text = visible((root / "out/key.html").read_text("utf-8"))
    assert re.findall(r"(?i)\btime\b|long run|component|the system is\b(?! linear)", text) == []
    assert text.count("As a first-order system in") == 2
    assert text.count("Solved for the derivative, the equation is") == 1
    script = (root / "out/code/task_run.py").read_text("utf-8")
    assert "y, dy = u" in script
    assert '"y\'"' in script


def test_steps_and_impulses_are_defined_and_a_level_is_jumped_past(page):
    text = visible(page(KICK, edition="key"))
    assert "The unit step" in text
    assert "The Dirac delta" in text
    assert "jumps past" in text


@pytest.mark.parametrize(
    ("equation", "start", "final"),
    [
        ("y' + y = 5delta(t - 1)", 1, 5 + exp(-1)),
        ("y' = y + 3delta(t - 1)", 0, 3),
        ("y' = 3delta(t - 1)", 0, 3),
        ("y' = 3 + 5delta(t - 2)", 0, 3),
        ("y' = -9delta(t - 1)", 4, -5),
    ],
)
def test_a_run_that_an_impulse_stops_ends_with_the_value_after_the_jump(computed, equation, start, final):
    keys = f'equations: "{equation}", starts: [{start}], span: [0, 4], reach: {{y: 3}}, stop: true'
    (run,) = computed(f"tasks:\n  a: {{kind: simulate, {keys}}}")["a"]["runs"]
    assert (run["end_time"], run["final"]["y"]) == pytest.approx((1, final))


def test_a_stop_by_an_impulse_at_the_start_is_refused(computed):
    with pytest.raises(InputError, match="at its very start"):
        computed(KICK.replace("delta(t - 1)", "delta(t)"))


def test_a_script_template_that_ignores_impulses_is_refused(folder):
    root = folder(KICK, files={"templates/code/simulate.py.jinja": "solve_ivp(f, [0, 1], [1])"})
    with pytest.raises(InputError, match="leave the impulses out"):
        rb.build(rb.load(root), root / "out", formats=["html"])


def test_bars_end_the_argument_of_a_function():
    assert parse("x ln|x - 1| + |x|", ["x"]) == parse("x*log(abs(x - 1)) + abs(x)", ["x"])
    with pytest.raises(InputError, match="unclear"):
        parse("ln|x|^2", ["x"])


def test_a_factor_stands_clear_of_a_root():
    assert latex(parse("2 sqrt(7) x", ["x"])) == r"2 \sqrt{7}\, x"


def test_the_power_in_a_unit_is_raised(page):
    yaml = "tasks: {a: {kind: simulate, equations: V' = -V, variables: {V: {label: the volume, unit: cm^3}}, "
    text = visible(page(yaml + "starts: [1], span: [0, 1]}}", edition="key"))
    assert "(in cm³)" in text
    assert "cm^3" not in text
