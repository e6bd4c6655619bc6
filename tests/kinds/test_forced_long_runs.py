"""The long run under forcing that repeats, ends, dies away or grows."""

import math
from dataclasses import replace

import pytest
from checked_runs import checked, passes
from support import model, visible, yaml_for

from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs

DOSES = "x: {} - 0.5x; y: 0.12x - 0.04y"
CELL = (
    "v: 8v*(0.15 - v)*(v - 1) - v*h + {size}*(mod(t, {period}) >= 10 and mod(t, {period}) < {end});"
    "h: (0.002 + 0.2h/(v + 0.3))*(-h - 8v*(v - 1.15))"
)
DUFFING = "x: v; v: x - x^3 - 0.3v + {}*cos(1.2t)"
# Of x'' + 0.02x' + 16x = cos(4.5t), and of a daily dose of 10 that is given in a hundredth of an hour.
LIGHT = 1 / math.hypot(16 - 4.5**2, 0.02 * 4.5)
NARROW = 1e4 * math.expm1(-0.001) / math.expm1(-2.4)


@pytest.mark.parametrize(
    ("dose", "end"),
    [("75*(mod(t, 6) < 1/3)", 48), ("if(t - 6*floor(t/6) < 1/3, 75, 0)", 4)],
)
def test_periodic_doses_have_a_steady_range_however_short_the_span(dose, end):
    fate = checked(DOSES.format(dose), [0, 0], (0, end)).fate
    assert (fate.kind, fate.period) == ("cycle", 6)
    assert fate.ranges["y"] == pytest.approx((23.80, 25.70), abs=0.005)
    assert fate.means["y"] == pytest.approx(25 / 6 / 0.5 * 0.12 / 0.04)


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "period", "extent"),
    [
        ("x: sign(sin(t)) - x", [0], math.tau, (-math.tanh(math.pi / 2), math.tanh(math.pi / 2))),
        ("x: (-1)^floor(t) - x", [0], 2, (-math.tanh(1 / 2), math.tanh(1 / 2))),
        ("x: 1000*(mod(t, 24) < 0.01) - 0.1x", [0], 24, (NARROW * math.exp(-2.399), NARROW)),
        ("x: v; v: cos(4.5t) - 0.02v - 16x", [0, 0], math.tau / 4.5, (-LIGHT, LIGHT)),
        ("x: v; v: sign(sin(t)) - 4x", [0, 0], math.tau, (-0.5, 0.5)),
        ("x: v; v: cos(t)*(t > 15) - v - 4x", [0, 0], math.tau, (-(10**-0.5), 10**-0.5)),
        ("x: exp(-t) + cos(t) - x", [1], math.tau, (-(2**-0.5), 2**-0.5)),
        ("x: v; v: exp(-t) - x", [0, 0], math.tau, (-(2**-0.5), 2**-0.5)),
    ],
)
def test_a_steady_oscillation(equations, start, period, extent):
    fate = checked(equations, start, (0, 10)).fate
    assert (fate.period, *fate.ranges["x"]) == pytest.approx((period, *extent))
    assert fate.repeats_from is None


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "end", "forcing", "multiple"),
    [
        (CELL.format(size=0.25, period=50, end=14), [0, 0], 50, 50, 1),
        (CELL.format(size=0.15, period=14, end=13), [0, 0], 50, 14, 2),
        ("x: v; v: 0.2cos(1.5t) - 0.01v - 0.16x - x^3", [0.6, 0], 20, math.tau / 1.5, 3),
        (DUFFING.format(0.28), [1, 0], 20, math.tau / 1.2, 2),
        (DUFFING.format(0.37), [1, 0], 20, math.tau / 1.2, 5),
        ("x: v; v: cos(4.2t) - 16x", [0, 0], 5, math.tau / 4.2, 21),
    ],
    ids=["paced cell", "every second beat", "subharmonic", "doubled", "fivefold", "beats"],
)
def test_a_response_repeats_after_so_many_periods_of_its_forcing(equations, start, end, forcing, multiple):
    fate = checked(equations, start, (0, end)).fate
    assert (fate.forcing_period, fate.period) == pytest.approx((forcing, multiple * forcing))


@pytest.mark.parametrize(
    ("equations", "start"),
    [(DUFFING.format(0.5), [1, 0]), ("x: v; v: cos(4.001t) - 16x", [0, 0]), ("x: 1/(1 + t)", [0])],
    ids=["chaos", "nearly resonant", "fading but unbounded"],
)
def test_what_is_not_established_stays_undetermined(equations, start):
    assert checked(equations, start, (0, 20)).fate.kind == "undetermined"


@pytest.mark.parametrize(
    ("equations", "start", "limit"),
    [
        ("x: v; v: sin(t)*(t < pi) - v - 4x", [0, 0], [0, 0]),
        ("x: v; v: 1e4*(t > 3)*(t < 3.0001) - v - 4x", [0, 0], [0, 0]),
        ("x: (t < 2) - x^3", [0], [0]),
        ("x: min(t, 2) - x", [0], [2]),
        (DOSES.format("75*(mod(t, 6) < 1/3)*(t < 24)"), [0, 0], [0, 0]),
        ("x: delta(t - 2) + delta(t - 4) + delta(t - 6) - 0.5x", [0], [0]),
        ("x: x*(1 - x) + exp(-t)", [0.1], [1]),
        ("x: x*exp(-t)", [1], [math.e]),
        ("x: 1/(1 + t) - x", [1], [0]),
        ("x: x*(1 - x)*(x - 0.3) + 2exp(-(t - 30)^2)", [0.1], [1]),
        ("x: (3 - x)*(1 + cos(t))", [1], [3]),
        ("x: x*(1 - x) - 1.2x*(1 + sin(2*pi*t))", [1], [0]),
    ],
)
def test_a_limit(equations, start, limit):
    run = checked(equations, start, (0, 5))
    assert list(run.fate.limit.values()) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("forcing", "time", "amplitude"),
    [
        ("(t < 2)", 2, math.sin(2) / 2),
        ("delta(t)", 0, 0.5),
        ("delta(t - 1)", 1, 0.5),
        ("(t < pi/2)", math.pi / 2, 0.5),
        ("delta(t - 9)", 9, 0.5),
    ],
)
def test_an_undamped_spring_is_periodic_from_its_last_push(forcing, time, amplitude):
    fate = checked(f"x: v; v: {forcing} - 4x", [0, 0], (0, 5)).fate
    assert (fate.repeats_from, fate.period, fate.ranges["x"][1]) == pytest.approx((time, math.pi, amplitude))


@pytest.mark.long
@pytest.mark.parametrize(
    ("rate", "power"),
    [
        ("cos(4t) - 16x", 1),
        ("cos(pi*t) - pi^2*x", 1),
        ("sign(sin(t)) - 9x", 1),
        ("cos(t)*(t > pi) - x", 1),
        ("t*cos(t) - x", 2),
        ("-(1 + 0.4cos(2t))*x", None),
    ],
)
def test_resonance(rate, power):
    equations = f"x: v; v: {rate}"
    run = checked(equations, [0.1, 0], (0, 10))
    assert (run.fate.kind, run.fate.oscillates, run.fate.amplitude_power) == ("unbounded", True, power)
    wrong = run.fate.model_copy(update={"amplitude_power": None if power else 1})
    assert not passes(equations, run.model_copy(update={"fate": wrong}), (0, 10))


@pytest.mark.parametrize(
    ("rate", "sign"), [("t - x", 1), ("t - x^2", 1), ("x^2 - t", -1), ("(mod(t, 2) < 1)", 1), ("x - (t < 2)", -1)]
)
def test_growth_one_way(rate, sign):
    assert checked(f"x: {rate}", [0], (0, 3)).fate.infinite_limits == {"x": sign * math.inf}


@pytest.mark.long
@pytest.mark.parametrize(
    ("true", "taken_for", "start"),
    [
        ("x: cos(t)*(t < 50) - x", "x: cos(t) - x", [0]),
        ("x: (t > 50) - x", "x: -x", [1]),
        ("x: v; v: cos(3.1416t) - pi^2*x", "x: v; v: cos(pi*t) - pi^2*x", [0, 0]),
        ("x: v; v: cos(pi*t) - pi^2*x - 0.001x^3", "x: v; v: cos(pi*t) - pi^2*x", [0, 0]),
    ],
)
def test_the_check_fails_the_fate_of_equations_that_only_begin_alike(true, taken_for, start):
    run, other = (checked(equations, start, (0, 3)) for equations in (true, taken_for))
    wrong = run.model_copy(update={"fate": other.fate, "limit_formulas": other.limit_formulas})
    assert not passes(true, wrong, (0, 3))


@pytest.mark.parametrize(("harvest", "kind"), [(0.2, "cycle"), (0.26, "extinct")])
def test_a_seasonal_harvest_is_borne_up_to_about_a_quarter(harvest, kind):
    fish = replace(model(f"x: x*(1 - x) - {harvest}*(1 + sin(2*pi*t))"), populations=True)
    run = follow(fish, {"x": 1}, (0, 5))
    assert run.fate.kind == kind
    assert all(check.passed for check in verify_runs(fish, [run], (0, 5)))


def test_the_steady_range_is_published_and_reachable_in_prose(computed, page):
    yaml = yaml_for("x: sign(sin(t)) - x", "simulate, starts: [0], span: [0, 10]")
    (run,) = computed(yaml)["a"]["runs"]
    assert (run["forcing_period"], run["ranges"]["x"][1]) == pytest.approx((math.tau, math.tanh(math.pi / 2)))
    assert "Top: 0.9172." in visible(page(yaml, "Top: {{ tasks.a.runs[0].fate.ranges.x[1] | num }}."))


def test_the_key_says_it(page):
    problems = ["y'' + 16y = cos(4t)", "y'' + 16y = cos(4.2t)", "y'' + 4y = (t < 2)", "y'' + 3y' + 16y = cos(4.5t)"]
    task = '  p{}: {{kind: simulate, equations: "{}", starts: [[0, 0]], span: [0, 4]}}\n'
    text = visible(page("tasks:\n" + "".join(task.format(*pair) for pair in enumerate(problems)), edition="key"))
    assert "an amplitude that grows without bound, in proportion to t" in text
    assert "beats, of period 31.4159, in a fast oscillation of period 1.5325" in text
    assert "is periodic from t=2 on, with period 3.1416" in text
    assert "approaches a steady oscillation of period 1.3963, with y between" in text
    assert "undetermined" not in text
