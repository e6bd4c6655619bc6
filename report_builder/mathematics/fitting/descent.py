"""One descent of the sum of squares, by a trust-region method."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, least_squares

from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.guesses import scale_of
from report_builder.mathematics.fitting.problem import Problem


@dataclass(frozen=True)
class Effort:
    """The tolerance of a descent and of the solver within it, and the most trials that it may make."""

    rtol: float
    trials: int


# Enough to tell which valley a descent is in; then the best is followed to the digits that are printed.
ROUGH = Effort(rtol=1e-8, trials=40)
FINAL = Effort(rtol=1e-12, trials=300)
# A central difference of values good to rtol is best with a step near rtol^(1/3). The solver does a little better.
_DIFFERENCE_POWER = 0.4
# An estimate that passes near zero is still differenced as if it were this share of its first guess.
_SMALLEST_SHARE = 1e-3
# One whose whole value moves the model by less than this share of the data is next to zero, and gives no scale at all.
_UNFELT_SHARE = 1e-4


def descend(problem: Problem, guess: Array, rows: int | None, effort: Effort) -> OptimizeResult:
    """On the table's first `rows` rows, or on all."""
    scale = scale_of(guess)
    typed_sizes = scale_of(np.concatenate([problem.typed, np.full(len(problem.free_starts), problem.size)]))
    rtol = effort.rtol

    def residuals(estimates: Array) -> Array:
        found = problem.residuals(estimates, rows, rtol)
        # On a perfect plateau the method proposes a step of 0/0, which it must not take for an improvement.
        return found if np.isfinite(estimates).all() else np.full_like(found, np.inf)

    def slope(estimates: Array, index: int, size: float) -> Array:
        shift = np.zeros(len(estimates))
        shift[index] = size * rtol**_DIFFERENCE_POWER
        return (residuals(estimates + shift) - residuals(estimates - shift)) / (2 * shift[index])

    def jacobian(estimates: Array) -> Array:
        columns = []
        for index, size in enumerate(np.maximum(np.abs(estimates), _SMALLEST_SHARE * scale)):
            column = slope(estimates, index, size)
            if size * np.abs(column).max() < _UNFELT_SHARE * problem.miss_scale and size < typed_sizes[index]:
                column = slope(estimates, index, typed_sizes[index])
            columns.append(column)
        return np.array(columns).T

    with np.errstate(all="ignore"):
        return least_squares(
            residuals, guess, jacobian, x_scale=scale, ftol=rtol, xtol=rtol, gtol=None, max_nfev=effort.trials
        )
