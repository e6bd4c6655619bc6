"""A period is the least one of the motion that is approached."""

import math

import numpy as np
import pytest
from support import model

from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.mathematics.solutions.cycles import describe_cycle, one_lap

SPRING = "x: v; v: -x - 0.125v + 3cos(2t)"
# Beside the unit circle, (p, q) makes half a turn in each lap as it slowly decays.
TWISTED = "x: -y + x*(1 - x^2 - y^2); y: x + y*(1 - x^2 - y^2); p: -0.02p - q/2 + x; q: p/2 - 0.02q"


def failed(system, run, span):
    return [check.method.name for check in verify_runs(system, [run], span) if not check.passed]


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "end", "period"),
    [
        (SPRING, [2, 0], 200, math.pi),
        (SPRING, [2, 0], 100, math.pi),
        ("x: v; v: -x - 0.125v + 3cos(3t)", [2, 0], 220, math.tau / 3),
        ("x: -x + sin(t)^2*cos(t)^2", [0], 20, math.pi / 2),
        (TWISTED, [1, 0, 1, 0], 800, math.tau),
        # Without damping the free motion stays, however small it is.
        ("x: v; v: -x + 3cos(2t)", [2, 0], 20, math.tau),
        ("x: v; v: -x + 3cos(2t)", [-0.999, 0], 20, math.tau),
        # Duffing's oscillator after its first doubling.
        ("x: v; v: x - x^3 - 0.3v + 0.28cos(1.2t)", [1, 0], 200, 2 * math.tau / 1.2),
    ],
)
def test_the_period_is_the_least(equations, start, end, period):
    system = model(equations)
    run = follow(system, system.state(start), (0, end))
    assert run.period == pytest.approx(period, rel=1e-6)
    assert not failed(system, run, (0, end))


@pytest.mark.parametrize(("end", "multiple"), [(240, 2), (400, 2), (400, 3)])
def test_a_multiple_of_the_period_fails_its_check(end, multiple):
    system = model(SPRING)
    run = follow(system, system.state([2, 0]), (0, end))
    period = multiple * math.pi
    lap = one_lap(system, np.array(list(run.final.values())), end, period)
    spoiled = run.model_copy(update={"fate": describe_cycle(lap, period, from_the_start=False)})
    assert failed(system, spoiled, (0, end)) == ["period"]
