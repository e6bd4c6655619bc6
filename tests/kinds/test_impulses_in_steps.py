"""Impulses under fixed steps."""

import re
from math import exp, pi

import pytest
from script_runs import script_numbers
from support import visible

import report_builder as rb
from report_builder.mathematics.solutions import fixed_step

DOSED = """
tasks:
  dosed:
    kind: euler
    equations: y' = -y + 2*delta(t - 0.5) + delta(t - 1.2) + 7*delta(t - 2)
    starts: [1]
    span: [0, 2]
    steps: [0.5, 0.1]
    methods: [euler, rk4]
"""
KICKED = """
  kicked:
    kind: euler
    equations: y'' + y = delta(t) + 2*delta(t - pi) - delta(t - 4) + 3*delta(t - 4.01)
    starts: [[0, 0]]
    span: [0, 2*pi]
    steps: [pi/4, pi/30]
    methods: [euler, heun]
    function: oneStep
"""


def test_steps_by_hand(computed):
    run = computed(DOSED)["dosed"]["runs"][0]
    # Each step halves: 1, 0.5, (0.5 + 2)/2 = 1.25, 1.25/2 + 1 = 1.625, 0.8125. The impulse at the end has not acted.
    assert run["final"] == {"y": 0.8125}
    true = [exp(-0.5), exp(-1) + 2 * exp(-0.5), exp(-1.5) + 2 * exp(-1) + exp(-0.3)]
    true.append(true[-1] * exp(-0.5))
    errors = [abs(value - exact) for value, exact in zip([0.5, 1.25, 1.625, 0.8125], true, strict=True)]
    assert run["max_error"] == pytest.approx(max(errors))


def test_a_method_keeps_its_order_where_the_grid_meets_the_impulse(computed):
    keys = "equations: y' = -y + delta(t - pi), starts: 1, span: [0, 6], steps: [pi/30, pi/60], methods: rk4"
    fine = computed(f"tasks:\n  met: {{kind: euler, {keys}}}")["met"]["runs"][1]
    assert fine["order"] == pytest.approx(4, abs=0.1)
    assert fine["final"]["y"] == pytest.approx(exp(-6) + exp(pi - 6), rel=1e-6)


def test_the_question_and_the_key_state_the_rule(page):
    assert "at the end of the step that holds it" in visible(page(DOSED, edition="handout"))
    report = " ".join(visible(page(DOSED)).split())
    assert "at the end of the step that holds it" in report
    assert "the grid misses an impulse" in report
    assert re.search(r"0\.625000\W+1\.625000", report)


def test_a_jump_on_the_wrong_side_of_a_step_is_caught(computed, monkeypatch):
    placed = fixed_step.grid_jumps
    monkeypatch.setattr(
        fixed_step, "grid_jumps", lambda *given: [jump._replace(on_grid=False) for jump in placed(*given)]
    )
    with pytest.raises(Exception, match="check"):
        computed(DOSED.replace("t - 0.5", "t - 1"))


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_step_alike(folder, suffix):
    root = folder(DOSED + KICKED)
    project = rb.load(root)
    rb.build(project, root / "out", formats=["html"])
    scripts = next((root / "out").rglob("task_dosed.py")).parent
    for name, task in rb.compute(project)["tasks"].items():
        expected = [value for run in task["runs"] for value in (*run["final"].values(), run["max_error"])]
        assert script_numbers(scripts, f"task_{name}", suffix) == pytest.approx(expected, rel=1e-6, abs=1e-8)
