"""Keys that accept every right answer, and give the forms that a textbook would."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import visible, yaml_for

import report_builder as rb
from report_builder.document.templating.unit_words import unit_words
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache

PENDULUM = "x: y; y: -g/L*sin(x) - c*y"
LORENZ = "x: s*(y - x); y: r*x - y - x*z; z: x*y - b*z"


@pytest.fixture
def key(page):
    return lambda yaml: visible(page(yaml, edition="key"))


@pytest.fixture
def found(folder):
    return lambda yaml: solve_and_check(rb.load(folder(yaml)).tasks["a"], Cache().memo)


def test_every_cheapest_choice_is_named_and_accepted(key, computed):
    task = "euler, starts: [90], span: [0, 30], steps: [10, 5], methods: [improved_euler, rk4], tolerance: 0.5"
    yaml = yaml_for("T: -0.05*(T - 20)", task)
    text = key(yaml)
    assert "Best choice: improved Euler at h=5 or RK4 at h=10, which tie at 12 evaluations." in text
    assert "Any one of the cheapest choices" in text
    results = computed(yaml)["a"]
    assert results["best_step"] == 5
    assert results["best_choices"] == [{"method": "improved_euler", "step": 5}, {"method": "rk4", "step": 10}]


@pytest.mark.parametrize("window", ["", ", window: {x: [-2, 8], y: [-5, 7]}"])
def test_separatrices_come_from_saddles_off_the_plot_and_reach_their_spirals(found, window):
    portrait = found(
        yaml_for(PENDULUM, f"phase_portrait, starts: [[0, 3], [0, 6]], span: [0, 20]{window}", g=4, L=1, c=0.5)
    )
    assert any(saddle["x"] == pytest.approx(3 * math.pi) for saddle in portrait.outer_saddles)
    ends = [[x[end], y[end]] for x, y in portrait.separatrices for end in (0, -1)]
    x, y = np.array(list(filter(portrait.shows, ends))).T
    assert np.hypot(np.sin(x), y).max() < 0.1
    assert not portrait.has_cut_separatrix


def test_a_separatrix_that_winds_too_slowly_is_said_to_be_cut(found):
    assert found(yaml_for("x: y; y: x - x^3 - 0.02y", "phase_portrait")).has_cut_separatrix


def test_a_student_with_default_tolerances_is_not_marked_down(key):
    def lorenz(_, state):
        x, y, z = state
        return [10 * (y - x), 28 * x - y - x * z, x * y - 8 / 3 * z]

    text = key(yaml_for(LORENZ, "simulate, starts: [[1, 1, 1]], span: [0, 15]", s=10, r=28, b="8/3"))
    assert f"{solve_ivp(lorenz, (0, 15), [1, 1, 1]).y[2, -1]:.4f}) instead of" in text
    assert "Accept what a solver gives at its default tolerances" in text
    assert "Give full credit for any final state" in text


def test_no_allowance_is_made_where_default_tolerances_meet_the_key(key):
    assert "efault tolerances" not in key(yaml_for("x: t", "simulate, starts: [0], span: [0, 2]"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "values", "varied", "expected"),
    [
        ("P: r*P*(1 - P/K) - H", {"r": 0.5, "K": 100, "H": 8}, "H", ["H=rK/4, where P=K/2", "with r=0.5 and K=100."]),
        ("x: a - (b + 1)*x + x^2*y; y: b*x - x^2*y", {"a": 1, "b": 3}, "b", ["the trace", "b=1+a2", "with a=1."]),
        (LORENZ, {"s": 10, "r": 28, "b": "8/3"}, "r", ["r=470/19≈24.7368", "In symbols"]),
    ],
)
def test_a_critical_value_is_given_exactly_and_in_symbols(key, equations, values, varied, expected):
    text = key(yaml_for(equations, f"bifurcation, parameter: {varied}, range: [0, 30]", **values))
    assert [phrase for phrase in expected if phrase not in text] == []


@pytest.mark.long
def test_washout_is_found_although_it_cannot_be_solved_for_in_symbols(computed):
    chemostat = "S: D*(S0 - S) - m*S*N/(a + S); N: m*S*N/(a + S) - D*N"
    yaml = yaml_for(chemostat, "bifurcation, parameter: D, range: [0.1, 0.95]", D=0.5, S0=4, m=1, a=1)
    # The microbe's growth rate at the feed's concentration is m S0/(a + S0).
    assert [point["value"] for point in computed(yaml)["a"]["points"]] == [pytest.approx(4 / 5)]


def test_a_varied_parameter_keeps_its_value_if_another_task_uses_it(key):
    text = key(yaml_for("x: r - x^2", "bifurcation, parameter: r, range: [-1, 1]", "equilibria", r=4))
    assert "with r=4." in text


def test_the_slope_of_the_orbits_has_its_arithmetic_done(key):
    text = key(yaml_for(PENDULUM, "orbits", g=9.8, L=2.45, c=0)).replace("\u2061", "")
    assert "dy/dx=−4sin(x)/y." in text
    assert "We put in c=0 at once" in text


def test_the_ratio_of_the_rates_is_not_repeated_in_another_order(found):
    [line] = found(yaml_for(PENDULUM, "orbits", g=9.8, L=2.45, c=0)).conserved.steps[0].equations
    assert len(line.sides) == 2


@pytest.mark.parametrize(
    ("equations", "frequencies", "period", "beat"),
    [
        ("q: v; v: cos(1.8t) - 4q", [1.8, 2], 10 * math.pi, 10 * math.pi),
        ("q: v; v: 1 + cos(3t) - 4q", [2, 3], math.tau, None),
        ("q: v; v: cos(t) - 2q", [1, math.sqrt(2)], None, None),
        ("q: v; v: cos(2t) - 4q", [], None, None),
        ("q: v; v: cos(1.8t) - 4q - 0.1v", [], None, None),
    ],
)
def test_a_sum_of_oscillations(found, equations, frequencies, period, beat):
    [summed] = found(yaml_for(equations, "simulate, starts: [[0, 0]], span: [0, 10]")).superpositions
    assert summed.frequencies == pytest.approx(frequencies)
    assert (summed.period, summed.beat) == pytest.approx((period, beat))


def test_beats_are_named(key):
    text = key(yaml_for("q: v; v: cos(1.8t) - 4q", "simulate, starts: [[0, 0]], span: [0, 10]"))
    assert "angular frequencies 1.8 and 2. These are close, so there are beats, of period 31.4159, in a fast" in text


def test_open_units_are_named_together(key):
    assert "k and m: not fixed by the equations." in key(yaml_for("v: g - k*v^2/m", "classify", g=9.8, k=1, m=80))


def test_a_unit_in_symbols_stays_whole_beside_an_unnamed_time():
    assert unit_words({"m/s": "1", "[t]": "-1"}, "", {"t": "t"}) == "m/s per unit of $t$"
