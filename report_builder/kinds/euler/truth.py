"""The true solution from one start, and the errors of a run against it."""

import math

import numpy as np

from report_builder.core.tolerances import TINY
from report_builder.kinds.euler.runs import Errors, StepRun
from report_builder.kinds.shared.runs.solve import PATH_POINTS, thinned
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.trajectory import Trajectory

# Below these shares of the solution, a difference is the formula's rounding or the adaptive solver's own error,
# and its sign means nothing.
_FORMULA_NOISE = 1e-13
_SOLVER_NOISE = 1e-10
# An order is taken only from errors above this share of the solution, since rounding does not shrink with the step.
_ORDER_NOISE = 1e-11
# An unstable run changes sign at every step, and the list is cached.
_MOST_SIGN_CHANGES = 1000
_ERROR_POINTS = PATH_POINTS // 2


class Truth:
    """The formula if it holds for as long as the adaptive solver's `reference` does, and otherwise that."""

    def __init__(self, reference: Trajectory, formula: Particular | None) -> None:
        self.reference = reference
        self.formula = formula if formula and formula.holds_until >= reference.end_time else None
        self.is_complete = reference.ending == "complete"

    def at(self, times: Array) -> Array:
        if not self.formula:
            return self.reference.at(times)
        values = self.formula.at(times)
        finite = np.isfinite(values)
        # A formula may overflow on the way to a modest value.
        return values if finite.all() else np.where(finite, values, self.reference.at(times))

    def errors_of(self, times: Array, states: Array) -> Errors:
        true = self.at(times)
        signed = states - true
        size = np.abs(signed).max(axis=0)
        noise = _FORMULA_NOISE if self.formula else _SOLVER_NOISE
        clear = np.flatnonzero(size > noise * np.abs(true).max(axis=0) + TINY)
        clear_times = times[clear]
        signs = np.sign(signed[0, clear]) if len(states) == 1 else np.zeros(0)
        changes = np.flatnonzero(np.diff(signs))[:_MOST_SIGN_CHANGES]
        return Errors(
            largest=size.max(),
            largest_at=times[size.argmax()],
            final=size[-1],
            path=thinned(clear_times, size[None, clear], _ERROR_POINTS),
            first_sign=int(signs[0]) if len(signs) else 0,
            sign_changes=[(clear_times[index], clear_times[index + 1]) for index in changes],
            misaligned=np.abs(states[:, :-1] - true[:, 1:]).max(),
        )

    def observed_order(self, previous: StepRun | None, step: float, errors: Errors | None) -> float | None:
        """From the errors at two step sizes, where both stand clear of rounding."""
        if not (previous and previous.errors and errors):
            return None
        if min(previous.errors.largest, errors.largest) <= _ORDER_NOISE * self.reference.scale.max():
            return None
        return math.log(previous.errors.largest / errors.largest) / math.log(previous.step / step)
