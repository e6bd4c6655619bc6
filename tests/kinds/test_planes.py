"""Phase planes and direction fields of textbook models: what is found, what the window holds, and what is said."""

import math

import numpy as np
import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.registry import kind_of
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

BRUSSELATOR = "x: 1 - 4x + x^2 y; y: 3x - x^2 y"
PENDULUM = "theta: omega; omega: -0.3 omega - 9.8 sin(theta)"
EPIDEMIC = "S: -0.3 S I; I: 0.3 S I - 0.1 I"


def nerve(current):
    return f"v: v - v^3/3 - w + {current}; w: 0.08(v + 0.7 - 0.8w)"


@pytest.fixture
def drawn(folder):
    """The checked findings of one task, and its first figure."""

    def solve(equations, settings):
        task = rb.load(folder(yaml_for(equations, settings))).tasks["a"]
        found = run_task(task, Cache())
        return found, next(iter(kind_of(task).figures.values()))(task, found, None)

    return solve


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "cycles"),
    [
        # Van der Pol's periods are tabulated; the weak one is 2 pi (1 + mu^2/16), and the circles take 2 pi.
        ("x: y; y: (1 - x^2) y - x", [("stable", 6.6632869)]),
        ("x: y; y: -(1 - x^2) y - x", [("unstable", 6.6632869)]),
        ("x: y; y: 10(1 - x^2) y - x", [("stable", 19.0783696)]),
        ("x: y; y: 0.02(1 - x^2) y - x", [("stable", math.tau * (1 + 0.02**2 / 16))]),
        (
            "x: -y - x(x^2 + y^2 - 1)(x^2 + y^2 - 4); y: x - y(x^2 + y^2 - 1)(x^2 + y^2 - 4)",
            [("unstable", math.tau), ("stable", math.tau)],
        ),
        ("x: x - x y; y: x y - y", []),
        ("x: y; y: -x - y^3", []),
    ],
)
def test_limit_cycles_are_found_without_starts_and_closed_orbits_are_not_taken_for_them(drawn, equations, cycles):
    found, _ = drawn(equations, "nullclines")
    assert [(cycle.stability, cycle.period) for cycle in found.cycles] == [
        (stability, pytest.approx(period, rel=1e-6)) for stability, period in cycles
    ]


def test_the_brusselators_cycle_is_named_and_drawn_whole_in_the_first_quadrant(drawn, page):
    found, plot = drawn(BRUSSELATOR, "phase_portrait")
    (left, right), (bottom, top) = found.window
    assert (left, bottom) == (0, 0) and right > 3.76 and top > 4.73
    assert "stable limit cycle" in plot.labels
    text = visible(page(yaml_for(BRUSSELATOR, "phase_portrait"), edition="key"))
    assert "a stable limit cycle of period 7.1569" in text and "runs clockwise around (1,3)" in text


@pytest.mark.parametrize("current", [0, 0.5])
def test_the_window_holds_both_knees_of_the_cubic(drawn, current):
    found, plot = drawn(nerve(current), "nullclines")
    assert found.shows([-1, current - 2 / 3]) and found.shows([1, current + 2 / 3])
    assert not found.cut_cycles and len(found.cycles) == (current > 0)
    assert not any("v-nullcline" in label for label in plot.labels)


def test_no_v_nullcline_is_spoken_of_where_v_is_a_variable(page):
    text = visible(page(yaml_for(nerve(0), "nullclines"), edition="key"))
    assert "v-nullcline" not in text and "Every branch of the nullclines of v and of the nullclines of w," in text


def test_crossing_branches_are_not_knees(drawn):
    found, _ = drawn("x: 2x y; y: y^2 - x^2", "nullclines")
    assert found.shows([-1, -1]) and found.shows([1, 1])


def test_the_enzymes_window_holds_its_orbit_and_nothing_negative(drawn):
    equations = "s: -100(0.1 - c) s + 10c; c: 100(0.1 - c) s - 11c"
    found, _ = drawn(equations, "phase_portrait, starts: [[1, 0]], span: [0, 30]")
    assert [low for low, _ in found.window] == [0, 0]
    assert not found.leaving and found.window[1][1] < 0.2


@pytest.mark.long
def test_the_pendulum_is_wide_with_every_equilibrium_marked_and_its_orbits_on_top(drawn, page):
    settings = "phase_portrait, starts: [[0, 9], [1, 0]], span: [0, 20]"
    found, plot = drawn(PENDULUM, settings)
    (panel,) = plot.panels
    assert plot.wide and not panel.square
    left, right = found.window[0]
    multiples = range(math.ceil(left / math.pi), math.floor(right / math.pi) + 1)
    assert 4 in multiples
    assert set(multiples) <= {round(point.value / math.pi) for point in found.shown}
    *others, first, second = panel.lines
    assert min(first.width, second.width) > 1.5 * max(line.width for line in others)
    assert "(nπ,0)" in visible(page(yaml_for(PENDULUM, settings), edition="key"))


def test_a_line_of_equilibria_is_drawn_as_attracting_up_to_its_threshold(drawn):
    found, plot = drawn(EPIDEMIC, "phase_portrait, starts: [[0.99, 0.01]], span: [0, 100]")
    stretches = {curve.nearby: curve for curve in found.resting}
    assert max(stretches["attracting"].x) == pytest.approx(1 / 3, abs=0.015)
    assert min(stretches["repelling"].x) == pytest.approx(1 / 3, abs=0.015)
    assert {"attracting equilibria", "repelling equilibria"} <= set(plot.labels)


def test_one_wild_run_does_not_set_the_axes(drawn):
    found, _ = drawn("x: x + y; y: 4x - 2y", "phase_portrait, starts: [[1, 1], [1, -4]], span: [0, 10]")
    assert np.abs(found.window).max() < 10
    found, _ = drawn("y: y - t", "direction_field, starts: [1, 2], span: [0, 15]")
    assert found.window[1] < 30


def test_tight_spirals_pass_the_check_of_sketched_orbits(drawn):
    found, _ = drawn("x: y; y: x - x^3 - 0.25y", "phase_portrait")
    assert len(found.separatrices) == 4


@pytest.mark.parametrize(
    ("rate", "constants"),
    [("y cos(t)", [0]), ("t y (2 - y)", [0, 2]), ("t - y", []), ("(y - 1)^2 e^t", [1]), ("y + heaviside(t - 4.5)", [])],
)
def test_constant_solutions_of_an_equation_that_depends_on_time(drawn, rate, constants):
    found, plot = drawn(f"y: {rate}", "direction_field, span: [-5, 5]")
    assert found.constants == pytest.approx(constants)
    assert ("constant solution" in plot.labels) == bool(constants)


@pytest.mark.parametrize("rate", ["sin(y)", "t sin(y)"])
def test_every_level_on_the_plot_of_a_periodic_rate_is_drawn(drawn, rate):
    found, plot = drawn(f"y: {rate}", "direction_field, span: [0, 3], starts: [14]")
    low, high = found.window
    levels = [line.y[0] / math.pi for line in plot.panels[0].lines if line.colour == "green"]
    assert levels == pytest.approx(list(range(math.ceil(low / math.pi), math.floor(high / math.pi) + 1)))


def test_a_wrong_limit_from_the_unconverted_start_is_caught(folder):
    yaml = "models: {m: {equations: {x: x(1 - x/8)}, variables: {x: {label: fish, unit: dozens}}}}\n"
    task = rb.load(folder(yaml + "tasks: {a: {kind: direction_field, span: [0, 1], starts: [1]}}")).tasks["a"]
    found = run_task(task, Cache())
    assert found.unconverted_limit == {"x": 8}
    checks = kind_of(task).verify(task, found.model_copy(update={"unconverted_limit": {"x": 0}}))
    assert [check.name for check in checks if not check.passed] == ["limit"]


def test_a_harvested_herd_is_followed_only_until_it_dies_out(page):
    # With a = 2 and k = 0.1, x' = -k((x - 4)^2 + a^2) takes (atan(1) + atan(2))/(k a) = 9.4627 to fall from 6 to 0.
    yaml = "models: {m: {equations: {x: 0.8x(1 - x/8) - 2}, populations: true}}\ntasks:\n"
    yaml += "  a: {kind: direction_field, span: [0, 30], starts: [6]}\n"
    yaml += "  b: {kind: direction_field, span: [0, 30], starts: [6], step: 0.1}\n"
    text = visible(page(yaml, edition="key"))
    assert "reaches zero at t=9.4627" in text and "Euler’s method falls below zero" in text
    assert "×10" not in text and "blows up" not in text


def test_the_window_holds_the_threshold_of_an_epidemic_without_starts(drawn):
    found, _ = drawn("S: -0.0003 S I; I: 0.0003 S I - 0.1 I", "phase_portrait")
    assert found.shows([1000 / 3, 100])


def test_a_cycle_on_which_the_prey_crashes_is_found(drawn):
    # Past its Hopf point the Rosenzweig-MacArthur model has exactly one cycle, which is stable.
    found, _ = drawn("x: x(1 - x/10) - x y/(1 + x); y: x y/(1 + x) - 0.3y", "nullclines")
    assert [cycle.stability for cycle in found.cycles] == ["stable"]
