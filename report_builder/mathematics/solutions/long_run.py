"""Following an autonomous system past its span, until it settles, repeats or runs away."""

import math

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.cycles import cycle_through, first_return, is_repeatable
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.rationed import Exhausted, Rationed
from report_builder.mathematics.solutions.sampling import MOST_STEPS, absolute_tolerances, sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory

# The search may evaluate the rates so often, or more for a run that itself took many steps.
_CALLS = 250_000
_CALLS_PER_STEP = 80
# It goes on in stretches, each longer than the last: some 100,000 spans in all.
_STRETCHES = 24
_GROWTH = 1.6
# A stretch is sampled more finely than the run's own steps, within these bounds.
_SAMPLES_PER_STEP = 4
_FEWEST_SAMPLES = 2000
_MOST_SAMPLES = 20_000
# The absolute tolerance, as a share of a variable's size. That of a variable that keeps its sign is all but nil.
_ABSOLUTE = 1e-14
_SIZE_IF_PROPORTIONAL = 1e-40

# Against the size that it had within its span, a solution has run away above the first, and is still below the second.
_RUNAWAY = 1e30
_STILL = 1e-8
# A remnant is dwindling if a stretch leaves less than this share of it.
_DWINDLING = 0.9
# Each variable that runs away with a solution reaches at least this many times its size.
_FAR = 1e6

# Neighbouring starts differ by this share, which is well above the error with which they are followed.
_NUDGE = 1e-8
_NEIGHBOUR_TOLERANCE = 1e-9
_NEIGHBOUR_SAMPLES = 9
# They end alike within these shares: loosely if they run away, for growth magnifies the nudge.
_ALIKE_IF_RUNAWAY = 0.5
_ALIKE_IF_SETTLED = 1e-4

# The differences of a Jacobian are taken over at least this share of a variable's size, even where it has died out.
_LEAST_SIZE = 1e-3
# Such a Jacobian has about nine digits. A singular value below the first share of the largest is zero, and so is a
# rate or the real part of an eigenvalue below the second.
_SINGULAR = 1e-9
_NEGLIGIBLE = 1e-8
# The equilibrium is all but reached if Newton's step is below this share of the solution's size.
_ARRIVED = 1e-9
# A coordinate of the limit below this share is zero.
_ZERO = 1e-11
# A repeated real eigenvalue splits by the square root of the Jacobian's error, so less turning than this is none.
_LEAST_TURNING = 1e-4


def fate_of_system(run: Trajectory) -> Fate:
    calls = max(_CALLS, _CALLS_PER_STEP * len(run.knots))
    try:
        return _search(run, Rationed(run.field.model, calls))
    except (Exhausted, InputError):
        return UNDETERMINED


def _search(run: Trajectory, field: Field) -> Fate:
    scale = run.scale + TINY
    atol = _ABSOLUTE * np.where(field.proportional, _SIZE_IF_PROPORTIONAL, scale)
    samples = int(np.clip(_SAMPLES_PER_STEP * len(run.knots), _FEWEST_SAMPLES, _MOST_SAMPLES))
    state = run.final
    stretch = elapsed = run.duration
    for _ in range(_STRETCHES):
        times = np.linspace(0, stretch, samples)
        path = sample_solution(field, state, times, atol=atol, mxstep=MOST_STEPS)
        if not np.isfinite(path).all():
            break
        elapsed += stretch
        end = path[:, -1]
        if np.abs(end / scale).max() > _RUNAWAY:
            alike = _neighbours_follow(run, end, elapsed, _ALIKE_IF_RUNAWAY)
            return _running_away(run.field, path, scale) if alike else UNDETERMINED
        settled = _settled(field, _without_remnants(field, path, scale), scale) if _is_still(path, scale) else None
        if settled:
            return settled if _neighbours_follow(run, end, elapsed, _ALIKE_IF_SETTLED) else UNDETERMINED
        period = first_return(field, times, path, scale)
        if period is None:
            stretch *= _GROWTH
        elif not is_repeatable(run.field, state, period):
            break
        elif cycle := cycle_through(run, state, period):
            return cycle
        state = end
    return UNDETERMINED


def _running_away(field: Field, path: Array, scale: Array) -> Fate:
    """A variable tends to an infinity if it has gone far that way without turning, and no growing spiral turns it."""
    end = path[:, -1]
    matrix = field.jacobian(end, scale=np.abs(end) + scale)
    if not np.isfinite(matrix).all():
        return Fate(kind="unbounded")
    eigenvalues = np.linalg.eigvals(matrix)
    fastest = eigenvalues[np.argmax(eigenvalues.real)]
    if abs(fastest.imag) > _LEAST_TURNING * abs(fastest):
        return Fate(kind="unbounded")
    limits = {}
    for variable, values, size in zip(field.model.variables, _second_half(path), scale, strict=True):
        outward = np.sign(values[-1]) * np.diff(values)
        if abs(values[-1]) > _FAR * size and outward.min() > 0:
            limits[variable] = math.copysign(math.inf, values[-1])
    return Fate(kind="unbounded", infinite_limits=limits)


def _second_half(path: Array) -> Array:
    return path[:, path.shape[1] // 2 :]


def _is_still(path: Array, scale: Array) -> bool:
    movement = np.ptp(_second_half(path), axis=1) / scale
    return bool(movement.max() < _STILL)


def _without_remnants(field: Field, path: Array, scale: Array) -> Array:
    """The last state, with zero for what is all but gone and still dwindling, if that makes it an equilibrium.

    A decay like 1/t is too slow to be followed to its end, and too flat for Newton's method.
    """
    end = path[:, -1]
    dwindling = (np.abs(end) < AGREEMENT * scale) & (np.abs(end) < _DWINDLING * np.abs(path[:, 0]))
    emptied = np.where(dwindling, 0.0, end)
    return end if np.any(field(0, emptied)) else emptied


def _neighbours_follow(run: Trajectory, end: Array, elapsed: float, tolerance: float) -> bool:
    """Whether neighbouring starts end alike. On a separatrix it is rounding that picks the side."""
    # Square roots of alternating sign, a direction that no separatrix is likely to have.
    positions = np.arange(len(end))
    direction = np.sqrt(positions + 2) * (-1) ** positions
    # A solution that grows a great deal within its span must not get a nudge as large as its start.
    start_size = np.minimum(run.scale, np.abs(run.start).max() or np.inf)
    nudge = _NUDGE * direction * np.where(run.field.proportional, run.start, start_size)
    growth = np.abs(end / (run.scale + TINY)).max()
    size = run.scale + growth * run.scale
    # Not from the nudged start, in which a zero has become a minute value that would ask for impossible accuracy.
    atol = absolute_tolerances(run.field, start_size + TINY)
    times = np.linspace(0, elapsed, _NEIGHBOUR_SAMPLES)
    for start in (run.start - nudge, run.start + nudge):
        neighbour = sample_solution(run.field, start, times, _NEIGHBOUR_TOLERANCE, atol=atol, mxstep=MOST_STEPS)[:, -1]
        if not (np.abs(neighbour - end) <= tolerance * size).all():
            return False
    return True


def _settled(field: Field, state: Array, scale: Array) -> Fate | None:
    """The equilibrium that `state` has all but reached, unless that one will push it away again."""
    matrix = field.jacobian(state, scale=np.maximum(np.abs(state), _LEAST_SIZE * scale))
    if not np.isfinite(matrix).all():
        return None
    limit = _equilibrium_beside(field, state, matrix, scale)
    if limit is None:
        return None
    # A population that is absent stays absent, however fast it would grow.
    present = ~(field.proportional & (state == 0))
    slowest = _slowest_decay(matrix[np.ix_(present, present)] if present.any() else matrix)
    if slowest is None:
        return None
    oscillates = abs(slowest.imag) > _LEAST_TURNING * abs(slowest)
    return Fate(kind="equilibrium", limit=field.model.state(limit), oscillates=oscillates)


def _equilibrium_beside(field: Field, state: Array, matrix: Array, scale: Array) -> Array | None:
    """One step of Newton's method. It is a least-squares step, because equilibria may fill a line."""
    rates = np.array(field(0, state)) / scale
    scaled = matrix * scale / scale[:, None]
    step = np.linalg.lstsq(scaled, rates, rcond=_SINGULAR)[0]
    if np.abs(step).max() > _ARRIVED or np.abs(rates).max() > _NEGLIGIBLE * np.abs(scaled).max():
        return None
    limit = state - step * scale
    return np.where(np.abs(limit) < _ZERO * scale, 0, limit)


def _slowest_decay(matrix: Array) -> complex | None:
    """The eigenvalue that governs the approach; None if some disturbance grows, or none decays."""
    eigenvalues = np.linalg.eigvals(matrix)
    noise = _NEGLIGIBLE * np.abs(eigenvalues).max()
    decaying = eigenvalues[eigenvalues.real < -noise]
    if eigenvalues.real.max() > noise or not len(decaying):
        return None
    return complex(decaying[np.argmax(decaying.real)])
