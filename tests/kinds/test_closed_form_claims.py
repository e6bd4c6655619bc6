"""What a key says of a closed form or of orbits is true, and no more than is known."""

import math

import pytest
from support import LOTKA_VOLTERRA, visible, yaml_for

import report_builder as rb
from report_builder.core import limits
from report_builder.kinds.closed_form.verify import verify
from report_builder.kinds.runner import solve_and_check
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.cache import Cache

FISH = """
models:
  fish:
    equations: {x: r*x*(1 - x/K) - h}
    parameters: {r: 0.8, K: 8, h: 2}
    variables: {x: {label: fish, unit: thousands}}
tasks:
  a: {kind: closed_form, starts: [6], span: [0, 10]}
"""


@pytest.fixture
def checked(folder):
    """A task, and its findings once they have passed their checks."""

    def run(equations, settings="", kind="closed_form", **values):
        task = rb.load(folder(yaml_for(equations, f"{kind}, {settings}", **values))).tasks["a"]
        return task, solve_and_check(task, Cache().memo)

    return run


@pytest.fixture
def key(page):
    return lambda yaml: visible(page(yaml, edition="key"))


def test_a_pendulum_is_left_open_and_no_rubric_rewards_that(checked, key):
    task, found = checked("x: v; v: -sin(x) + cos(t)")
    assert found.unanswered(task) == ["no closed form was found"]
    text = key(yaml_for("x: v; v: -sin(x) + cos(t)", "closed_form, starts: [[0, 0]], span: [0, 5]"))
    assert "Answer No closed form was found." in text
    assert "another method may" in text
    assert "fail" not in text


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "kind", "sought"),
    [("x: t - x", "closed_form", "a closed form"), (LOTKA_VOLTERRA, "orbits", "a conserved quantity")],
)
def test_running_out_of_work_is_told_as_that(checked, key, monkeypatch, equations, kind, sought):
    monkeypatch.setattr(limits, "SYMBOLIC_CALLS", 100)
    task, found = checked(equations, kind=kind)
    assert found.unanswered(task) == [f"the search for {sought} ran out of work"]
    text = key(yaml_for(equations, kind))
    assert f"The search for {sought} ran out of work" in text
    assert "methods at hand" not in text


@pytest.mark.parametrize("end", [3, 12, 2000])
def test_a_tank_is_dry_from_eight_however_long_the_span(checked, end):
    task, found = checked("y: -k sqrt(y)", f"starts: [4], span: [0, {end}]", k=0.5)
    (formula,) = found.formulas
    assert evaluate(formula.components[0], {"t": 3}) == pytest.approx((2 - 3 / 4) ** 2)
    assert (formula.rest.time, formula.rest.value) == pytest.approx((8, 0), abs=1e-4)
    assert found.unanswered(task) == []


@pytest.mark.parametrize(
    ("equations", "start", "arrival", "level"),
    [("y: -y^0.7", 1, 10 / 3, 0), ("y: -y^0.9", 1, 10, 0), ("y: sqrt(1 - y^2)", 0, math.pi / 2, 1)],
)
def test_a_gentle_arrival_is_timed_exactly(checked, equations, start, arrival, level):
    (formula,) = checked(equations, f"starts: [{start}], span: [0, 12]")[1].formulas
    assert (formula.rest.time, formula.rest.value) == pytest.approx((arrival, level), rel=1e-12)


def test_the_box_ends_the_tanks_formula_and_no_other_task_denies_it(key):
    run = "starts: [4], span: [0, 12]"
    text = key(yaml_for("y: -k sqrt(y)", f"closed_form, {run}", f"euler, {run}, steps: [1]", k=0.5))
    assert "Answer y(t)=(2−0.25t)2 until t=8, and y=0 from then on." in text
    assert "No closed form" not in text


def test_a_harvested_population_dies_out_and_loses_no_complex_solutions(key):
    text = key(FISH)
    # 4 + 2 cot(pi/4 + t/5) is zero at 5 (3 pi/4 - arctan(1/2)).
    assert f"This solution reaches zero at t={5 * (3 * math.pi / 4 - math.atan(0.5)):.4f}" in text
    assert "set aside" not in text
    assert "Lost solutions" not in text


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "included", "lost"),
    [
        ("x: 2x(1 - x/5)", [0, 5], []),
        ("x: x^2", [], [0]),
        ("x: t x^2", [], [0]),
        ("x: x - t x^2", [], [0]),
        ("x: 1 + x^2", [], []),
        ("x: -sqrt(x)", [], [0]),
        ("x: x^2 - 2", [-math.sqrt(2), math.sqrt(2)], []),
    ],
)
def test_only_what_the_formula_misses_is_lost(checked, equations, included, lost):
    _, found = checked(equations)
    assert [evaluate(constant.value) for constant in found.constants.included] == pytest.approx(included)
    assert [evaluate(constant.value) for constant in found.constants.lost] == pytest.approx(lost)


@pytest.mark.parametrize(("equations", "at_three"), [("y: -y/t", 5 / 3), ("y: y/t", 15), ("y: 1 - y/t", 3)])
def test_an_equation_that_is_singular_at_zero_starts_at_one(checked, equations, at_three):
    _, found = checked(equations)
    ((formula,),) = found.branches
    assert evaluate(found.exact_time) == 1
    assert evaluate(formula, {"y0": 5, "t": 3}) == pytest.approx(at_three)


@pytest.mark.parametrize(
    ("equations", "start", "span", "solution"),
    [
        ("y: y^2/t", 0, [1, 2], "0"),
        ("y: y^2/t", 1, [-1, -0.5], "1/(1 - log(-t))"),
        ("y: y - 3t/y^2", -2, [0, 1], "-(9e^(3t) - 3t - 1)^(1/3)"),
        ("y: y - 2e^(-t)", 1, [0, 40], "e^(-t)"),
    ],
)
def test_awkward_starts(checked, equations, start, span, solution):
    task, found = checked(equations, f"starts: [{start}], span: {span}")
    end = {"t": span[1]}
    assert evaluate(found.formulas[0].components[0], end) == pytest.approx(evaluate(parse(solution, "t"), end))
    assert found.unanswered(task) == []


def test_arcsines_that_miss_a_start_are_not_given(checked, key):
    assert checked("y: sin(t)/cos(y)")[1].branches == []
    text = key(yaml_for("y: sin(t)/cos(y)", "closed_form, starts: [-2], span: [0, 1]"))
    assert "Answer Implicitly, sin(y)=1−sin(2)−cos(t)." in text


@pytest.mark.parametrize("error", ["t^7", "t^30/10^9", "max(t - 9, 0)"])
def test_a_formula_that_goes_wrong_late_fails(checked, error):
    task, found = checked("x: -x", "starts: [1]")
    formula = found.formulas[0].model_copy(update={"components": [parse(f"e^(-t) + {error}", "t")]})
    assert not all(check.passed for check in verify(task, found.model_copy(update={"formulas": [formula]})))


def test_a_general_solution_that_is_right_only_at_first_fails(checked):
    task, found = checked("x: -x")
    solution = found.solution.model_copy(update={"formulas": [[parse("x0 e^(-t) + t^7", ["x0", "t"])]]})
    assert not all(check.passed for check in verify(task, found.model_copy(update={"solution": solution})))


def test_the_question_is_exact_and_the_rubric_grades_only_what_it_asks(key, page):
    project = yaml_for("y: y", "closed_form, starts: [1/3], span: [pi, 5]")
    assert "Solve the equation with y(π)=1/3 by hand" in visible(page(project, edition="handout"))
    text = key(project)
    assert "Applies the initial condition" in text
    assert "where it holds" not in text
    assert "Applies the initial condition" not in key(yaml_for("y: y", "closed_form"))


def test_a_conserved_quantity_is_given_in_numbers(checked, key):
    _, found = checked("x: y; y: -k x", kind="orbits", k=4)
    # Both points lie on the ellipse 4x^2 + y^2 = 4, and the third does not.
    first, second, third = (evaluate(found.quantity_in_numbers, {"x": x, "y": y}) for x, y in [(1, 0), (0, 2), (0, 1)])
    assert first == second != third
    assert "put in k=4 at the end" in key(yaml_for("x: y; y: -k x", "orbits", k=4))


def test_no_conserved_quantity_found_is_not_none(checked, key):
    # The dipole keeps (x^2 + y^2)/x, but its slope is neither separable nor exact.
    equations = "x: 2x y; y: y^2 - x^2"
    task, found = checked(equations, kind="orbits")
    assert found.unanswered(task) == ["no conserved quantity was found"]
    assert "another method may" in key(yaml_for(equations, "orbits"))


def test_a_variable_that_never_changes_is_conserved(key):
    assert "Answer dx=0 along every orbit. The quantity x is conserved." in key(yaml_for("x: 0; y: x - y", "orbits"))
