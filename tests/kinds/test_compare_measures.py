"""Measures, chosen curves and stops in a comparison, from the YAML to the key, the quizzes and the scripts."""

import json
import math
import os
import re
import subprocess
import sys

import pytest
from support import program, visible

import report_builder as rb
from report_builder.classroom.quiz import stem
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

MODELS = """\
models:
  slow: {equations: "y' = -k*y", parameters: {k: 1}, quantities: {E: k*y}}
  fast: {equations: "y' = -k*y", parameters: {k: 2}, quantities: {E: y^2}}
  bare: {equations: "y' = -y"}
tasks:
"""
TASKS = """\
  both:
    kind: compare
    models: [slow, fast]
    start: 2
    span: [0, 3]
    plot: [y, E]
    measure: {energy: {value: E, at: 1/k}, half: {first: y = 1}, tiny: {first: y < 0.01}}
  stopped: {like: both, reach: {y: 0.05}, stop: true, measure: {area: {integral: y}, tiny: null}}
  later:
    kind: compare
    models: [slow, fast]
    parameters: {k: tasks.both.models.slow.run.measures.half.value}
    start: k
    span: [0, 1]
  dropped: {kind: simulate, equations: "y' = 2 + sin(t*y) - delta(t - 1)/4", starts: [0], span: [0, 3]}
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compared")
    (folder / "report.yaml").write_text(MODELS + TASKS)
    rb.build(rb.load(folder), folder / "out", editions=["key", "handout"], formats=["html"])
    return folder / "out"


@pytest.fixture(scope="module")
def tasks(out):
    return json.loads((out / "results.json").read_text())["tasks"]


def values(task, name):
    return [entry["run"]["measures"][name]["value"] for entry in task["models"].values()]


def test_each_model_is_measured_with_its_own_names(tasks):
    assert values(tasks["both"], "energy") == pytest.approx([2 / math.e, 4 / math.e**2])
    assert values(tasks["both"], "half") == pytest.approx([math.log(2), math.log(2) / 2])
    assert values(tasks["both"], "tiny") == pytest.approx([None, math.log(200) / 2])


def test_a_stop_ends_the_measures_and_is_no_end_of_the_solution(out, tasks):
    assert values(tasks["stopped"], "area") == pytest.approx([2 - 2 * math.exp(-3), 1.95 / 2])
    assert "can the solution be continued" not in visible((out / "key.html").read_text())


def test_the_handout_hides_a_borrowed_start(out):
    assert "0.693" not in visible((out / "handout.html").read_text())


def test_a_peak_that_is_passed_later_is_not_the_only_high_point(out):
    key = visible((out / "key.html").read_text())
    assert "but then climbs higher" in key
    assert "peaks once" not in key


def test_a_quiz_states_every_model_and_names_the_one_that_is_meant(tmp_path):
    (tmp_path / "report.yaml").write_text(MODELS + TASKS.partition("  stopped")[0])
    task = rb.load(tmp_path).tasks["both"]
    assert re.search(r"“slow”.*k = 1.*“fast”.*k = 2", stem(task))
    asks = {answer.name: answer.ask for answer in KINDS["compare"].solve(task, Cache().memo).answers(task)}
    assert re.search(r"E = y\^.*“fast”", asks["fast energy"])


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_compute_the_same_measures(out, tasks, suffix):
    if suffix == "m":
        call = [
            program("octave"),
            "--no-gui",
            "--quiet",
            "--eval",
            "set(0, 'defaultfigurevisible', 'off'); task_stopped",
        ]
    else:
        call = [sys.executable, "-B", "task_stopped.py"]
    env = os.environ | {"MPLBACKEND": "agg"}
    done = subprocess.run(call, cwd=out / "code", env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-1500:]
    for name in ("energy", "half", "area"):
        found = [float(number) for number in re.findall(rf"^{name}: (\S+)", done.stdout, re.MULTILINE)]
        assert found == pytest.approx(values(tasks["stopped"], name), rel=1e-5)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("measure: {top: {max: E}}", "In the model 'bare'"),
        ("plot: [k*y]", "In the model 'bare'"),
        ("vary: {k: [1, 2]}", "cannot vary"),
        ("stop: true", "nothing to stop at"),
    ],
)
def test_settings_that_cannot_work_are_refused(tmp_path, setting, cause):
    task = f"  both: {{kind: compare, models: [slow, bare], start: 1, span: [0, 1], {setting}}}\n"
    (tmp_path / "report.yaml").write_text(MODELS + task)
    with pytest.raises(rb.InputError, match=cause):
        rb.load(tmp_path)


def test_a_blow_up_answers_a_measure_and_an_open_one_names_its_model(folder, page):
    project = """
title: T
tasks:
  both:
    kind: compare
    models: {calm: "x' = -x", wild: "x' = x^2"}
    start: 1
    span: [0, 2]
    measure: {top: {max: x}%s}
"""
    assert rb.compute(rb.load(folder(project % "")))["tasks"]["both"]["unanswered"] == []
    key = page(project % ", pole: {max: 1/(x - 0.5), over: [0, 0.9]}", edition="key")
    assert "does not settle it under “calm”" in " ".join(key.split())
