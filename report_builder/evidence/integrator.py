"""Integrators for second opinions. They start from the model alone, and keep nothing from one call to the next."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.integrate import Radau, ode, odeint

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, Field, Rates
from report_builder.mathematics.solutions.switches import between_switches, jumps_at, switch_times
from report_builder.model.system import Model

# Relative tolerances at which the three are about equally accurate. Radau's estimate of its error is very cautious.
_LSODA_TOLERANCE = 1e-13
_EXPLICIT_TOLERANCE = 1e-12
_RADAU_TOLERANCE = 1e-10
# Enough to find a limit to the six digits that are reported.
_ROUGH_TOLERANCE = 1e-10
# Absolute tolerances, as shares of the start. A variable that keeps its sign may crash and return, and so gets none
# to speak of.
_ABSOLUTE = 1e-13
_ABSOLUTE_IF_PROPORTIONAL = 1e-45
# A variable that starts at zero is taken to be this share of the largest.
_SIZE_OF_ZERO = 1e-3
# A long step could jump over a short pulse. The number differs from the solver's, so that both do not miss the same.
_FEWEST_FORCED_STEPS = 333
# Between two of the times that were asked for.
_MOST_LSODA_STEPS = 200_000
# An integrator refuses a first time that is within this share of a piece from its start.
_TOO_CLOSE = 1e-12


@dataclass(frozen=True)
class Piece:
    """A problem with no switch in it. Its `times` increase strictly, and the state at the first is `start`."""

    rates: Rates
    start: Array
    times: Array
    atol: Array
    longest_step: float

    def unsolved(self) -> Array:
        """A row for each variable and a column for each time, of which only the first is known."""
        states = np.full((len(self.start), len(self.times)), np.nan)
        states[:, 0] = self.start
        return states


Integrator = Callable[[Piece], Array]


def second_solution(model: Model, start: Array, times: Array, stiff: bool) -> Array:
    """By another family than the solver's, which is explicit Runge-Kutta or, for a stiff problem, multistep."""
    return solve_by(implicit_runge_kutta if stiff else multistep, model, start, times)


def solve_by(integrator: Integrator, model: Model, start: Array, times: Array) -> Array:
    """The solution from `start` at `times[0]`: a row for each variable, with NaN from where the integrator fails."""
    field = Field(model)
    first = float(times[0])
    last = float(times[-1])
    # To SciPy's compiled integrators, a longest step of zero means any.
    longest_step = 0.0 if model.autonomous else (last - first) / _FEWEST_FORCED_STEPS
    atol = _absolute_tolerances(field, start)
    states = np.full((len(start), len(times)), np.nan)
    states[:, times == first] = start[:, None]
    state = start
    edges = [first, *switch_times(model, (first, last)), last]
    jumps = jumps_at(model, edges)
    for low, high in pairwise(edges):
        state = state + jumps.get(low, 0)
        inside = (low < times if low in jumps else low <= times) & (times <= high)
        too_close = times[inside] - low < max(_TOO_CLOSE * min(high - low, abs(low)), TINY)
        wanted = np.where(too_close, low, times[inside])
        stops = np.union1d(wanted, [low, high])
        piece = Piece(between_switches(field, low, high), state, stops, atol, longest_step)
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            found = integrator(piece)
        states[:, inside] = found[:, np.searchsorted(stops, wanted)]
        state = found[:, -1]
        if not np.isfinite(state).all():
            break
    return states


def nudged(start: Array, size: Array, share: float) -> Array:
    """A start that is further from zero in every variable, and by different shares, so as to break any symmetry."""
    weights = np.linspace(1, 2, len(start))
    return start + share * (start + weights * np.copysign(size, start))


def decay_rate(field: Field, time: float, state: Array, size: Array) -> float:
    """How fast the quickest disturbance of `state` dies away, which is what makes a problem stiff."""
    return float(decay_rates(field, np.array([time]), state[:, None], size)[0])


def decay_rates(field: Field, times: Array, states: Array, size: Array) -> Array:
    """The same at several times, with a column of `states` for each."""
    scales = np.where(states.T != 0, np.abs(states.T), size)
    return -np.linalg.eigvals(np.nan_to_num(field.jacobians(states.T, times, scales))).real.min(axis=1)


def _absolute_tolerances(field: Field, start: Array) -> Array:
    largest = np.abs(start).max() or 1
    size = np.where(start != 0, np.abs(start), _SIZE_OF_ZERO * largest)
    return size * np.where(field.proportional, _ABSOLUTE_IF_PROPORTIONAL, _ABSOLUTE)


def rough_multistep(piece: Piece) -> Array:
    """For following a solution far past its span, to see where it goes."""
    return multistep(piece, _ROUGH_TOLERANCE)


def or_implicit(integrator: Integrator) -> Integrator:
    """With Radau to fall back on. LSODA begins as if nothing were stiff, and may fail from a start that is."""

    def integrate(piece: Piece) -> Array:
        states = integrator(piece)
        return states if np.isfinite(states).all() else implicit_runge_kutta(piece)

    return integrate


def multistep(piece: Piece, rtol: float = _LSODA_TOLERANCE) -> Array:
    """LSODA: the methods of Adams, or backward differences where the problem is stiff."""
    states, report = odeint(
        piece.rates,
        piece.start,
        piece.times,
        tfirst=True,
        rtol=rtol,
        atol=piece.atol,
        tcrit=piece.times[-1:],
        hmax=piece.longest_step,
        mxstep=_MOST_LSODA_STEPS,
        full_output=True,
    )
    if report["message"] != "Integration successful.":
        reached = report["tcur"] >= piece.times[1:]
        states[1 + np.argmin(reached) :] = np.nan
    return states.T


def runge_kutta(piece: Piece) -> Array:
    """Dormand and Prince's explicit method, or an implicit one if that gives up, as it does on a stiff problem."""
    solver = ode(piece.rates).set_integrator(
        "dop853",
        rtol=_EXPLICIT_TOLERANCE,
        atol=piece.atol.min(),
        max_step=piece.longest_step,
        nsteps=limits.SOLVER_STEPS,
    )
    solver.set_initial_value(piece.start, piece.times[0])
    states = piece.unsolved()
    for column in range(1, len(piece.times)):
        states[:, column] = solver.integrate(piece.times[column])
        if not solver.successful():
            return implicit_runge_kutta(piece)
    return states


def implicit_runge_kutta(piece: Piece) -> Array:
    """Radau IIA, of order five."""
    times = piece.times
    longest_step = piece.longest_step or np.inf
    solver = Radau(
        piece.rates, times[0], piece.start, times[-1], rtol=_RADAU_TOLERANCE, atol=piece.atol, max_step=longest_step
    )
    states = piece.unsolved()
    known = 1
    for _ in range(limits.SOLVER_STEPS):
        try:
            solver.step()
        except ValueError:  # the Jacobian is not finite
            return states
        if solver.t >= times[known]:
            passed = int(np.searchsorted(times, solver.t, side="right"))
            states[:, known:passed] = solver.dense_output()(times[known:passed])
            known = passed
        if solver.status != "running":
            return states
    raise InputError(f"Over {limits.SOLVER_STEPS:,} steps are needed to check this solution.", "Shorten the span.")
