"""A start that uses parameters follows them, in every kind, under --set and in class variants."""

import csv
import math

import pytest
from support import run

import report_builder as rb
from report_builder.project.conditions import starts_of

MODELS = """
models:
  m: {equations: x' = -e x, parameters: {Kmax: 8, e: 1}, definitions: {half: Kmax/2}}
  other: {like: m, equations: x' = -2x}
  plane: {equations: [x' = -x, y' = x - y], parameters: {Kmax: 8}}
"""
EVERY_KIND = """
tasks:
  a: {kind: simulate, model: m, starts: [Kmax - 1], span: [0, 1]}
  b: {like: a, kind: euler, steps: [0.5]}
  c: {like: a, kind: closed_form}
  d: {kind: simulate, model: m, conditions: x(0) = Kmax - 1, span: [0, 1]}
  e: {like: a, kind: direction_field}
  f: {kind: compare, models: [m, other], start: Kmax - 1, span: [0, 1]}
  g: {kind: phase_portrait, model: plane, starts: [[Kmax - 1, 0]], span: [0, 1]}
  h: {kind: fit, model: m, data: data.csv, time: t, columns: {x: x}, estimate: [e], start: {x: Kmax - 1}}
"""


def first_values(project):
    tasks = project.tasks.values()
    return {task.id: starts_of(task.settings)[0]["x"] for task in tasks if starts_of(task.settings)}


def one_start(typed):
    return MODELS + f"tasks: {{a: {{kind: simulate, model: m, starts: [{typed}], span: [0, 1]}}}}\n"


def test_every_kind_follows_a_parameter_that_is_set(folder):
    project = rb.load(folder(MODELS + EVERY_KIND, files={"data.csv": "t,x\n0,7\n1,2.6\n2,0.9\n3,0.4\n"}))
    assert first_values(project) == dict.fromkeys("abcdefgh", 7)
    changed = rb.override(project, {"m.Kmax": 4, "plane.Kmax": 4})
    assert first_values(changed) == dict.fromkeys("abcdefgh", 3)


def test_a_condition_follows_a_parameter_that_is_set(folder):
    project = rb.load(folder(MODELS + "tasks: {a: {kind: closed_form, model: m, conditions: x(0) = Kmax - 1}}"))
    assert rb.compute(rb.override(project, {"m.Kmax": 4}))["tasks"]["a"]["particular"] == {"x": "3*exp(-t)"}


@pytest.mark.parametrize(("typed", "value"), [("0.25 Kmax", 2), ("3*e", 3), ("half + 1", 5), ("2 pi", 2 * math.pi)])
def test_a_start_is_read_in_the_names_of_the_model(folder, typed, value):
    assert first_values(rb.load(folder(one_start(typed)))) == {"a": value}


@pytest.mark.parametrize(("typed", "said"), [("2x", "depends on x"), ("K - 1", "may use the parameters: Kmax, e")])
def test_a_start_in_other_names_is_refused(folder, typed, said):
    with pytest.raises(rb.InputError) as caught:
        rb.load(folder(one_start(typed)))
    assert said in f"{caught.value.cause} {caught.value.remedy}"


@pytest.mark.long
def test_each_student_starts_from_their_own_parameter(folder):
    roster = {"roster.csv": "ID,Name\n1,Student 01\n2,Student 02\n"}
    root = folder(one_start("half") + "class: {vary: {m.Kmax: [6, 10]}}", files=roster)
    done = run("class", ".", "--roster", "roster.csv", "--out", "out", "--format", "json", cwd=root)
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((root / "out/answers.csv").read_text("utf-8-sig").splitlines()))
    finals = {float(row["m.Kmax"]): float(row["a: final x"]) for row in rows}
    assert finals == pytest.approx({6: 3 / math.e, 10: 5 / math.e})
