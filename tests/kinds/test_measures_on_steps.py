"""Measures, chosen curves and varied parameters of fixed-step runs, from the YAML to the key and the scripts."""

import cmath
import json
import math
import os
import re
import subprocess
import sys

import pytest
from support import program, visible

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

PROJECT = """\
models:
  spring:
    equations: y'' + c*y' + 4y = 0
    parameters: {c: 1}
    quantities: {E: y'^2/2 + 2y^2}
tasks:
  run:
    kind: simulate
    starts: [[-0.6, -0.6]]
    span: [0, 10]
    plot: [y, E]
    vary: {c: [1, 4]}
    measure: {top: {max: y}, settled: {last: abs(y) = 0.2}, energy: {value: E, at: 2.05}}
  steps: {like: run, kind: euler, steps: [0.1]}
  loan:
    kind: euler
    equations: A' = 0.05A - 48000
    starts: [750000]
    span: [0, 35]
    steps: [0.5, 0.01]
    measure: {paid: {first: A = 0}, below: {first: A < 0}, interest: {integral: 0.05A, over: [0, 30]}}
  counted: {like: loan, populations: true}
  line:
    kind: euler
    equations: y' = -1
    starts: [1]
    span: [0, 2]
    steps: [0.1]
    methods: [euler, rk4]
    measure:
      zero: {first: y = 0}
      below: {first: y < 0}
      between: {duration: y > -0.5 and y <= 0.5}
      latest: {last: y >= 0}
      square: {integral: y^2}
      part: {integral: y, over: [0.05, 0.25]}
      low: {min: y, over: [0, 0.55]}
      half: {amplitude: y, over: [0, 1]}
      never: {first: y = 1}
  forced: {kind: euler, equations: "y' = -y + cos(t)", starts: [0], span: [0, 5], steps: [0.1],
           measure: {size: {amplitude: y}}}
  drained:
    kind: euler
    equations: h' = -0.4*sqrt(h)
    starts: [4]
    span: [0, 9]
    steps: [2]
    measure: {early: {value: h, at: 2}, low: {first: h < 1}, area: {integral: h}}
  wild: {kind: euler, equations: "y' = -20y", starts: [1], span: [0, 4], steps: [0.2],
         measure: {mid: {value: y, at: 1}}}
  doses:
    kind: euler
    equations: x' = -x + d*delta(t - 1)
    parameters: {d: 0}
    starts: [d]
    span: [0, 2]
    steps: [0.5]
    vary: {d: [1, 2]}
    measure: {late: {max: x, over: [1, 2]}}
  jumps:
    kind: euler
    equations: y' = -1 + 5*delta(t - 1) + 4*delta(t - 2.5)
    starts: [2]
    span: [0, 4]
    steps: [1]
    measure:
      top: {max: y}
      early: {max: y, over: [0, 2]}
      until: {max: y, over: [0, 1]}
      dip: {min: y, over: [2, 4]}
      since: {min: y, over: [3, 4]}
      passes: {first: y = 5.5}
      above: {first: y > 5.5}
      below: {last: y < 4.5}
      high: {duration: y > 5.5}
      area: {integral: y}
      part: {integral: y, over: [1, 3]}
      recorded: {value: y, at: 1}
      included: {value: y, at: 3}
      midway: {value: y, at: 1.5}
  leaps:
    kind: euler
    equations: y' = -2.5y
    quantities: {Q: y^2}
    starts: [1]
    span: [0, 3]
    steps: [1]
    measure:
      band: {first: abs(y) = 0.1}
      narrow: {last: abs(y) = 0.000001}
      square: {first: y^2 = 0.0001}
      named: {last: Q = 0.01}
      touch: {first: abs(y) = 0}
      back: {first: abs(y) = 1}
      opened: {first: abs(y) = 0.1, over: [0.2, 3]}
      passed: {first: abs(y) = 0.1, over: [0.6, 3]}
      missed: {first: y^2 = -0.000001}
      within: {duration: abs(y) < 0.1}
      outside: {duration: abs(y) > 1.2}
  swings:
    kind: euler
    equations: 2y'' + y' + 18y = 0
    starts: [[1, 0]]
    span: [0, 6]
    steps: [0.1]
    measure: {enters: {first: abs(y) = 0.1}, leaves: {last: abs(y) = 0.1}}
  thrown: {kind: euler, equations: "y' = -sqrt(y) - 5*delta(t - 1)", starts: [4], span: [0, 2], steps: [0.5]}
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("steps")
    (folder / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(folder), folder / "out", editions=["key", "handout"], formats=["html"])
    return folder / "out"


@pytest.fixture(scope="module")
def tasks(out):
    return json.loads((out / "results.json").read_text())["tasks"]


@pytest.fixture(scope="module")
def key(out):
    return visible((out / "key.html").read_text())


def values(task, name):
    return [run["measures"][name]["value"] for run in task["runs"]]


@pytest.mark.long
@pytest.mark.parametrize("task", ["loan", "counted"])
def test_the_step_at_which_a_loan_is_paid_off(tasks, task):
    assert values(tasks[task], "paid") == values(tasks[task], "below") == [31, 30.41]
    assert tasks[task]["runs"][0]["accurate_measures"]["paid"]["time"] == pytest.approx(20 * math.log(32 / 7))


def test_each_rule_on_a_straight_line(tasks):
    by_hand = {"zero": 1, "below": 1.1, "between": 1, "latest": 1, "square": 0.67, "part": 0.17, "low": 0.5}
    for name, value in (by_hand | {"half": 0.5, "never": None}).items():
        assert values(tasks["line"], name) == pytest.approx([value, value]), name


def test_a_task_like_a_simulation_takes_its_measures_and_varied_values(tasks):
    for run, c in zip(tasks["steps"]["runs"], [1, 4], strict=True):
        states = [(-0.6, -0.6)]
        for _ in range(100):
            y, v = states[-1]
            states.append((y + 0.1 * v, v + 0.1 * (-c * v - 4 * y)))
        heights = [y for y, _ in states]
        crossed = max(
            n for n in range(1, 101) for edge in (-0.2, 0.2) if (heights[n - 1] > edge) != (heights[n] > edge)
        )
        energy = sum(v**2 / 2 + 2 * y**2 for y, v in states[20:22]) / 2
        assert run["parameters"] == {"c": c}
        found = {name: measure["value"] for name, measure in run["measures"].items()}
        assert found == pytest.approx({"top": max(heights), "settled": crossed / 10, "energy": energy})


def test_a_step_over_a_whole_band_crosses_its_edges(tasks, key):
    # The run is 1, -1.5, 2.25, -3.375, and its first segment passes zero at t = 0.4.
    firsts = {"band": 1, "square": 1, "touch": 1, "back": 1, "opened": 1, "passed": 2}
    others = {"narrow": 3, "named": 3, "missed": None, "within": 0, "outside": 2}
    assert {name: found["value"] for name, found in tasks["leaps"]["measures"].items()} == firsts | others
    assert values(tasks["swings"], "enters") + values(tasks["swings"], "leaves") == pytest.approx([0.6, 5.9])
    assert "join the computed states by straight segments" in key


def test_the_steady_amplitude_is_the_methods_own(tasks):
    assert values(tasks["forced"], "size") == pytest.approx([0.1 / abs(cmath.exp(0.1j) - 0.9)], rel=1e-6)


def test_a_start_and_an_impulse_follow_the_varied_value(tasks):
    assert values(tasks["doses"], "late") == [1.25, 2.5]


def test_both_sides_of_each_jump_count(tasks, key):
    # The run is 2, then 1 and 6, then 5, then 4 and 8, then 7.
    extremes = {"top": 8, "early": 6, "until": 2, "dip": 4, "since": 7}
    times = {"passes": 1, "above": 1, "below": 3, "high": 2}
    sizes = {"area": 1.5 + 5.5 + 4.5 + 7.5, "part": 10, "recorded": 1, "included": 8, "midway": 5.5}
    assert {name: found["value"] for name, found in tasks["jumps"]["measures"].items()} == extremes | times | sizes
    assert "counting those on both sides of each jump" in key


def test_a_run_that_fails_gives_what_it_can_and_says_so(tasks, key):
    found = {name: measure["value"] for name, measure in tasks["drained"]["measures"].items()}
    assert found == pytest.approx({"early": 2.4, "low": 6, "area": None})
    assert values(tasks["wild"], "mid") == pytest.approx([-243])
    assert "is undetermined, because the run stops at" in key
    assert "the method diverges, so what is measured" in key


def test_the_question_states_the_rules(key):
    for rule in ("trapezoid rule", "the step at or just past the crossing", "interpolate linearly", "(interpolated)"):
        assert rule in key
    assert "give the first step at which it holds" in key
    assert "give the first or the last step at which it holds" in key


def test_a_solution_has_a_value_at_the_impulse_that_ends_it(out):
    task = rb.load(out.parent / "report.yaml").tasks["thrown"]
    [run] = KINDS["euler"].solve(task, Cache().memo).runs
    assert run.rows[-1].true == pytest.approx([1.5**2])
    assert run.breaks_off


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_compute_the_same_measures(out, tasks, suffix):
    names = [name for name in tasks if name not in ("run", "counted")]
    if suffix == "m":
        calls = "; ".join(f"clear; disp('@{name}'); task_{name}" for name in names)
        call = [program("octave"), "--no-gui", "--quiet", "--eval", f"set(0, 'defaultfigurevisible', 'off'); {calls}"]
    else:
        calls = "; ".join(f"print('@{name}'); import task_{name}; task_{name}.plt.close('all')" for name in names)
        call = [sys.executable, "-B", "-c", calls]
    env = os.environ | {"MPLBACKEND": "agg"}
    done = subprocess.run(call, cwd=out / "code", env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-1500:]
    for task, printed in zip(map(tasks.get, names), done.stdout.split("@")[1:], strict=True):
        for name in task["runs"][0]["measures"]:
            found = [float(number) for number in re.findall(rf"^{name}: (\S+)", printed, re.MULTILINE)]
            wanted = [math.nan if value is None else value for value in values(task, name)]
            assert found == pytest.approx(wanted, rel=1e-7, nan_ok=True), (name, printed)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("vary: {k: [1, 2]}, tolerance: 1% of k", "cannot use k"),
        ("vary: {k: [1, 2]}, function: simStep", "holds one value"),
        ("measure: {end: {value: y, at: 3}}", "outside the span"),
    ],
)
def test_settings_that_cannot_work_are_refused(tmp_path, setting, cause):
    task = "kind: euler, equations: y' = -k*y, parameters: {k: 1}, starts: [1], span: [0, 1], steps: [0.5]"
    (tmp_path / "report.yaml").write_text(f"tasks:\n  steps: {{{task}, {setting}}}\n")
    with pytest.raises(rb.InputError, match=cause):
        rb.load(tmp_path / "report.yaml")
