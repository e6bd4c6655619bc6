"""The checks of a fit."""

import numpy as np

from report_builder.core.records import State
from report_builder.evidence.fits import Linearised, Observed, is_minimum, sums_agree
from report_builder.kinds.fit.findings import Findings
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.field import Array, stopping_at_zero

SUM_OF_SQUARES = Method(
    name="sum of squares", topic=Topic.FITS, rank=1, description="the sum of squares recomputed with another integrator"
)
RESIDUALS = Method(
    name="residuals",
    topic=Topic.FITS,
    rank=2,
    description="each residual, the shares of variance and the plotted curve likewise",
)
MINIMUM = Method(name="minimum", topic=Topic.FITS, rank=3, description="each estimate nudged both ways")
STANDARD_ERRORS = Method(
    name="standard errors",
    topic=Topic.FITS,
    rank=4,
    description="the standard errors, or their absence, from the singular values of a second Jacobian",
)

# Two integrators agree to this share of a solution, or to the second share of its largest value.
_SAME_VALUE = 1e-5
_SAME_FLOOR = 1e-7
# A share of variance is printed to three digits.
_SAME_SHARE = 1e-4
# As a share of the whole: a curve with a longer piece would look broken.
_LONGEST_GAP = 0.01


def verify(task: FitTask, result: Findings) -> list[Check]:
    table = task.prepared
    model = stopping_at_zero(task.model)
    observed = Observed(model, np.array(table.times), _rows(task, table.columns), task.settings.loss == "log")
    values = result.parameters | result.start
    names = [*table.names, *table.free_starts]
    recomputed = observed.sum_of_squares(values)
    floor = observed.noise_floor
    return [
        SUM_OF_SQUARES.gave(_is_as_asked(task, result) and sums_agree(result.sse, recomputed, floor)),
        RESIDUALS.gave(_residuals_agree(task, result, observed, values) and _curve_agrees(result, observed, values)),
        MINIMUM.gave(is_minimum(observed.sum_of_squares, values, names, recomputed, floor)),
        STANDARD_ERRORS.gave(_errors_agree(result, observed, values, names)),
    ]


def _rows(task: FitTask, columns: dict[str, list[float | None]]) -> Array:
    """A row for each variable, with NaN where there is no value."""
    empty = [None] * len(task.prepared.times)
    return np.array([columns.get(variable, empty) for variable in task.model.variables], dtype=float)


def _is_as_asked(task: FitTask, result: Findings) -> bool:
    """Whether just the unknowns of the question were fitted."""
    table = task.prepared
    is_held = all(result.start[variable] == value for variable, value in table.fixed_starts.items())
    return is_held and list(result.parameters) == table.names and result.fitted_starts == table.free_starts


def _residuals_agree(task: FitTask, result: Findings, observed: Observed, values: State) -> bool:
    misfit = observed.misfit(values)
    size = 1 if observed.logarithmic else np.nanmax(np.abs(observed.data))
    reported = _rows(task, result.residuals)
    if not np.allclose(reported, misfit, rtol=_SAME_VALUE, atol=_SAME_VALUE * size, equal_nan=True):
        return False
    rows = {variable: task.model.variables.index(variable) for variable in task.prepared.columns}
    return all(_explains(result.explained[name], observed.scaled_data[row], misfit[row]) for name, row in rows.items())


def _explains(share: float | None, data: Array, misfit: Array) -> bool:
    seen = np.isfinite(data)
    if len(set(data[seen])) < 2:
        return share is None
    left_over = np.sum(misfit[seen] ** 2) / np.sum((data[seen] - data[seen].mean()) ** 2)
    return share is not None and bool(np.isclose(1 - share, left_over, rtol=_SAME_SHARE, atol=_SAME_SHARE))


def _curve_agrees(result: Findings, observed: Observed, values: State) -> bool:
    times = np.array(result.path.times)
    if not _covers(times, observed):
        return False
    expected = observed.solution(values, times)
    drawn = np.array(result.path.values)
    if drawn.shape != expected.shape:
        return False
    floor = _SAME_FLOOR * np.abs(expected).max(axis=1, keepdims=True)
    return bool((np.abs(drawn - expected) <= _SAME_VALUE * np.abs(expected) + floor).all())


def _covers(times: Array, observed: Observed) -> bool:
    """Whether a curve's times run in short steps from the first observation to the last, with two at each jump."""
    first, last = observed.times[[0, -1]]
    gaps = np.diff(times)
    is_even = (times[0], times[-1]) == (first, last) and 0 < gaps.min() <= gaps.max() <= _LONGEST_GAP * (last - first)
    sides = [(time, np.nextafter(time, np.inf)) for time in observed.model.jumps if first <= time < last]
    return bool(is_even and np.isin(sides, times).all())


def _errors_agree(result: Findings, observed: Observed, values: State, names: list[str]) -> bool:
    if (result.errors is None) != bool(result.undetermined) or not set(result.undetermined) <= set(names):
        return False
    jacobian, sizes = observed.jacobian(values, names)
    linearised = Linearised(jacobian, result.sse, observed.noise_floor)
    if result.errors is None:
        return linearised.has_undetermined([name in result.undetermined for name in names])
    return linearised.has_errors(np.array([result.errors[name] for name in names]) / sizes)
