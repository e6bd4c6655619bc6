"""Doses in a fit, and impulses in a direction field."""

from math import exp

import pytest
from script_runs import script_numbers
from support import visible

import report_builder as rb

DOSES = """
tasks:
  drug:
    kind: fit
    equations: y' = -k*y + D*delta(t) + D*delta(t - 3*T) + 2*D*delta(2*t - 9)
    parameters: {k: 2, D: 1, T: 0.7}
    data: levels.csv
    time: t
    columns: {y: level}
"""
FIELDS = """
tasks:
  smooth: {kind: direction_field, equations: y' = 1 - y + 2*delta(t - 1) - delta(t - 2.2), starts: [0, 2], span: [0, 3]}
  stepped: {like: smooth, step: 0.5, starts: [0]}
  sloping: {kind: direction_field, equations: y' = t - y - 3*delta(t - 1), starts: [0], span: [0, 3]}
  flat: {kind: direction_field, equations: y' = delta(t), starts: [0], span: [0, 3]}
"""


def levels(noise=0.0):
    """Doses of 50 at 0, 2.1 and 4.5 on top of 3, each eliminated at the rate 0.4."""
    rows = ["t,level"]
    for number, time in enumerate([0, 0.5, 1, 1.5, 2.1, 2.5, 3, 3, 4, 4.5, 5, 6, 8]):
        level = 3 * exp(-0.4 * time) + sum(50 * exp(-0.4 * (time - dose)) for dose in (0, 2.1, 4.5) if dose < time)
        rows.append(f"{time},{level + noise * (-1) ** number}")
    return {"levels.csv": "\n".join(rows)}


def test_a_planted_dose_is_recovered_and_its_times_are_held(computed):
    fitted = computed(DOSES, files=levels())["drug"]
    assert fitted["parameters"] == pytest.approx({"k": 0.4, "D": 50})
    assert fitted["start"] == pytest.approx({"y": 3})


def test_a_dose_into_a_compartment_that_is_not_observed(computed):
    def level(time):
        return sum(30 * (exp(-0.5 * (time - dose)) - exp(-2 * (time - dose))) / 0.75 for dose in (0, 4) if dose < time)

    table = "t,level\n0,\n" + "\n".join(f"{half / 2},{level(half / 2)}" for half in range(1, 17))
    keys = "equations: [x' = -2*x + D*delta(t) + D*delta(t - 4), y' = 2*x - k*y], parameters: {k: 1, D: 5}"
    keys += ", data: levels.csv, time: t, columns: {y: level}, start: {x: 0, y: 0}, loss: log"
    fitted = computed(f"tasks:\n  oral: {{kind: fit, {keys}}}", files={"levels.csv": table})["oral"]
    assert fitted["parameters"] == pytest.approx({"k": 0.5, "D": 30})


def test_the_time_of_a_dose_is_not_estimated(computed):
    with pytest.raises(rb.InputError, match="T sets the time of an impulse"):
        computed(DOSES + "    estimate: [k, T]", files=levels())


def test_solutions_jump_across_the_field(computed):
    tasks = computed(FIELDS)
    assert tasks["smooth"]["runs"][0]["final"]["y"] == pytest.approx(1 - exp(-3) + 2 * exp(-2) - exp(-0.8))
    # The gap to 1 halves in each step: -1, -1/2, -1/4, 7/8, 7/16, 7/32 - 1, -25/64.
    assert tasks["stepped"]["runs"][0]["final"]["y"] == 1 - 25 / 64
    assert tasks["sloping"]["runs"][0]["final"]["y"] == pytest.approx(2 + exp(-3) - 3 * exp(-2))
    assert tasks["sloping"]["straight_line_solutions"] == []
    assert tasks["flat"]["runs"][0]["final"]["y"] == pytest.approx(1)


@pytest.mark.long
def test_the_key_and_the_scripts_follow_the_jumps(folder):
    root = folder(FIELDS + DOSES.removeprefix("\ntasks:\n"), files=levels(noise=0.3))
    project = rb.load(root)
    (key,) = rb.build(project, root / "out", editions=["key"], formats=["html"])[:1]
    text = " ".join(visible(key.read_text("utf-8")).split())
    assert "Between the impulses, the equilibrium is" in text
    assert "Every solution jumps up by" in text
    assert "is the value before the jump" in text

    tasks = rb.compute(project)["tasks"]
    drug = tasks["drug"]
    expected = {name: [run["final"]["y"] for run in tasks[name]["runs"]] for name in ("smooth", "stepped")}
    expected["drug"] = [*drug["parameters"].values(), drug["start"]["y"], drug["sse"]]
    scripts = next((root / "out").rglob("task_drug.py")).parent
    for suffix in ("py", "m"):
        for name, numbers in expected.items():
            assert script_numbers(scripts, f"task_{name}", suffix) == pytest.approx(numbers, rel=1e-4)
