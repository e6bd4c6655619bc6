"""How well the data fix each estimate: its standard error, or the finding that they do not fix it."""

from dataclasses import replace

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.descent import ROUGH, descend
from report_builder.mathematics.fitting.guesses import scale_of
from report_builder.mathematics.fitting.problem import Problem

# Beyond this condition number, the differenced Jacobian cannot be told from a singular one.
_WORST_CONDITION = 1e5
# An estimate takes part in a direction that changes nothing if its component is above this.
_PART_OF_DIRECTION = 0.05

# A parameter is pushed away from zero by this many times itself, or by so many standard errors if that is more.
_FAR_FACTOR = 9
_FAR_ERRORS = 3
# That raises the sum by nine variances or more if the standard error means anything. Below this many, it does not.
_UNNOTICED_VARIANCES = 0.25
# With a standard error below this share of itself, a parameter cannot be pushed so far unnoticed.
_FIRM_SHARE = 0.5
# A miss below this share of the data is the solver's own error.
_SOLVER_SHARE = 1e-7


def standard_errors(jacobian: Array, sse: float) -> Array | None:
    # Columns of length one make the condition number independent of the parameters' units.
    lengths = np.linalg.norm(jacobian, axis=0)
    if not lengths.all():
        return None
    balanced = jacobian / lengths
    if np.linalg.cond(balanced) > _WORST_CONDITION:
        return None
    observations, unknowns = jacobian.shape
    # Without the copy NumPy takes a symmetric shortcut, which changes the last digits of the published errors.
    information = balanced.T @ balanced.copy(order="K")
    covariance = np.linalg.inv(information) * sse / (observations - unknowns)
    return np.sqrt(np.diag(covariance)) / lengths


def undetermined(problem: Problem, values: Array, jacobian: Array, sse: float) -> list[int]:
    """The positions of the estimates that others can make up for, or that can grow tenfold and fit as well."""
    observations, unknowns = jacobian.shape
    solver_noise = observations * (_SOLVER_SHARE * problem.miss_scale) ** 2
    as_good = sse * (1 + _UNNOTICED_VARIANCES / (observations - unknowns)) + solver_noise
    errors = standard_errors(jacobian, sse)
    found = _interchangeable(jacobian)
    for index in range(len(problem.names)):
        size = abs(values[index])
        error = 0.0 if errors is None else errors[index]
        pushed = values.copy()
        distance = max(_FAR_FACTOR * size, _FAR_ERRORS * error, scale_of(problem.typed)[index])
        pushed[index] += np.copysign(distance, values[index])
        sum_there = problem.sum_of_squares(pushed)
        if sum_there > as_good and error > _FIRM_SHARE * size:
            sum_there = _least_sum_holding(problem, pushed, index)
        if sum_there <= as_good:
            found.add(index)
    return sorted(found)


def _interchangeable(jacobian: Array) -> set[int]:
    lengths = np.linalg.norm(jacobian, axis=0)
    _, sizes, directions = np.linalg.svd(jacobian / np.where(lengths > 0, lengths, 1), full_matrices=False)
    flat = directions[sizes * _WORST_CONDITION <= sizes[0]]
    return set(np.flatnonzero(np.linalg.norm(flat, axis=0) > _PART_OF_DIRECTION).tolist())


def _least_sum_holding(problem: Problem, values: Array, index: int) -> float:
    """With one parameter held, and all else fitted again."""
    held = problem.names[index]
    model = problem.model.with_values({held: float(values[index])})
    rest = replace(problem, model=model, names=[name for name in problem.names if name != held])
    others = np.delete(values, index)
    return rest.sum_of_squares(descend(rest, others, None, ROUGH).x if len(others) else others)
