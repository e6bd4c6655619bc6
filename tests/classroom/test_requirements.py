import pytest

import report_builder as rb
from report_builder.classroom.plan import read_plan
from report_builder.classroom.requirement_phrases import parse_phrase
from report_builder.classroom.screening import objection
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.pipeline.cache import Cache

POINTS = [
    Equilibrium(state={"x": 0, "y": 0}, stability="unstable", type="saddle"),
    Equilibrium(state={"x": 4, "y": 0}, stability="unstable", type="saddle"),
    Equilibrium(state={"x": 1, "y": 2}, stability="stable", type="spiral"),
    Equilibrium(state={"x": -1, "y": 2}, stability="neutral", type="center"),
]


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("four equilibria", True),
        ("exactly 3 equilibria", False),
        ("a saddle", True),
        ("one saddle", False),
        ("two unstable saddles", True),
        ("a positive saddle", False),
        ("one positive stable spiral", True),
        ("a centre", True),
        ("a stable node", False),
        ("a stable unstable equilibrium", False),
    ],
)
def test_a_phrase_counts_the_equilibria_that_it_describes(text, holds):
    assert parse_phrase(text).holds(POINTS) is holds


@pytest.mark.parametrize("text", ["several equilibria", "two friendly saddles", "stable"])
def test_other_words_are_no_phrase(text):
    assert parse_phrase(text) is None


def test_a_phrase_about_the_wrong_task_names_a_kind_that_would_do(tmp_path):
    (tmp_path / "report.yaml").write_text(
        "models: {m: {equations: {x: -k*x}, parameters: {k: 1}}}\n"
        "tasks: {run: {kind: simulate, starts: [1], span: [0, 1]}}\n"
        "class: {vary: {m.k: [1, 2]}, require: [run: one equilibrium]}\n"
    )
    with pytest.raises(rb.InputError) as raised:
        read_plan(rb.load(tmp_path))
    assert raised.value.remedy == "Name a task of kind equilibria."


@pytest.mark.parametrize("entry", ["ring: underdamped", '"ring: underdamped"', "'ring : Underdamped'"])
def test_a_requirement_may_stand_in_quotation_marks(tmp_path, entry):
    (tmp_path / "report.yaml").write_text(
        "tasks: {ring: {kind: oscillator, equations: y'' + c*y' + 4y = 0, parameters: {c: 1}}}\n"
        f"class: {{vary: {{ring.c: [1, 5]}}, require: [{entry}]}}\n"
    )
    project = rb.load(tmp_path)
    plan = read_plan(project)
    objections = [objection(project, plan, {"ring.c": c}, Cache()) for c in ("1", "5")]
    assert objections == [None, "'ring: underdamped' is not met"]
