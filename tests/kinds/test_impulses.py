"""Solutions that an impulse makes jump, against formulas worked by hand."""

import os
import re
import subprocess
import sys
from math import cos, exp, pi, sin

import pytest
from support import program, visible

import report_builder as rb

KICKED = """\
tasks:
  spring:
    kind: simulate
    equations: y'' + y = delta(t) + 2delta(t - pi) + delta(t - 5)
    conditions: y(0) = y'(0) = 0
    span: [0, 5]
"""
# sin(t) - 2 sin(t) after the second impulse. The third acts after the span.
KICKED_FINAL = [-sin(5), -cos(5)]


def run_of(computed, keys):
    return computed(f"tasks:\n  a: {{kind: simulate, {keys}}}")["a"]["runs"][0]


def test_an_impulse_acts_just_after_its_time(computed):
    (run,) = computed(KICKED)["spring"]["runs"]
    assert list(run["final"].values()) == pytest.approx(KICKED_FINAL)
    assert run["lowest"]["y'"] == pytest.approx({"time": pi, "value": -1})


def test_a_jump_gives_the_peak_and_passes_a_level(computed):
    run = run_of(computed, "equations: x' + 2x = 3delta(t - 1), starts: [1], span: [0, 3], reach: {x: 2}")
    assert run["highest"]["x"] == pytest.approx({"time": 1, "value": 3 + exp(-2)})
    assert run["reached"] == {"x": 1}


@pytest.mark.parametrize(("time", "limit"), [(1, {"y": 2}), (-1, {"y": 0}), (5, {"y": 2})])
def test_the_limit_is_that_after_the_last_impulse(computed, time, limit):
    equation = f"y' = y(1 - y)(y - 2) + delta(t - ({time}))"
    assert run_of(computed, f"equations: {equation}, starts: [0.5], span: [0, 3]")["limit"] == limit


def test_an_impulse_can_start_a_limit_cycle(computed):
    run = run_of(computed, "equations: y'' - (1 - y^2)y' + y = delta(t - 1), starts: [[0, 0]], span: [0, 40]")
    assert run["period"] == pytest.approx(6.66328686)


def test_an_impulse_can_wipe_out_a_population(computed):
    run = run_of(computed, "equations: y' = y - 5delta(t - 1), populations: true, starts: [1], span: [0, 3]")
    assert run["extinction"]["time"] == 1
    assert run["highest"]["y"]["value"] == pytest.approx(exp(1))


@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_jump_too(folder, suffix):
    root = folder(KICKED)
    rb.build(rb.load(root), root / "out", formats=["html"])
    call = [sys.executable, "task_spring.py"]
    if suffix == "m":
        call = [program("octave"), "--no-gui", "--quiet", "--norc", "--eval"]
        call.append("set(0, 'defaultfigurevisible', 'off'); task_spring")
    environment = os.environ | {"MPLBACKEND": "agg"}
    done = subprocess.run(call, cwd=root / "out/code", env=environment, capture_output=True, text=True, check=True)
    printed = re.search("final state:(.*)", done.stdout)[1].split()
    assert list(map(float, printed)) == pytest.approx(KICKED_FINAL)


def test_a_solver_that_misses_the_impulse_gets_no_credit_for_loose_tolerances(page):
    yaml = "tasks: {a: {kind: simulate, equations: y' + y = delta(t - 1), conditions: y(0) = 1, span: [0, 2]}}"
    text = visible(page(yaml, edition="key"))
    assert f"{exp(-2) + exp(-1):.4f}" in text
    assert f"{exp(-2):.3f}" not in text
