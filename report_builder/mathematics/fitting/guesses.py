"""First guesses for a fit. The typed values may be wrong by many powers of ten, so the data suggest others."""

from collections.abc import Callable
from itertools import cycle

import numpy as np
from scipy.optimize import least_squares

from report_builder.core.tolerances import TINY
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.fitting.problem import Problem

Mismatch = Callable[[Array], Array]

# In matching slopes, an undefined rate misses by this many times the steepest slope.
_UNDEFINED_MISMATCH = 1e6
_SLOPE_TRIALS = 200

# A parameter's unit is usually the data's to one of these powers, and perhaps per unit of time.
_SIZE_POWERS = (-1, 0, 0, 1)
# The data cover up to this power of ten of a rate's own time scales.
_MOST_DECADES = 1.5
# So many guesses are drawn, of which the most promising are improved, and the best of those kept.
_DRAWS = 120
_IMPROVED = 12
_KEPT = 2
_ROUGH_TRIALS = 40
# Slopes that match less than this much better lead to the same valley.
_CLEARLY_BETTER = 0.99
_SCREENING_RTOL = 1e-5


def scale_of(guess: Array) -> Array:
    return np.where(guess != 0, np.abs(guess), 1.0)


def first_guesses(problem: Problem) -> list[Array]:
    """Values for the parameters: the typed ones, those that match the data's slopes, and some of the data's scale."""
    typed = problem.typed
    mismatch = _slope_mismatch(problem)
    if mismatch is None:
        return [typed, *_nearest_to_data(problem, _of_natural_size(problem))]

    with np.errstate(all="ignore"):
        matched = least_squares(mismatch, typed, x_scale=scale_of(typed), max_nfev=_SLOPE_TRIALS).x
        promising = _best(_of_natural_size(problem), mismatch, _IMPROVED)
        (rescaled,) = _best([_match_in_logarithms(mismatch, guess) for guess in promising], mismatch, 1)
    is_new = _cost(mismatch, rescaled) < _CLEARLY_BETTER * _cost(mismatch, matched)
    return [matched, typed, rescaled] if is_new else [matched, typed]


def guesses_of_other_signs(problem: Problem) -> list[Array]:
    """Values of the data's scale, in which one parameter, or every one, has the opposite of its typed sign."""
    count = len(problem.names)
    flips = [*(1 - 2 * np.eye(count)), -np.ones(count)]
    return _nearest_to_data(problem, [guess * flip for guess, flip in zip(_of_natural_size(problem), cycle(flips))])


def _nearest_to_data(problem: Problem, guesses: list[Array]) -> list[Array]:
    starts = problem.start[problem.free_starts]

    def misfit(guess: Array) -> Array:
        return problem.residuals(np.concatenate([guess, starts]), rtol=_SCREENING_RTOL)

    return _best(guesses, misfit, _KEPT)


def _cost(mismatch: Mismatch, guess: Array) -> float:
    return float(np.sum(mismatch(guess) ** 2))


def _best(guesses: list[Array], mismatch: Mismatch, count: int) -> list[Array]:
    return sorted(guesses, key=lambda guess: _cost(mismatch, guess))[:count]


def _of_natural_size(problem: Problem) -> list[Array]:
    """Guesses with the typed signs, and sizes made of the data's own size and duration."""
    # A fixed seed, so that every build makes the same guesses.
    generator = np.random.default_rng(0)
    shape = (_DRAWS, len(problem.names))
    rates = 10 ** generator.uniform(0, _MOST_DECADES, shape) / np.ptp(problem.times)
    factors = np.where(generator.random(shape) < 0.5, rates, 2 ** generator.uniform(-1, 2, shape))
    sizes = (problem.size or 1.0) ** generator.choice(_SIZE_POWERS, shape)
    return list(np.where(problem.typed < 0, -1, 1) * factors * sizes)


def _match_in_logarithms(mismatch: Mismatch, guess: Array) -> Array:
    """Steps in the logarithms cross powers of ten easily, and never cross the pole that a divisor has at zero."""
    found = least_squares(lambda logs: mismatch(guess * np.exp(logs)), np.zeros(len(guess)), max_nfev=_ROUGH_TRIALS)
    return guess * np.exp(found.x)


def _slope_mismatch(problem: Problem) -> Mismatch | None:
    """How far the rates miss the slopes between observations, which needs no integration but needs every variable."""
    whole_rows = np.isfinite(problem.data).all(axis=0)
    times, first_at_each = np.unique(problem.times[whole_rows], return_index=True)
    model = problem.model
    # Across an impulse the change in the data is no slope.
    is_smooth = np.ones_like(times[1:], dtype=bool)
    for time in model.jumps:
        is_smooth &= (time < times[:-1]) | (times[1:] <= time)
    if is_smooth.sum() < len(problem.names):
        return None
    data = problem.data[:, whole_rows][:, first_at_each]
    rates = on_arrays(model.rates, [model.time, *model.variables, *problem.names], model.values)
    slopes = (np.diff(data) / np.diff(times))[:, is_smooth]
    steepest = np.abs(slopes).max(axis=1, keepdims=True) + TINY

    def mismatch(values: Array) -> Array:
        at_rows = rates(times, *data, *values)
        between_rows = (at_rows[:, 1:] + at_rows[:, :-1])[:, is_smooth] / 2
        missed = (between_rows - slopes) / steepest
        return np.where(np.isfinite(missed), missed, _UNDEFINED_MISMATCH).ravel()

    return mismatch
