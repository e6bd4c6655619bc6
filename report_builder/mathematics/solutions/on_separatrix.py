"""Whether a start in the plane lies on an orbit that runs into a saddle.

Followed forward, such an orbit is always lost to rounding. So it is followed backward from the saddle, which is stable.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.integrate import DOP853
from scipy.optimize import brentq

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.nearby_equilibria import nearest_first
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.stability.findings import Equilibrium

# The saddles nearest to the end of the run are tried, and each orbit is followed for so many steps.
_MOST_SADDLES = 3
_MOST_STEPS = 1000
# As shares of the distance from the saddle to the start: where an orbit is taken up, and where it is given up.
_BESIDE = 1e-7
_FAR = 1e2
# It is followed for so many of the saddle's decay times, of which sixteen go on getting clear of it.
_DECAY_TIMES = 60
# At this share of its top speed it has come to an equilibrium, past which only rounding would take it.
_STALLED = 1e-4
# The relative tolerance, and the absolute one as a share of the coordinates, which their rounding must not exceed.
_TOLERANCE = 1e-13
_ABSOLUTE = 1e-15
# A start is on the orbit if changing its coordinates by this share of themselves would put it there.
_ON_IT = 1e-11
# It is measured across the flow, which is the shortest way only within this share of that distance.
_NEAR = 1e-6


def saddle_ahead(run: Trajectory) -> Fate:
    """Undetermined unless the start is on a separatrix."""
    model = run.field.model
    if not model.autonomous or len(run.start) != 2:
        return UNDETERMINED
    for saddle in _nearest_saddles(run):
        with np.errstate(all="ignore"):
            is_on_it = any(_leads_back_to_start(run, saddle, side) for side in (-1, 1))
        if is_on_it:
            return Fate(kind="equilibrium", limit=saddle.state, on_separatrix=True)
    return UNDETERMINED


def _nearest_saddles(run: Trajectory) -> list[Equilibrium]:
    return [point for point in nearest_first(run) if point.type == "saddle" and point.hyperbolic][:_MOST_SADDLES]


def _leads_back_to_start(run: Trajectory, saddle: Equilibrium, side: int) -> bool:
    heading = np.array(run.field(0, run.start))
    across = np.array([-heading[1], heading[0]])
    allowed = _ON_IT * np.abs(across) @ np.abs(run.start)
    distance = math.dist(saddle.values, run.start)
    misses = (state - run.start for state in _abreast_of_start(run, saddle, side, heading))
    return any(abs(across @ miss) < allowed and np.linalg.norm(miss) < _NEAR * distance for miss in misses)


def _abreast_of_start(run: Trajectory, saddle: Equilibrium, side: int, heading: Array) -> Iterator[Array]:
    """Where one of the two orbits into the saddle meets the line through the start that is square to `heading`."""
    distance = math.dist(saddle.values, run.start)
    rates, vectors = np.linalg.eig(saddle.jacobian)
    inward = np.argmin(rates.real)
    origin = saddle.values + side * _BESIDE * distance * vectors[:, inward].real
    # From a state that has no rate, the solver would never finish choosing its first step.
    if not np.isfinite(run.field(0, origin)).all():
        return

    end = _DECAY_TIMES / rates[inward].real
    atol = _ABSOLUTE * (distance + np.abs(saddle.values))
    orbit = DOP853(run.field, 0, origin, end, rtol=_TOLERANCE, atol=atol)

    def lead(state: Array) -> float:
        return float(heading @ (state - run.start))

    top_speed = 0.0
    for _ in range(_MOST_STEPS):
        speed = math.hypot(*run.field(0, orbit.y))
        top_speed = max(top_speed, speed)
        has_ended = orbit.status != "running" or speed < _STALLED * top_speed
        if has_ended or math.dist(orbit.y, saddle.values) > _FAR * distance:
            return
        before = lead(orbit.y)
        orbit.step()
        if before > 0 >= lead(orbit.y):
            yield _zero_in_last_step(orbit, lead)


def _zero_in_last_step(orbit: DOP853, function: Callable[[Array], float]) -> Array:
    path = orbit.dense_output()
    if function(path(orbit.t)) * function(path(orbit.t_old)) >= 0:
        return orbit.y
    return path(brentq(lambda time: function(path(time)), orbit.t, orbit.t_old))
