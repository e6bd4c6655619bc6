"""The scripts for students, run and compared with results.json."""

import os
import re
import subprocess
import sys

import pytest
from support import program, yaml_for

import report_builder as rb


def expected(task):
    """The numbers that a task's script must print after each label."""
    runs = task.get("runs") or [entry["run"] for entry in task.get("models", {}).values()]
    found = {"final state": [x for run in runs for x in run["final"].values()]}
    if task["kind"] == "euler":
        found["largest error"] = [run["max_error"] for run in runs]
    if task["kind"] == "equilibria":
        found["equilibrium"] = [x for point in task["points"] for x in point["state"].values()]
    if task["kind"] == "bifurcation":
        found["bifurcation at"] = [point["value"] for point in task["points"]]
    if task["kind"] == "fit":
        found |= {"estimates": [*task["parameters"].values(), *task["start"].values()], "sum of squares": [task["sse"]]}
    if task["kind"] == "oscillator":
        found = {"natural frequency": [task["natural_frequency"]]}
        if task["amplitude"] is not None and task["particular"]:
            found |= {"amplitude": [task["amplitude"]], "phase": [task["phase"]]}
        if task["resonance"] and task["resonance"]["amplitude"]:
            found |= {f"resonant {name}": [value] for name, value in task["resonance"].items()}
    if task["kind"] == "sweep":
        found = {f"{point['value']:g}": values_of(point["measures"]) for point in task["points"]}
    if task["kind"] == "solve_for":
        runs = task["solutions"]
    for name in runs[0].get("measures", {}) if runs else ():
        found[name] = [run["measures"][name]["value"] for run in runs]
    return found


def values_of(measures):
    return [measure["value"] for measure in measures.values()]


def printed_after(label, output):
    """A label begins its line or follows a space. The time of an extreme is left out."""
    lines = re.findall(rf"(?:^|(?<!resonant) ){re.escape(label)}:(.*)", output, re.MULTILINE)
    return [float(x) for line in lines for x in line.partition("near")[0].split()]


def compare(code, tasks, suffix):
    scripts = sorted(code.glob(f"task_*.{suffix}"))
    assert len(scripts) >= 4
    for script in scripts:
        if suffix == "m":
            call = [
                program("octave"),
                "--no-gui",
                "--quiet",
                "--norc",
                "--eval",
                f"set(0, 'defaultfigurevisible', 'off'); {script.stem}",
            ]
        else:
            call = [sys.executable, script.name]
        done = subprocess.run(call, cwd=code, env=os.environ | {"MPLBACKEND": "agg"}, capture_output=True, text=True)
        assert done.returncode == 0, f"{script.name}: {done.stderr[-800:]}"
        for label, values in expected(tasks[script.stem.removeprefix("task_")]).items():
            assert printed_after(label, done.stdout) == pytest.approx(values, rel=2e-5, abs=1e-7), script.name


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
@pytest.mark.parametrize("name", ["deer-and-lions", "predator-prey-lab", "rabbits-and-wolves", "springs-and-resonance"])
def test_bundled_scripts_reproduce_the_results(bundled, name, suffix):
    compare(bundled(name).out / "code", bundled(name).tasks, suffix)


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_awkward_names_and_words_do_not_break_a_script(folder, suffix):
    text = yaml_for(
        "lambda: end - f lambda max(α, 0.5); α: if(lambda > 9, 0, lambda) - α",
        "euler, starts: [[1, 2]], span: [0, 1], steps: [0.3], methods: [euler, heun, rk4], function: plot",
        "simulate, starts: [[1, 2]], span: [0, 1]",
        "equilibria, region: [0, 5]",
        "phase_portrait",
        end=2,
        f=0.5,
    )
    label = r"""    variables: {α: {label: "x'); exit(3); %\" + str(1/0) + \"$\\"}}"""
    root = folder(text.replace("    parameters", f"{label}\n    parameters"))
    rb.build(rb.load(root), root / "out", formats=["html"])
    compare(root / "out/code", rb.compute(rb.load(root))["tasks"], suffix)


def test_sim_step_takes_the_first_step(bundled):
    call = [program("octave"), "--no-gui", "--quiet", "--norc", "--eval", "fprintf('%.10g ', simStep([50; 5], 0.1))"]
    done = subprocess.run(call, cwd=bundled("predator-prey-lab").out / "code", capture_output=True, text=True)
    assert done.stdout.split() == ["50.1875", "4.875"]
