"""A simulation's measures, chosen curves and varied parameters, from the YAML to the key and the scripts."""

import csv
import html
import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import program, run, visible

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

SPRING = """\
models:
  spring:
    equations: y'' + c*y' + 4y = 0
    parameters: {c: 1, a: 1}
    quantities: {E: y'^2/2 + 2y^2}
tasks:
  run:
    kind: simulate
    starts: [[-0.6, -0.6]]
    span: [0, 10]
    plot: [y, E]
    measure: {energy: {value: E, at: 2}, settled: {last: abs(y) = 0.05}, pop: {max: y, label: the *top* <b>}}
"""
MORE = """\
  both: {like: run, vary: {c: [0, 4]}, measure: {pop: {first: y = 0}, settled: null}}
  fixed: {like: both, parameters: {c: 1}, plot: [y], measure: {energy: null}}
  follows:
    kind: simulate
    conditions: ["y(0) = a", "y'(0) = 0"]
    span: [0, pi]
    parameters: {c: 0}
    vary: {a: [1/3, 2]}
    measure: {low: {min: y}, square: {integral: y^2}, size: {amplitude: y, over: [0, 2]}, up: {first: y > 0 and y' > 0}}
  doses:
    kind: simulate
    equations: x' = -x + d*delta(t - 1) + d*delta(t - 2)
    parameters: {d: 9}
    starts: [0]
    span: [0, 4]
    vary: {d: [1, 2]}
    measure: {area: {integral: x}, high: {duration: x > 0.5}, before: {value: x, at: 2}, top: {max: x}}
  forced: {kind: simulate, equations: x' = cos(2t) - 3x, starts: [0], span: [0, 7], measure: {size: {amplitude: x}}}
  ends: {kind: simulate, equations: x' = x^2, starts: [1], span: [0, 2],
         measure: {two: {first: x = 2}, end: {value: x, at: 2}}}
"""
PROSE = """\
Short {{ tasks.run.measures.pop.time | num }}, long {{ tasks.both.runs[1].measures.energy.value | num }}
at {{ tasks.both.runs[1].parameters.c }}, {{ tasks.run.quantities.E.verdict }}.
"""


def values(task, name):
    return [each["measures"][name]["value"] for each in task["runs"]]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    root = tmp_path_factory.mktemp("measured")
    (root / "report.yaml").write_text(SPRING + MORE)
    rb.build(rb.load(root), root / "out", editions=["key", "handout"], formats=["html"])
    return root / "out"


@pytest.fixture(scope="module")
def tasks(out):
    return json.loads((out / "results.json").read_text("utf-8"))["tasks"]


@pytest.fixture(scope="module")
def key(out):
    return visible((out / "key.html").read_text("utf-8"))


@pytest.mark.long
def test_the_energy_and_the_last_crossing_of_a_damped_spring(tasks):
    (found,) = tasks["run"]["runs"]
    assert found["measures"]["energy"] == {"value": pytest.approx(0.170989, abs=1e-6), "time": 2}
    assert found["measures"]["settled"] == pytest.approx({"value": 5.355857, "time": 5.355857}, abs=1e-6)
    assert found["quantities"]["E"]["verdict"] == "falling"
    assert tasks["run"]["measures"] == found["measures"]


def test_each_value_has_its_own_run_start_and_impulses(tasks):
    assert [each["parameters"] for each in tasks["both"]["runs"]] == [{"c": 0}, {"c": 4}]
    assert values(tasks["both"], "energy") == pytest.approx([0.9, critical_energy()])
    assert values(tasks["both"], "pop") == [pytest.approx((math.pi - math.atan(2)) / 2), None]
    assert values(tasks["follows"], "low") == pytest.approx([-1 / 3, -2])
    assert values(tasks["doses"], "before") == pytest.approx([1 / math.e, 2 / math.e])


def critical_energy():
    """At t = 2, for y = -(0.6 + 1.8t) exp(-2t)."""
    return (6.6**2 / 2 + 2 * 4.2**2) * math.exp(-8)


def test_a_task_that_fixes_a_parameter_no_longer_varies_it(tasks):
    (found,) = tasks["fixed"]["runs"]
    assert "parameters" not in found
    turn = math.sqrt(15) / 2
    assert found["measures"]["pop"]["value"] == pytest.approx((math.pi - math.atan(turn / 1.5)) / turn)


def test_the_key_asks_and_answers_what_the_author_asked(key):
    assert "Find E(2); the last time in 0≤t≤10 at which |y|=0.05; and the *top* <b> (the greatest value of y" in key
    assert "The last time in 0≤t≤10 at which |y|=0.05 is t=5.35586." in key
    assert "For c=4, there is no time in 0<t≤10 at which y=0." in key
    assert "give the final state" not in key


def test_a_rate_is_not_taken_from_a_value_that_removes_its_term(key):
    assert re.search(r"For c=0, dE/dt=0 along solutions, so E is conserved\. For c=4, dE/dt=−c\(y′\)", key)


def test_a_value_beyond_a_blow_up_is_answered_by_the_blow_up(key):
    assert "x(2) is not defined, because the solution blows up at t=1 with x→∞." in key
    assert "Finds the first time in 0<t≤2 at which x=2." in key
    assert "Says that x(2) is not defined" in key


def test_the_handout_names_the_varied_values_and_no_answer(out):
    handout = visible((out / "handout.html").read_text("utf-8"))
    assert "(a,0), for a=1/3 and 2." in handout
    assert not re.search(r"0\.1709|5\.355|d=9", handout)


def test_prose_reaches_the_measures(page):
    text = visible(page(SPRING + MORE.splitlines()[0], PROSE))
    assert f"Short 1.832, long {critical_energy():.4g} at 4, falling." in text


@pytest.mark.long
@pytest.mark.parametrize("suffix", ["py", "m"])
def test_the_scripts_compute_the_same_measures(out, tasks, suffix):
    """All in one process, since starting it takes longer than a script does."""
    if suffix == "m":
        calls = "; ".join(f"clear; disp('@{name}'); task_{name}" for name in tasks)
        call = [program("octave"), "--no-gui", "--quiet", "--eval", f"set(0, 'defaultfigurevisible', 'off'); {calls}"]
    else:
        calls = "; ".join(f"print('@{name}'); import task_{name}" for name in tasks)
        call = [sys.executable, "-B", "-c", calls]
    done = subprocess.run(
        call, cwd=out / "code", env=os.environ | {"MPLBACKEND": "agg"}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-1500:]
    for task, printed in zip(tasks.values(), done.stdout.split("@")[1:], strict=True):
        for name in task["runs"][0]["measures"]:
            found = [float(number) for number in re.findall(rf"^{name}: (\S+)", printed, re.MULTILINE)]
            wanted = [math.nan if value is None else value for value in values(task, name)]
            assert found == pytest.approx(wanted, rel=1e-5, nan_ok=True), (name, printed)


@pytest.mark.long
def test_the_time_above_a_level_in_each_beat_of_a_paced_cell(computed):
    tasks = computed("""\
tasks:
  cell:
    kind: simulate
    equations:
      v: 8*v*(0.15 - v)*(v - 1) - v*h + if(mod(t, T) >= 10 and mod(t, T) < 13, 0.25, 0)
      h: (0.002 + 0.2*h/(v + 0.3))*(-h - 8*v*(v - 1.15))
    parameters: {T: 50}
    starts: [[0, 0]]
    span: [0, 600]
    vary: {T: [50, 60, 100]}
    measure: {beat: {duration: v > 0.1, over: [600 - T, 600]}}
""")
    assert values(tasks["cell"], "beat") == pytest.approx([16.902, 17.967, 20.596], abs=1e-3)


def test_the_steady_range_under_repeated_doses(page):
    text = page("""\
tasks:
  drug:
    kind: simulate
    equations: {x: "if(mod(t, 6) < 1/3, 75, 0) - 0.5x", y: 0.12x - 0.04y}
    starts: [[0, 0]]
    span: [0, 48]
    measure: {swing: {amplitude: y}}
""")
    ends = re.search(r"with y ranging from ([\d.]+\d) to ([\d.]+\d)", visible(text))
    assert [float(end) for end in ends.groups()] == pytest.approx([23.80, 25.70], abs=0.005)


def test_the_interest_on_a_loan_is_measured_up_to_the_stop(folder):
    root = folder("""\
tasks:
  a: {kind: simulate, equations: A' = 0.05A - 48000, starts: [750000], span: [0, 40], reach: {A: 0}, stop: true,
      measure: {interest: {integral: 0.05A, label: the interest paid}}}
""")
    interest = 48000 * 20 * math.log(960 / 210) - 750000
    project = rb.load(root)
    (path, *_) = rb.build(project, root / "out", formats=["html"])
    assert f"The interest paid is {interest:.2f}." in visible(path.read_text("utf-8"))
    task = project.tasks["a"]
    asked = KINDS["simulate"].solve(task, Cache().memo).answers(task)[-1].ask
    assert asked.endswith(r"followed until \(A\) reaches \(0\)")
    assert "30.39" not in asked


def test_the_example_in_the_docs_builds(page):
    text = (Path(__file__).parents[2] / "docs/measuring.md").read_text("utf-8")
    example = re.search(r"```yaml\n(.*?)```", text, re.DOTALL)[1]
    assert "The settling time is t=5.35586 for c=1" in visible(page(example))


def figure(folder, yaml, name):
    task = rb.load(folder(yaml)).tasks["a"]
    kind = KINDS["simulate"]
    return kind.figures[name](task, kind.solve(task, Cache().memo), None)


def test_what_is_measured_but_not_plotted_gets_a_panel_with_its_mark(folder):
    task = "{kind: simulate, equations: y'' + y = 0, starts: [[1, 0]], span: [0, 3], measure: {low: {min: y*y'}}}"
    asked, added = figure(folder, f"tasks: {{a: {task}}}", "curves").panels
    (mark,) = added.marks
    assert not asked.marks
    assert [*mark.x, *mark.y] == pytest.approx([math.pi / 4, -0.5])
    assert added.lines[0].y == pytest.approx([-math.sin(2 * t) / 2 for t in added.lines[0].x], abs=1e-6)


def test_a_level_that_changes_is_drawn_as_a_curve(folder):
    measures = "{meet: {first: y = y'}, ahead: {duration: y > t}}"
    task = f"{{kind: simulate, equations: y'' + y = 0, starts: [[1, 0]], span: [0, 3], measure: {measures}}}"
    asked, added = figure(folder, f"tasks: {{a: {task}}}", "curves").panels
    assert [*asked.marks[0].x, *asked.marks[0].y] == pytest.approx([3 * math.pi / 4, -math.sqrt(0.5)], abs=1e-3)
    assert added.y_label == "$y'$"
    assert not any(line.filled for line in asked.lines)


def test_an_orbit_in_space_has_three_labelled_axes_and_rises_with_the_third_variable(folder):
    task = "{kind: simulate, equations: {x: 0, y: 0, z: 1}, starts: [[1, 2, 0]], span: [0, 4]}"
    (panel,) = figure(folder, f"tasks: {{a: {task}}}", "space").panels
    orbit = panel.lines[-1]
    assert [note.text for note in panel.notes if not note.small] == ["$x$", "$y$", "$z$"]
    assert max(orbit.x) == pytest.approx(min(orbit.x))
    assert orbit.y[0] < orbit.y[-1]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("vary: {b: [1]}", "'b' is not one of the model's parameters"),
        ("vary: {c: []}", "is empty"),
        ("vary: {c: [1, 2/2]}", "given twice"),
        ("vary: {c: [1, 2, 3, 4, 5, 6, 7], a: [1, 2, 3, 4, 5, 6]}", "makes 42 runs"),
        ("vary: {a: [1, 20]}, measure: {end: {value: y, at: a}}", "outside the span"),
        ("vary: {a: [1, 0]}, starts: [[1/a, 0]]", "no value for y when a = 0"),
        ("plot: [w]", "'w'"),
    ],
)
def test_bad_settings_are_refused(computed, settings, cause):
    with pytest.raises(rb.InputError, match=cause):
        computed(SPRING + f"  bad: {{like: run, {settings}}}")


@pytest.mark.long
def test_a_class_gets_its_measures_in_the_table_and_the_quiz(folder):
    yaml = """\
tasks:
  p:
    kind: simulate
    equations: x' = -k*x
    parameters: {k: 7, a: 1}
    starts: [a]
    span: [0, 3]
    vary: {k: [1, 2]}
    measure: {unit: {first: x = 1}}
class:
  vary: {p.a: [0.5, 2, 3]}
  require: ["tasks.p.runs[0].measures.unit.value is not none"]
"""
    root = folder(yaml, files={"roster.csv": "Name,ID\nStudent 01,01\nStudent 02,02\n"})
    out = root / "class"
    done = run("class", root, "--roster", root / "roster.csv", "--out", out, "--format", "html", "--export", "moodle")
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((out / "answers.csv").read_text("utf-8-sig").splitlines()))
    halves = {float(row["p.a"]): float(row["p: k = 2 unit"]) for row in rows}
    assert halves == pytest.approx({2: math.log(2) / 2, 3: math.log(3) / 2})
    quiz = html.unescape(html.unescape((out / "moodle.xml").read_text("utf-8")))
    assert r"at which \(x = 1\) for the solution with \(x(0) = 3\) and \(k = 2\)" in quiz
    assert "k = 7" not in quiz
