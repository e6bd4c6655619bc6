"""One pass of an adaptive solver, which goes as far as it can and restarts at every switch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import DOP853, DenseOutput, OdeSolution, OdeSolver

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.dense_output import ExplicitSolution
from report_builder.mathematics.solutions.sampling import absolute_tolerances
from report_builder.mathematics.solutions.switches import between_switches, jumps_at, just_after

# A solution is followed no further than this size, whose square is still a double.
HUGE = 1e140

# A forced equation may be quiet for long, and a long step would jump over a short pulse.
_FEWEST_FORCED_STEPS = 200

# From a state that is all but zero, the first steps would be so short as to end within the rounding of their switch.
_CLEAR_OF_SWITCH = 1e-11

# Stiffness costs a Jacobian to test, so it is tested once in so many steps, and not with few steps left to take.
_STIFFNESS_INTERVAL = 250
_FEW_STEPS = 500
# At our tolerance, a step this long against the fastest decay is held back by stability and not by accuracy.
_STIFF_STEP = 0.5

# A solver is stuck if its last steps would have to be repeated very many times to reach the end.
_STUCK_INTERVAL = 2000
_RECENT_STEPS = 4000
_STUCK_REPEATS = 1e5


class Stiff(Exception):
    """The explicit method gives up, so that an implicit one can start again."""


@dataclass(frozen=True, eq=False)
class Steps:
    """`edges` are the ends of the span with the switches between them, and `knots` the ends of the solver's steps."""

    field: Field
    start: Array
    edges: list[float]
    knots: Array
    dense: Callable[[Array], Array]
    stiff: bool

    @property
    def start_time(self) -> float:
        return float(self.knots[0])

    def at(self, times: ArrayLike) -> Array:
        """The state at one time, or a row for each variable at several."""
        return self.dense(np.clip(times, self.knots[0], self.knots[-1]))


def take_steps(field: Field, start: Array, edges: list[float], method: type[OdeSolver], rtol: float) -> Steps:
    end = edges[-1]
    longest = np.inf if field.model.autonomous else (end - edges[0]) / _FEWEST_FORCED_STEPS
    atol = absolute_tolerances(field, start)
    explicit = method is DOP853
    knots = [edges[0]]
    pieces = []
    state = start
    jumps = jumps_at(field.model, edges)
    for low, high in pairwise(edges):
        state = state + jumps.get(low, 0)
        rates = between_switches(field, low, high)
        solver = method(rates, low, state, high, rtol=rtol, atol=atol, max_step=longest)
        if not np.isfinite(rates(low, state)).all():
            # The solver would choose a first step that is not a number, and try to shorten it for ever.
            break
        if explicit:
            # SciPy's three wrappers round the rates cost more than the rates, and this method needs none of them.
            solver.fun = rates
        if explicit and low > edges[0]:
            solver.h_abs = max(solver.h_abs, _CLEAR_OF_SWITCH * abs(low))
        while solver.status == "running" and np.abs(state).max() < HUGE:
            piece = _step(solver)
            if piece is None:
                break
            knots.append(solver.t)
            pieces.append(piece)
            state = solver.y
            if explicit and len(knots) % _STIFFNESS_INTERVAL == 0 and _is_stiff(field, solver, end):
                raise Stiff
            _require_progress(field, knots, end)
        if knots[-1] < high:
            break
    if not pieces:
        raise InputError("No solution leaves this start.", "Start inside the region where the equations are defined.")
    dense = ExplicitSolution(knots, pieces) if explicit else OdeSolution(knots, pieces)
    steps = Steps(field, start, edges, np.array(knots), dense, stiff=not explicit)
    return _with_both_sides(steps, list(jumps)) if jumps else steps


def _with_both_sides(steps: Steps, jump_times: list[float]) -> Steps:
    """With a knot on each side of every jump, so that it is drawn upright. The start comes before any jump."""

    def dense(times: Array) -> Array:
        start = steps.start[:, None] if np.ndim(times) else steps.start
        return np.where(times > steps.start_time, steps.dense(times), start)

    after = [just_after(time) for time in jump_times if time < steps.knots[-1]]
    return replace(steps, knots=np.union1d(steps.knots, after), dense=dense)


def _step(solver: OdeSolver) -> DenseOutput | None:
    """Take one step. Returns the solution across it, or None if the solver can go no further."""
    before = solver.t
    try:
        solver.step()
    except ValueError:  # an implicit method met a Jacobian that is not finite
        return None
    if solver.status == "failed" or solver.t <= before or not np.isfinite(solver.y).all():
        return None
    piece = solver.dense_output()
    # The explicit method's piece is finite if its coefficients are, which is quicker to see than a value.
    telling = piece.F if isinstance(solver, DOP853) else piece((before + solver.t) / 2)
    return piece if np.isfinite(telling).all() else None


def _is_stiff(field: Field, solver: OdeSolver, end: float) -> bool:
    if end - solver.t < _FEW_STEPS * solver.step_size:
        return False
    matrix = field.jacobian(solver.y, solver.t)
    if not np.isfinite(matrix).all():
        return False
    fastest_decay = -np.linalg.eigvals(matrix).real.min()
    return bool(fastest_decay * solver.step_size > _STIFF_STEP)


def _require_progress(field: Field, knots: list[float], end: float) -> None:
    if len(knots) > limits.SOLVER_STEPS or _is_stuck(knots, end):
        raise InputError(
            f"Over {limits.SOLVER_STEPS:,} steps are needed to pass {field.model.time} = {knots[-1]:.6g}.",
            "Shorten the span. If a condition switches back and forth there without end, smooth it.",
        )


def _is_stuck(knots: list[float], end: float) -> bool:
    if len(knots) % _STUCK_INTERVAL or len(knots) <= _RECENT_STEPS:
        return False
    progress = knots[-1] - knots[-_RECENT_STEPS]
    return progress * _STUCK_REPEATS < end - knots[-1]
