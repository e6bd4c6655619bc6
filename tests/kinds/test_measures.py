"""Measures along solutions whose formulas are known. Each must also pass its check, and fail it when it is wrong."""

import math

import pytest
import yaml
from pydantic import TypeAdapter
from scipy.optimize import brentq

import report_builder as rb
from report_builder.kinds.shared.measures.settings import Measures
from report_builder.kinds.shared.measures.trial import trial, verify_trial

PI = math.pi
COSINE = ("y'' + y = 0", [1, 0], [0, 10])
DAMPED = ("y'' + y' + 4y = 0", [-0.6, -0.6], [0, 20])
FADED = ("y'' + 2y' + 5y = 0", [0, 2], [0, 60])
SETTLED = ("y'' + 2y' + 5y = 5", [1, 2], [0, 60])
CRITICAL = ("2y'' + 12y' + 18y = 0", [1, 0], [0, 15])
# (12 - t) e^(-3t)
LATE = ("y'' + 6y' + 9y = 0", [12, -37], [0, 15])
# Rounding puts a trace on the slow mode, with either sign.
FAST_MODE = ("y'' + 3.3y' + 0.9y = 0", [0.7, -2.1], [0, 40])
PENDULUM = ("y'' + 6y' + 9sin(y) = 0", [1, 0], [0, 15])
KICKED = ("y'' + 6y' + 9y = delta(t - 1)", [0, 0], [0, 20])
CHAIN = (["x' = -2x", "y' = x - y"], [1, 0], [0, 60])
LOGISTIC = ("x' = x(1 - x)", [0.5], [0, 60])
TANK = ("h' = -sqrt(h)", [4], [0, 10])
BLOW_UP = ("x' = x^2", [1], [0, 2])
DOSES = ("x' = -x + 2 delta(t - 1) + 2 delta(t - 2)", [0], [0, 4])
RAMP = ("x' = heaviside(t - 1) - heaviside(t - 3)", [0], [0, 5])
FORCED = ("y'' + 3y' + 16y = cos(4.5t)", [0, 0], [0, 3])
LOAN = ("A' = 0.05A - 48000", [750000], [0, 40])
STIFF = ("x' = -1e6*(x - cos(t))", [1], [0, 4])
CELL = (
    [
        "v' = 8*v*(0.15 - v)*(v - 1) - v*h + if(mod(t, 50) >= 10 and mod(t, 50) < 13, 0.25, 0)",
        "h' = (0.002 + 0.2*h/(v + 0.3))*(-h - 8*v*(v - 1.15))",
    ],
    [0, 0],
    [0, 500],
)
SECOND_PEAK = 2 + 2 / math.e

CASES = [
    (COSINE, "{value: y, at: 2}", math.cos(2), 2),
    (COSINE, "{value: y, at: 0}", 1, 0),
    (COSINE, "{value: y, at: pi/2}", 0, PI / 2),
    (COSINE, "{max: y}", 1, 0),
    (COSINE, "{max: y, over: [1, 10]}", 1, 2 * PI),
    (COSINE, "{min: y}", -1, PI),
    (COSINE, "{min: abs(y)}", 0, PI / 2),
    (COSINE, "{max: y + y'}", math.sqrt(2), 7 * PI / 4),
    (COSINE, "{max: y^2 + y'^2}", 1, 0),
    (COSINE, "{max: t*y, over: [0, 2]}", 0.5610963382, 0.8603335890),
    (COSINE, "{first: y = 0}", PI / 2, PI / 2),
    (COSINE, "{first: y' = 0}", PI, PI),
    (COSINE, "{first: y = 1}", 2 * PI, 2 * PI),
    (COSINE, "{first: y = -0.999999}", math.acos(-0.999999), math.acos(-0.999999)),
    (COSINE, "{first: abs(y) = 0}", PI / 2, PI / 2),
    (COSINE, "{first: y = y'}", 3 * PI / 4, 3 * PI / 4),
    (COSINE, "{first: y < 0 and y' > 0}", PI, PI),
    (COSINE, "{first: y > 0}", 0, 0),
    (COSINE, "{first: 1/y = -2}", 2 * PI / 3, 2 * PI / 3),
    (COSINE, "{first: y = 2}", "never", None),
    (COSINE, "{last: y = -1}", 3 * PI, 3 * PI),
    (COSINE, "{last: y > 0}", 5 * PI / 2, 5 * PI / 2),
    (COSINE, "{last: y < 0}", 10, 10),
    (COSINE, "{duration: y > 0.5}", PI, None),
    (COSINE, "{duration: -0.5 < y < 0.5}", PI, None),
    (COSINE, "{duration: y > 1}", 0, None),
    (COSINE, "{integral: y}", math.sin(10), None),
    (COSINE, "{integral: y, over: [0, pi]}", 0, None),
    (COSINE, "{integral: abs(y), over: [0, 3*pi]}", 6, None),
    (COSINE, "{integral: y*cos(40t), over: [0, 1]}", math.sin(41) / 82 + math.sin(39) / 78, None),
    (COSINE, "{integral: (y > 0.5)}", PI, None),
    (COSINE, "{integral: sqrt(t), over: [0, 4]}", 16 / 3, None),
    (COSINE, "{max: 1/y}", "undefined", None),
    (COSINE, "{integral: sqrt(y)}", "undefined", None),
    (COSINE, "{amplitude: y}", 1, None),
    (COSINE, "{amplitude: y, over: [0, pi/2]}", 0.5, None),
    (DAMPED, "{value: y'^2/2 + 2y^2, at: 2}", 0.170989, 2),
    (DAMPED, "{last: abs(y) = 0.05}", 5.355857, 5.355857),
    (DAMPED, "{amplitude: y}", 0, None),
    (FADED, "{first: y = 0}", PI / 2, PI / 2),
    (FADED, "{last: y = 0}", 19 * PI, 19 * PI),
    (FADED, "{duration: y > 0}", 60 - 19 * PI / 2, None),
    (FADED, "{min: abs(y), over: [1, 60]}", 0, PI / 2),
    (KICKED, "{amplitude: y, over: [18, 20]}", 0, None),
    (SETTLED, "{last: y = 1}", "unresolved", None),
    (SETTLED, "{duration: y > 1}", "unresolved", None),
    (CRITICAL, "{first: y = 0}", "never", None),
    (CRITICAL, "{duration: y > 0}", 15, None),
    (CRITICAL, "{min: y}", 46 * math.exp(-45), 15),
    (CRITICAL, "{value: y^2, at: 14}", (43 * math.exp(-42)) ** 2, 14),
    (CRITICAL, "{integral: y, over: [14, 15]}", (44 * math.exp(-42) - 47 * math.exp(-45)) / 3, None),
    (LATE, "{first: y = 0}", 12, 12),
    (LATE, "{min: y}", -math.exp(-37) / 3, 37 / 3),
    (FAST_MODE, "{first: y = 0}", "unresolved", None),
    (CHAIN, "{value: y, at: 50}", math.exp(-50) - math.exp(-100), 50),
    (CHAIN, "{value: x, at: 50}", math.exp(-100), 50),
    (LOGISTIC, "{first: x = 1}", "never", None),
    (LOGISTIC, "{first: x = 0.9}", math.log(9), math.log(9)),
    (LOGISTIC, "{duration: x < 1}", 60, None),
    (LOGISTIC, "{max: x}", 1, 60),
    (TANK, "{first: h = 0}", 4, 4),
    (TANK, "{min: h}", 0, 4),
    (TANK, "{duration: h > 0}", 4, None),
    (TANK, "{integral: h}", 16 / 3, None),
    (BLOW_UP, "{first: x = 10}", 0.9, 0.9),
    (BLOW_UP, "{value: x, at: 0.5}", 2, 0.5),
    (BLOW_UP, "{value: x, at: 1.5}", "ended", None),
    (BLOW_UP, "{max: x}", "ended", None),
    (BLOW_UP, "{last: x = 10}", "ended", None),
    (DOSES, "{max: x}", SECOND_PEAK, 2),
    (DOSES, "{first: x = 1}", 1, 1),
    (DOSES, "{duration: x > 1}", math.log(2 * SECOND_PEAK), None),
    (DOSES, "{integral: x}", 4 - SECOND_PEAK * math.exp(-2), None),
    (RAMP, "{max: x}", 2, 3),
    (RAMP, "{first: x = 2}", 3, 3),
    (RAMP, "{last: x = 0}", 1, 1),
    (RAMP, "{duration: x >= 2}", 2, None),
    (FORCED, "{amplitude: y}", 1 / math.hypot(16 - 4.5**2, 3 * 4.5), None),
    (FORCED, "{amplitude: t*y}", "unsteady", None),
    (LOAN, "{first: A = 0}", 20 * math.log(32 / 7), 20 * math.log(32 / 7)),
    (CELL, "{duration: v > 0.1, over: [450, 500]}", pytest.approx(16.902, abs=5e-4), None),
    (STIFF, "{first: x = 0}", *[brentq(lambda t: 1e6 * math.cos(t) + math.sin(t), 1, 2)] * 2),
]


def take(folder, problem, typed):
    equations, start, span = problem
    task = {"kind": "simulate", "equations": equations, "starts": [start], "span": span}
    task = rb.load(folder(yaml.safe_dump({"title": "T", "tasks": {"run": task}}))).tasks["run"]
    measures = TypeAdapter(Measures).validate_python({"it": yaml.safe_load(typed)}, context=task.described_models)
    arguments = (task.model, task.settings.starts[0], task.settings.span, measures)
    found = trial(*arguments)

    def passes(**changes):
        changed = found.model_copy(update={"measures": {"it": found.measures["it"].model_copy(update=changes)}})
        return all(check.passed for check in verify_trial(*arguments, changed))

    return found.measures["it"], passes


@pytest.mark.long
@pytest.mark.parametrize(("problem", "typed", "value", "time"), CASES, ids=[f"{c[0][0]} {c[1]}" for c in CASES])
def test_a_measure_is_right_and_its_check_can_tell(folder, problem, typed, value, time):
    found, passes = take(folder, problem, typed)
    if isinstance(value, str):
        assert (found.status, found.value) == (value, None)
    else:
        assert found.value == (pytest.approx(value, rel=3e-6, abs=0) if isinstance(value, int | float) else value)
    assert found.time == (time and pytest.approx(time, rel=1e-6))
    assert passes()
    wrong = (found.value or 0.0) * 1.001 + 0.002
    assert not passes(status="found", value=wrong, time=wrong if "first" in typed or "last" in typed else found.time)


def test_a_decay_is_checked_far_below_its_start(folder):
    least, passes = take(folder, CRITICAL, "{min: y}")
    assert not passes(value=1.01 * least.value)
    assert not passes(value=0.0)
    _, passes = take(folder, LATE, "{first: y = 0}")
    assert not passes(status="never", value=None, time=None)
    assert not passes(value=13.0, time=13.0)


@pytest.mark.parametrize(
    ("problem", "typed", "is_faint"),
    [
        (PENDULUM, "{min: y}", True),
        (("y'' + 6y' + 9y = 9", [0, 0], [0, 15]), "{value: 1 - y, at: 15}", True),
        (("x' = -x", [1], [0, 200]), "{value: x, at: 200}", True),
        (COSINE, "{value: y, at: pi/2}", False),
        (TANK, "{min: h}", False),
        (RAMP, "{value: x, at: 0.5}", False),
    ],
)
def test_a_zero_that_is_only_below_the_error_is_told_from_one_that_is_reached(folder, problem, typed, is_faint):
    found, passes = take(folder, problem, typed)
    assert (found.value, found.is_faint) == (0, is_faint)
    assert passes()


def test_the_check_can_tell_a_faint_zero(folder):
    assert not take(folder, PENDULUM, "{min: y}")[1](is_faint=False)
    assert not take(folder, COSINE, "{value: y, at: pi/2}")[1](is_faint=True)


def test_peaks_that_rise_to_a_steady_one_are_dated_by_the_printed_digits(folder):
    # x = 2 + sin(t) - e^(-t). Its peaks fall short of 3 by 4e-4 at 5 pi/2, and by 7e-7 at 9 pi/2.
    found, passes = take(folder, ("x' = 2 + sin(t) + cos(t) - x", [1], [0, 40]), "{max: x}")
    assert (found.value, found.time) == pytest.approx((3, 9 * PI / 2))
    assert passes()
    assert not passes(again=None)
    assert not passes(time=5 * PI / 2)
    assert take(folder, DAMPED, "{max: y}")[0].again is None
