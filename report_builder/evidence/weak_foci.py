"""Tests of a solution that is said to wind into an equilibrium like a power of the time."""

import math

import numpy as np

from report_builder.evidence.fates import Known, is_limit
from report_builder.evidence.hopf import cubic_growth
from report_builder.evidence.integrator import multistep, or_implicit, solve_by
from report_builder.evidence.probe import Probe
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import Fate

# The real part of an eigenvalue is zero below this share of the largest.
_NEGLIGIBLE = 1e-7
# Between laps a share of the size is skipped. It doubles from the first of these to the second, unless the loss falls
# by more than the third factor, as it does on the way to a closed orbit.
_FIRST_SKIP, _LONGEST_SKIP, _STEEP_FALL = 3e-3, 0.25, 2.5
# The last lap loses less than this share of its size.
_SLIGHT_LOSS = 1e-5
_MOST_LAPS = 120
# Each is followed for the first of these numbers of linear periods that holds a whole turn.
_PERIODS = (3, 48)
_SAMPLES_IN_A_PERIOD = 1000
# The other modes are first given so many of their decay times.
_DECAY_TIMES = 17
_SAME_POWER = 0.1


def winds_in_slowly(known: Known, fate: Fate) -> bool:
    """By the first Lyapunov coefficient from finite differences, and by the loss of ever smaller laps."""
    model = known.model
    if not (model.autonomous and fate.limit and fate.oscillates and fate.amplitude_power):
        return False
    if not is_limit(model, model.state(known.start), fate.limit):
        return False
    power = -1 / fate.amplitude_power
    centre = list(fate.limit.values())
    probe = Probe(model)
    roots, vectors = np.linalg.eig(probe.jacobian(centre))
    is_undamped = roots.real > -_NEGLIGIBLE * np.abs(roots).max()
    pair = roots[is_undamped]
    if len(pair) != 2 or not (pair.real < _NEGLIGIBLE * np.abs(pair.imag)).all():
        return False
    # A cubic term makes a lap lose the square of its size. A corner, as in v|v|, hides from derivatives.
    if power != round(power) or cubic_growth(probe, centre) not in (None, -1 if power == 2 else 0):
        return False
    index = int(np.argmax(np.where(is_undamped, roots.imag, 0)))
    wait = max(_DECAY_TIMES / -roots.real[~is_undamped], default=0.0)
    laps = _Laps(known, np.array(centre), np.linalg.pinv(vectors)[index], math.tau / roots[index].imag, wait)
    return abs(laps.power_of_loss() - power) < _SAME_POWER


class _Laps:
    """`dual` gives an offset's complex coordinate in the plane of the rotation."""

    def __init__(self, known: Known, centre: Array, dual: Array, period: float, wait: float) -> None:
        self.known, self.centre, self.dual, self.period, self.wait = known, centre, dual, period, wait

    def power_of_loss(self) -> float:
        """Of the size of the smallest laps. NaN if any lap, from the solution's own inward, does not shrink."""
        state = self.known.end
        outer = None
        skip = _FIRST_SKIP
        for _ in range(_MOST_LAPS):
            size, loss, state = self._lap_from(state)
            if not loss > 0:
                break
            if outer and loss < _SLIGHT_LOSS:
                return math.log(outer[1] / loss) / math.log(outer[0] / size)
            if outer:
                skip = skip / 2 if outer[1] > _STEEP_FALL * loss else min(2 * skip, _LONGEST_SKIP)
            outer = size, loss
            state = self.centre + (1 - skip) * (state - self.centre)
        return math.nan

    def _lap_from(self, state: Array) -> tuple[float, float, Array]:
        """The size of the next whole turn, the share of it that is lost, and the state at its end."""
        for periods in _PERIODS:
            times = np.linspace(0, periods * self.period, periods * _SAMPLES_IN_A_PERIOD)
            times = np.append(0, self.wait + times[1:])
            states = solve_by(or_implicit(multistep), self.known.model, state, times)[:, 1:]
            points = self.dual @ (states - self.centre[:, None])
            across = points.real
            crossings = np.flatnonzero((across[:-1] > 0) & (across[1:] <= 0) & (points.imag[1:] > 0))[:2]
            if len(crossings) == 2:
                first, second = (np.interp(0, -across[at : at + 2], np.abs(points[at : at + 2])) for at in crossings)
                return first, 1 - second / first, states[:, crossings[1]]
        return math.nan, math.nan, state
