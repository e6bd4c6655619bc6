"""Least-squares estimates of a model's parameters from observations."""

from dataclasses import dataclass

import numpy as np

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.descent import FINAL, ROUGH, descend
from report_builder.mathematics.fitting.guesses import first_guesses
from report_builder.mathematics.fitting.problem import Problem
from report_builder.mathematics.fitting.uncertainty import standard_errors, undetermined


@dataclass(frozen=True)
class Estimate:
    """`undetermined` are the positions of the values that the data do not fix. With any, `errors` is None."""

    values: Array
    sse: float
    errors: Array | None
    undetermined: list[int]


def fit(problem: Problem) -> Estimate:
    """The best of several descents, because oscillating data give the sum of squares many false minima."""
    best = min(_rough_estimates(problem), key=problem.sum_of_squares)
    final = descend(problem, best, None, FINAL)
    if np.abs(final.fun).max() >= problem.penalty:
        raise InputError("No solution of the model spans the data.", "Give parameter values nearer to the data.")
    sse = float(final.fun @ final.fun)
    loose = undetermined(problem, final.x, final.jac, sse)
    return Estimate(final.x, sse, None if loose else standard_errors(final.jac, sse), loose)


def _rough_estimates(problem: Problem) -> list[Array]:
    """From each guess: one descent on all the data, and one that takes in a quarter and a half first."""
    starts = problem.start[problem.free_starts]
    count = len(problem.times)
    growing = [rows for rows in (count // 4, count // 2) if rows > len(problem.names)]
    found = []
    for guess in first_guesses(problem):
        for windows in ([], growing) if growing else ([],):
            estimates = np.concatenate([guess, starts])
            for rows in (*windows, None):
                estimates = descend(problem, estimates, rows, ROUGH).x
            found.append(estimates)
    return found
