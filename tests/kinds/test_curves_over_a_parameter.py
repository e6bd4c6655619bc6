"""Curves that run over a parameter, or draw a quantity."""

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

SPRING = """
models:
  m:
    equations: y'' + c y' + k y = cos(w t)
    parameters: {c: 3, k: 16, w: 4}
    quantities: {A: 1/sqrt((k - w^2)^2 + c^2 w^2), U: k y^2/2}
tasks:
  a: {kind: curves, range: [0, 9], %s}
"""


def solved(folder, settings):
    task = rb.load(folder(SPRING % settings)).tasks["a"]
    found = KINDS["curves"].solve(task, Cache().memo)
    assert all(check.passed for check in KINDS["curves"].verify(task, found))
    return found


def test_an_amplitude_is_drawn_against_the_frequency(folder):
    found = solved(folder, "expression: A, parameter: w")
    assert found.members[0].values[found.x.index(4.5)] == pytest.approx(0.070656, abs=1e-6)
    assert (found.published()["near_zero"], found.members[0].limit) == ("1/k", 0)


def test_the_typed_value_of_the_parameter_may_lie_on_a_pole(folder):
    found = solved(folder, "expression: 1/(k - w^2), parameter: w, vary: {k: [16, 25]}")
    assert [member.asymptotes for member in found.members] == [pytest.approx([4]), pytest.approx([5])]


def test_one_formula_has_other_limits_over_another_parameter(computed):
    text = SPRING % "expression: c/(c + k), parameter: c" + "  b: {like: a, parameter: k}"
    assert [task["limit"] for task in computed(text).values()] == ["1", "0"]


def test_the_question_states_a_quantity_and_no_value_of_what_runs(page):
    text = visible(page(SPRING % "expression: A, parameter: w", edition="handout"))
    assert "Let A=" in text
    assert "w=4" not in text


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("expression: U, parameter: k", "also depends on y"),
        ("expression: k, parameter: w", "does not depend on w"),
        ("expression: A, parameter: w, vary: {w: [1]}", "already runs over the range"),
        ("expression: A, parameter: y", "not one of the model's parameters"),
        ("expression: A", "name it: parameter: "),
    ],
)
def test_what_cannot_be_drawn_is_refused(folder, settings, said):
    with pytest.raises(rb.InputError) as caught:
        rb.load(folder(SPRING % settings))
    assert said in f"{caught.value.cause} {caught.value.remedy}"


def test_the_matlab_script_of_a_piecewise_curve_defines_what_it_calls(folder):
    root = folder(SPRING % 'expression: "if(w < 2, w, k)", parameter: w')
    rb.build(rb.load(root), root / "out", formats=["html"])
    script = (root / "out/code/task_a.m").read_text("utf-8")
    assert script.index("choose(w < 2") < script.index("function value = choose(")
