"""When a level is reached without being crossed."""

import math

import pytest
from support import visible, yaml_for

BALL = "h: v; v: -32"
SPRING = "x: v; v: -4x"


@pytest.mark.parametrize(
    ("equations", "settings", "time"),
    [
        (BALL, "starts: [[0, 64]], span: [0, 4], reach: {h: 64}, stop: true", 2),
        (BALL, "starts: [[0, 64]], span: [0, 4], reach: {h: 0}, stop: true", 4),
        (BALL, "starts: [[64, 0]], span: [0, 2], reach: {h: 0}", 2),
        (BALL, "starts: [[0, 64]], span: [0, 4], reach: {h: 64.0001}", None),
        (SPRING, "starts: [[1, 0]], span: [0, 10], reach: {x: -1}, stop: true", math.pi / 2),
        (SPRING, "starts: [[1, 0]], span: [0, 10], reach: {x: 1}", math.pi),
        ("Q: 2 - 2Q/(50 - t)", "starts: [0], span: [0, 60], reach: {Q: 25}", 25),
        ("T: -0.1(T - 70)", "starts: [200], span: [0, 400], reach: {T: 70}", None),
        ("T: -0.1(T - 70)", "starts: [200], span: [0, 215], reach: {T: 70}", None),
        ("x: x(1 - y); y: y(x - 1)", "starts: [[30, 1]], span: [0, 60], reach: {x: 0}", None),
    ],
)
def test_a_touch_counts_and_an_approach_does_not(computed, equations, settings, time):
    [run] = computed(yaml_for(equations, f"simulate, {settings}"))["a"]["runs"]
    assert list(run["reached"].values()) == [time and pytest.approx(time, rel=1e-6)]


def test_a_level_is_reached_as_the_solution_ends(page):
    # h^(5/2) = 243 - 25t/12
    cone = yaml_for("h: -5/(6h^(3/2))", "simulate, starts: [9], span: [0, 200], reach: {h: 0}")
    text = visible(page(cone, edition="key"))
    assert "just as the solution ends, at t=116.64" in text
    assert "does not reach" not in text


def test_each_of_two_levels_gets_its_own_time(page):
    task = "simulate, starts: [[0, 0]], span: [0, 9], reach: {x: 5, y: 4}, stop: true"
    text = visible(page(yaml_for("x: 1; y: 2", task), edition="key"))
    assert "Without the stop, x would first reach 5 at t=5. y first reaches 4 at t=2." in text


def test_no_range_ends_where_the_solver_gave_up(page):
    # The body falls to r = 0 at t = 3 pi/2 + 1, as its speed blows up.
    text = visible(page(yaml_for("r: v; v: -1/r^2", "simulate, starts: [[1, 1]], span: [0, 10]"), edition="key"))
    assert "t=5.71239" in text
    assert "0.000" not in text
