"""What the scripts print for a zero, and the scripts of a project that has a released copy of their shared parts."""

import math
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import program

import report_builder as rb

RELEASED = Path(__file__).parents[1] / "compatibility/release_1/templates/code"


def printed(root, suffix, names):
    rb.build(rb.load(root), root / "out", formats=["html"])
    if suffix == "m":
        calls = "; ".join(f"clear; task_{name}" for name in names)
        call = [program("octave"), "--no-gui", "--quiet", "--eval", f"set(0, 'defaultfigurevisible', 'off'); {calls}"]
    else:
        call = [sys.executable, "-B", "-c", "; ".join(f"import task_{name}" for name in names)]
    environment = os.environ | {"MPLBACKEND": "agg"}
    done = subprocess.run(call, cwd=root / "out/code", env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-1500:]
    return done.stdout


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["m", "py"])
def test_a_zero_equilibrium_is_printed_as_zero_and_a_tiny_one_is_not(folder, suffix):
    project = """
tasks:
  line: {kind: equilibria, equations: {x: x*(1 - x)*(x - 0.3)}}
  plane: {kind: equilibria, equations: {x: x*(3.1 - 0.7x - 2y), y: y*(2 - x - 1.3y)}}
  tiny: {kind: equilibria, equations: {x: 1e-15 - x}}
"""
    lines = re.findall("^equilibrium:(.*)", printed(folder(project), suffix, ["line", "plane", "tiny"]), re.MULTILINE)
    found = [float(number) for line in lines for number in line.split()]
    wanted = [0, 0.3, 1, -3 / 109, 170 / 109, 0, 0, 0, 20 / 13, 31 / 7, 0, 1e-15]
    assert found == pytest.approx(wanted, rel=1e-8, abs=0)


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["m", "py"])
def test_measures_need_nothing_new_of_an_overridden_model_template(folder, suffix):
    project = """
models:
  a: {equations: x' = -k*x, parameters: {k: 1}}
  b: {equations: x' = -x}
tasks:
  run: {kind: simulate, model: a, starts: [1], span: [0, 1], reach: {x: 0.5}, measure: {end: {value: x, at: 1}}}
  both: {kind: compare, models: [a, b], start: 1, span: [0, 1], measure: {end: {value: x, at: 1}}}
  scan: {kind: sweep, model: a, parameter: k, values: [1, 2], start: 1, span: [0, 1], measure: {end: {value: x, at: 1}}}
"""
    name = f"model.{suffix}.jinja"
    root = folder(project, files={f"templates/code/{name}": (RELEASED / name).read_bytes()})
    output = printed(root, suffix, ["run", "both", "scan"])
    ends = [float(number) for number in re.findall(r"^end: (\S+)", output, re.MULTILINE)]
    assert ends[:3] == pytest.approx([1 / math.e] * 3, rel=1e-6)
    assert "0.13533" in output
