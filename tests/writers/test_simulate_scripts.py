"""Tiny final values and the first times of `reach`, as the scripts print them."""

import math
import os
import re
import subprocess
import sys

import pytest
from support import program

import report_builder as rb

TASKS = {
    "decay": """equations: "y' = -2y", starts: [1], span: [0, 20]""",
    "swing": """equations: "y'' + 4y' + 5y = 0", starts: [[1, 0]], span: [0, 20]""",
    "level": """equations: "y' = -2y", starts: [1], span: [0, 20], reach: {y: 0.9}""",
    "never": """equations: "y' = 20 - y", starts: [1], span: [0, 60], reach: {y: 20}""",
    "ball": """equations: "y'' = -32", starts: [[0, 64]], span: [0, 9], reach: {y: 0}, stop: true""",
    "touch": """equations: "y'' = -y", starts: [[1, 0]], span: [0, 5], reach: {y: -1}""",
    "tank": """equations: "y' = -sqrt(y)", starts: [1], span: [0, 3], reach: {y: 0}""",
    "kick": """equations: "y' + y = 5delta(t - 1)", starts: [1], span: [0, 4], reach: {y: 3}, stop: true""",
}


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    root = tmp_path_factory.mktemp("simulate")
    lines = [f"  {name}: {{kind: simulate, {keys}}}\n" for name, keys in TASKS.items()]
    (root / "report.yaml").write_text("tasks:\n" + "".join(lines))
    rb.build(rb.load(root), root / "out", editions=["report"], formats=["html"])
    return root / "out/code"


@pytest.fixture(scope="module", params=["py", "m"])
def printed(code, request):
    if request.param == "m":
        (code / "available_graphics_toolkits.m").write_text("function s = available_graphics_toolkits\ns = {};\nend")
        calls = "; ".join(f"disp('@'); task_{name}" for name in TASKS)
        call = [program("octave-cli", "octave"), "--quiet", "--norc", "--eval", calls]
    else:
        call = [sys.executable, "-B", "-c", "; ".join(f"print('@'); import task_{name}" for name in TASKS)]
    done = subprocess.run(call, cwd=code, env=os.environ | {"MPLBACKEND": "agg"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-1500:]
    return dict(zip(TASKS, done.stdout.split("@")[1:], strict=True))


def final(text):
    return float(re.search(r"final state: (\S+)", text)[1])


@pytest.mark.long
@pytest.mark.parametrize("task", ["decay", "level"])
def test_a_decay_is_followed_far_below_its_start(printed, task):
    assert final(printed[task]) == pytest.approx(math.exp(-40), rel=1e-6, abs=0)
    assert "noise" not in printed[task]


def test_a_value_below_the_tolerance_is_called_noise(printed):
    assert "its digits are noise" in printed["swing"]


@pytest.mark.parametrize(
    ("task", "time"), [("level", -math.log(0.9) / 2), ("ball", 4), ("touch", math.pi), ("tank", 2), ("kick", 1)]
)
def test_the_first_time_is_printed(printed, task, time):
    about, found = re.search(r"first t at which y = \S+: (about )?(\S+)", printed[task]).groups()
    assert float(found) == pytest.approx(time, rel=1e-3 if about else 1e-6)


def test_a_limit_is_not_reached(printed):
    assert "y = 20: none found up to 60" in printed["never"]


def test_a_run_that_an_impulse_stops_ends_after_the_jump(printed):
    assert final(printed["kick"]) == pytest.approx(5 + math.exp(-1))


@pytest.mark.parametrize("suffix", ["py", "m"])
def test_a_stop_time_is_said_to_come_from_the_report(code, suffix):
    assert "as the report found it" in (code / f"task_ball.{suffix}").read_text("utf-8")
    assert "as the report found it" not in (code / f"task_level.{suffix}").read_text("utf-8")
