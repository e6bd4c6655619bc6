"""A key states what its questions rely on, and claims no more than is known."""

import pytest
from support import visible, yaml_for

PENDULUM = "theta: omega; omega: -9.8sin(theta)"


@pytest.fixture
def key(page):
    return lambda equations, task, **values: visible(page(yaml_for(equations, task, **values), edition="key"))


@pytest.mark.parametrize("prose", [None, "::: background\n{{ problem_set(tasks.a) }}\n:::\n"])
def test_a_unit_is_stated_without_a_label(page, prose):
    model = "models: {m: {equations: {z: -z}, variables: {z: {unit: zombies}}}}\n"
    text = visible(page(model + "tasks: {a: {kind: classify}}", prose, edition="handout"))
    assert "Here z is measured in zombies." in text


def test_centers_on_a_branch_may_be_called_stable(key):
    task = "bifurcation, parameter: a, range: [-1, 1]"
    assert "centers, accept “stable” or “neutrally stable”" in key("x: v; v: a*x - x^3", task, a=1)
    assert "Dotted branches" not in key("x: a*x - x^3", task, a=1)


def test_a_fast_decay_is_not_said_to_need_tiny_steps(key):
    text = key("x: -1000(x - cos(t))", "simulate, starts: [0], span: [0, 10]")
    assert "a solver for stiff problems is used" in text
    assert "tiny steps" not in text


@pytest.mark.parametrize(("gap", "is_close"), [(0.003, True), (0.5, False)])
def test_nullclines_give_eigenvalues_and_own_up_to_moved_markers(key, gap, is_close):
    text = key(f"x: -x; y: y*(y - {gap})", "nullclines, window: {x: [-1, 1], y: [-1, 1]}")
    assert f"At (0,0) the eigenvalues of the Jacobian are −1 and −{gap}." in text
    assert ("drawn slightly apart" in text) == is_close


def test_a_pendulum_near_the_top(key):
    text = key(PENDULUM, "simulate, starts: [[3, 0], [0, 7]], span: [0, 10]")
    assert "judge the plot by its early part." in text
    assert "The orbit from (0,7) runs off the plot." in text
    assert "The orbit from (3,0) runs off" not in text


@pytest.mark.parametrize(
    ("equations", "settings", "sentence"),
    [
        ("T: -0.1(T - 20)", "starts: [90], reach: {T: 20}", "reach 20 in this time, though it tends to that value."),
        ("T: -0.1(T - 20)", "starts: [90], reach: {T: 20.00001}", "reach 20.00001 in this time."),
        # The tank is empty at t = 8, and the spring crosses zero at t = 3.
        ("y: -0.5sqrt(y)", "starts: [4], reach: {y: 0}", "reach 0 in this time, though it tends to that value."),
        (
            "x: v; v: -x - 2v",
            "starts: [[3, -4]], reach: {x: 0}",
            "reach 0 in this time, though it tends to that value.",
        ),
    ],
)
def test_a_level_that_is_the_limit(key, equations, settings, sentence):
    assert sentence in key(equations, f"simulate, span: [0, 2], {settings}")


def test_the_interval_is_not_waived_where_the_solution_comes_to_rest(key):
    text = key("y: -0.5sqrt(y)", "closed_form, starts: [4], span: [0, 12]")
    assert "the formula no longer describes it" in text
    assert "not graded" not in text
