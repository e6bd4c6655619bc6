"""A comparison that writes out its own models."""

from math import cos, exp

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.project.loader import load_project

SWING = """
tasks:
  swing:
    kind: compare
    models: {linear: "y'' + k*y = 0", pendulum: "y'' + k*sin(y) = 0"}
    parameters: {k: 4}
    conditions: y(0) = 1, y'(0) = 0
    span: [0, 2]
"""
DECAY = """
models:
  plain: {equations: y' = -a*y, parameters: {a: 5}}
tasks:
  decay:
    kind: compare
    models: {slow: {y: -a*y}, fast: {like: slow, parameters: {a: 3}}, listed: plain}
    parameters: {a: 1}
    start: 1
    span: [0, 1]
"""


def ends(task):
    return {name: entry["run"]["final"]["y"] for name, entry in task["models"].items()}


def test_models_share_the_parameters_and_conditions_of_the_task(computed):
    tasks = computed(
        SWING
        + "  stiffer: {like: swing, parameters: {k: 9}}\n"
        + "  alone: {like: swing, kind: simulate, model: linear}\n"
        + "  again: {kind: compare, time: x, models: {linear: y' = x, other: y' = -y}, start: 1, span: [0, 2]}"
    )
    assert ends(tasks["swing"])["linear"] == pytest.approx(cos(4))
    assert ends(tasks["stiffer"])["linear"] == pytest.approx(cos(6))
    assert tasks["alone"]["runs"][0]["final"]["y"] == pytest.approx(cos(4))
    assert ends(tasks["again"]) == pytest.approx({"linear": 3, "other": exp(-2)})


@pytest.mark.parametrize(
    ("setting", "rates"), [("decay.a=1", (1, 3, 1)), ("slow.a=2", (2, 3, 2)), ("fast.a=2", (1, 2, 1))]
)
def test_the_own_value_of_a_model_wins_over_the_shared_one(folder, setting, rates):
    task = rb.compute(load_project(folder(DECAY), KINDS, [setting]))["tasks"]["decay"]
    assert list(ends(task).values()) == pytest.approx([exp(-rate) for rate in rates])


def test_a_handout_states_both_equations(page):
    html = page(SWING, edition="handout")
    assert "“linear” and “pendulum”" in visible(html)
    assert visible(html).count("The equation is") == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("equations: [y' = y, y' = -y]", "a list of them is a system"),
        ("models: [y' = y, y' = -y]", "names only"),
        ("models: {a: y' = y}", "at least two"),
        ("models: {a: y' = y, b: y' = q*y}", "models.b: Unknown symbol"),
        ("models: {a: y' = y, b: {like: c}}", "no model 'c'"),
        ("models: {a: y' = y, b: x' = x}", "different variables"),
        ("models: {a: y' = y, b: dy/dx = x}", "different independent variables"),
        ("models: {a: y' = y, b/c: y' = 1}", "cannot name a model"),
    ],
)
def test_bad_models_are_refused(folder, keys, message):
    with pytest.raises(rb.InputError, match=message):
        rb.load(folder(f"tasks:\n  both: {{kind: compare, {keys}, start: 1, span: [0, 1]}}"))
