import math

import pytest

from report_builder.kinds.registry import KINDS
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.tasks import task_key
from report_builder.project.conditions import span_of, starts_of
from report_builder.project.loader import load_project

MODELS = """\
models:
  herd:
    equations: {x: -x}
    variables: {x: {label: lions, unit: dozens}}
  other: {like: herd, equations: {x: -2x}}
  pair: {equations: {x: y, y: -x}}
"""


@pytest.fixture
def read_task(tmp_path):
    def read(settings):
        (tmp_path / "report.yaml").write_text(f"{MODELS}tasks:\n  a: {{{settings}}}\n")
        return load_project(tmp_path, KINDS).tasks["a"]

    return read


@pytest.mark.parametrize(
    ("typed", "exact", "value"),
    [
        ("1/3", "1/3", 1 / 3),
        ("0.10", "0.10", 0.1),
        ("-2 pi", "-2 pi", -math.tau),
        ("6 lions", "1/2", 0.5),
        ("24 lions", "2", 2),
        ("1.5 dozen", "1.5", 1.5),
        ("2 hundred", "50/3", 50 / 3),
        ("1/2 lions", "(1/2)*(1/12)", 1 / 24),
    ],
)
def test_a_start_is_kept_exactly_beside_its_float(read_task, typed, exact, value):
    task = read_task(f"kind: closed_form, model: herd, starts: [{typed}]")
    assert task.exact.starts == ({"x": parse(exact)},)
    assert task.settings.starts == [{"x": value}]


def test_exact_starts_follow_the_order_of_the_variables(read_task):
    task = read_task("kind: simulate, model: pair, starts: [{y: 1/3, x: e}, [1, 2]], span: [pi, 10]")
    assert [list(start.items()) for start in task.exact.starts] == [
        [("x", parse("e")), ("y", parse("1/3"))],
        [("x", parse("1")), ("y", parse("2"))],
    ]
    assert task.exact.span == (parse("pi"), parse("10"))
    assert span_of(task.settings) == (math.pi, 10)


def test_a_single_start_and_a_default_span_are_exact_too(read_task):
    compared = read_task("kind: compare, models: [herd, other], start: 1/4, span: [0, 1]")
    assert compared.exact.starts == ({"x": parse("1/4")},)
    assert starts_of(compared.settings) == [{"x": 0.25}]
    assert read_task("kind: closed_form, model: herd").exact.span == (parse("0"), parse("10"))


def test_a_task_without_starts_or_a_span_has_none(read_task):
    task = read_task("kind: classify, model: herd")
    assert (task.exact.starts, task.exact.span) == ((), None)
    assert (starts_of(task.settings), span_of(task.settings)) == ([], None)


@pytest.mark.parametrize("setting", ["starts: [%s]", "span: [%s, 5]"])
def test_values_that_round_to_one_float_are_cached_apart(read_task, setting):
    exact = read_task("kind: closed_form, model: herd, " + setting % "pi")
    rounded = read_task("kind: closed_form, model: herd, " + setting % math.pi)
    assert exact.settings == rounded.settings
    assert task_key(exact) != task_key(rounded)
