"""Least-squares estimates of a model's parameters from observations."""

from dataclasses import dataclass

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.descent import FINAL, ROUGH, descend
from report_builder.mathematics.fitting.guesses import first_guesses, guesses_of_other_signs
from report_builder.mathematics.fitting.problem import Problem
from report_builder.mathematics.fitting.uncertainty import standard_errors, undetermined

# Other signs are tried for a fit that leaves more than this share of the data's variation,
_POOR_SHARE = 0.5
# or more than this share if it also leaves an estimate undetermined.
_POOR_SHARE_IF_FLAT = 0.1
# The typed signs usually have a meaning, and are given up only for a sum of squares below this share of theirs.
_CLEARLY_LOWER = 0.9


@dataclass(frozen=True)
class Estimate:
    """`undetermined` are the positions of the values that the data do not fix. With any, `errors` is None."""

    values: Array
    sse: float
    errors: Array | None
    undetermined: list[int]


def fit(problem: Problem) -> Estimate:
    """The best of several descents, because oscillating data give the sum of squares many false minima."""
    found = _refined(problem, _best_from(problem, first_guesses(problem)))
    if found is None:
        raise InputError("No solution of the model spans the data.", "Give parameter values nearer to the data.")
    if _is_poor(problem, found):
        other = _best_from(problem, guesses_of_other_signs(problem))
        if problem.sum_of_squares(other) < _CLEARLY_LOWER * found.sse:
            return _refined(problem, other) or found
    return found


def _is_poor(problem: Problem, estimate: Estimate) -> bool:
    share = _POOR_SHARE_IF_FLAT if estimate.undetermined else _POOR_SHARE
    return estimate.sse > share * problem.variation > 0


def _refined(problem: Problem, rough: Array) -> Estimate | None:
    """None if the solution does not reach every observation."""
    final = descend(problem, rough, None, FINAL)
    if np.abs(final.fun).max() >= problem.penalty:
        return None
    sse = float(final.fun @ final.fun)
    loose = undetermined(problem, final.x, final.jac, sse)
    return Estimate(final.x, sse, None if loose else standard_errors(final.jac, sse), loose)


def _best_from(problem: Problem, guesses: list[Array]) -> Array:
    """From each guess: one descent on all the data, and one that takes in a quarter and a half first."""
    starts = problem.start[problem.free_starts]
    count = len(problem.times)
    growing = [rows for rows in (count // 4, count // 2) if rows > len(problem.names)]
    found = []
    for guess in guesses:
        for windows in ([], growing) if growing else ([],):
            estimates = np.concatenate([guess, starts])
            for rows in (*windows, None):
                estimates = descend(problem, estimates, rows, ROUGH).x
            found.append(estimates)
    return min(found, key=problem.sum_of_squares)
