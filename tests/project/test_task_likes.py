import jsonschema
import pytest
import yaml

import report_builder as rb
from report_builder.core.errors import InputError
from report_builder.kinds.registry import KINDS
from report_builder.project.json_schema import json_schema
from report_builder.project.loader import load_project

HEAD = """\
models:
  m: {equations: {x: a*y, y: -b*x}, parameters: {a: 1, b: 2}}
tasks:
  run:
    kind: simulate
    title: The run
    starts: [{x: 1, y: 2}]
    span: [0, 5]
    reach: {x: 0}
    parameters: {a: 3}
"""
STEPS = "  steps: {like: run, kind: euler, steps: [0.1]}\n"


@pytest.fixture
def load(tmp_path):
    def tasks(text, *assignments):
        (tmp_path / "report.yaml").write_text(HEAD + text)
        return load_project(tmp_path, KINDS, assignments).tasks

    return tasks


def test_a_task_takes_what_applies_to_its_kind(load):
    steps = load(STEPS)["steps"]
    assert (steps.settings.starts, steps.settings.span) == ([{"x": 1, "y": 2}], (0, 5))
    assert (steps.settings.kind, steps.settings.title, steps.model.values["a"]) == ("euler", "", 3)


def test_mappings_merge_lists_replace_and_null_removes(load):
    again = load("  again: {like: run, parameters: {b: 4}, span: [1, 2], reach: null}\n")["again"]
    assert (again.settings.kind, again.settings.span, again.settings.reach) == ("simulate", (1, 2), {})
    assert again.model.values == {"a": 3, "b": 4}


def test_a_setting_reaches_every_task_down_the_chain(load):
    tasks = load(STEPS + "  finer: {like: steps, steps: [0.01]}\n", "tasks.run.starts.0.x=7")
    assert [task.settings.starts for task in tasks.values()] == [[{"x": 7, "y": 2}]] * 3


def test_one_item_of_a_list_that_was_taken_can_be_set(load):
    tasks = load(STEPS, "tasks.steps.starts.0.x=7", "tasks.steps.span.1=9")
    assert (tasks["steps"].settings.starts, tasks["steps"].settings.span) == ([{"x": 7, "y": 2}], (0, 9))
    assert (tasks["run"].settings.starts, tasks["run"].settings.span) == ([{"x": 1, "y": 2}], (0, 5))


def test_a_setting_of_null_removes_what_was_taken(load):
    again = load("  again: {like: run}\n", "tasks.again.reach=null", "tasks.again.parameters.a=null")["again"]
    assert (again.settings.reach, again.model.values["a"]) == ({}, 1)


def test_a_setting_can_end_the_likeness(load):
    own = "  again: {like: run, kind: simulate, starts: [[3, 4]], span: [0, 1]}\n"
    assert load(own, "tasks.again.like=null")["again"].settings.reach == {}


def test_settings_are_taken_after_extends(load, tmp_path):
    load(STEPS)
    (tmp_path / "longer.yaml").write_text("extends: report.yaml\ntasks: {run: {span: [0, 8]}}\n")
    assert rb.load(tmp_path / "longer.yaml").tasks["steps"].settings.span == (0, 8)


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        ("  b: {like: rnu}\n", "no such task", 11),
        ("  b: {like: b}\n", "circle: b is like b", 11),
        ("  b: {like: c}\n  c: {like: b}\n", "circle: b is like c is like b", 11),
        ("  b: {like: c}\n  c: {like: run}\n", "stands below", 11),
        ("  b: {like: [run]}\n", "wrong form", 11),
        ("  b: {like: run, kind: eular}\n", "Unknown task kind", 11),
        ("  b: {like: run, kind: euler}\n", "'steps' is missing", 11),
        ("  b: {like: run, span: null}\n", "'span' is missing", 11),
        ("  b: {like: run, kind: euler, steps: [1], reach: {x: 1}}\n", "reach", 11),
    ],
)
def test_a_fault_is_explained_at_its_line(load, text, words, line):
    with pytest.raises(InputError, match=words) as raised:
        load(text)
    assert (raised.value.place.file.endswith("report.yaml"), raised.value.place.line) == (True, line)


def test_a_value_that_does_not_suit_the_new_task_is_shown_where_it_is_given(load):
    other = "models.other={equations: {u: v, v: -a*u}, parameters: {a: 1}}"
    with pytest.raises(InputError, match=r"tasks\.b\.starts") as raised:
        load("  b: {like: run, model: other}\n", other, "tasks.run.model=m")
    assert raised.value.place.line == 7


@pytest.mark.parametrize(
    ("text", "valid"),
    [(STEPS, True), ("  b: {like: run}\n", True), ("  b: {like: [run]}\n", False), ("  b: {kind: euler}\n", False)],
)
def test_the_schema_knows_like(text, valid):
    validator = jsonschema.Draft202012Validator(json_schema(KINDS))
    assert validator.is_valid(yaml.safe_load(HEAD + text)) == valid


def test_a_task_keeps_what_it_took_from_one_that_is_removed(load, tmp_path):
    by_setting = load(STEPS, "tasks.run=null")
    (tmp_path / "fewer.yaml").write_text("extends: report.yaml\ntasks: {run: null}\n")
    by_override = rb.override(rb.load(tmp_path / "report.yaml"), {"tasks.run": None})
    for tasks in (by_setting, rb.load(tmp_path / "fewer.yaml").tasks, by_override.tasks):
        assert list(tasks) == ["steps"]
        assert (tasks["steps"].settings.starts, tasks["steps"].settings.span) == ([{"x": 1, "y": 2}], (0, 5))
