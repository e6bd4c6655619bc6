"""The true solution from one start, and the errors of a run against it."""

import math

import numpy as np

from report_builder.core.tolerances import TINY
from report_builder.kinds.euler.comparisons import Bend
from report_builder.kinds.euler.errors import MOST_SIGN_CHANGES, Errors
from report_builder.kinds.euler.rounding import ARITHMETIC_NOISE, SOLVER_NOISE
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.shared.runs.thinning import PATH_POINTS, thinned
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate

# An order is taken only from errors this many times as large, since noise does not shrink with the step.
_CLEAR_FOR_AN_ORDER = 100
# A slope has changed if by more than this share of itself.
_SLOPE_NOISE = 1e-11
_ERROR_POINTS = PATH_POINTS // 2


class Truth:
    """The formula if it holds for as long as the adaptive solver's `reference` does, and otherwise that."""

    def __init__(self, reference: Trajectory, formula: Particular | None) -> None:
        self.reference = reference
        self.formula = formula if formula and formula.holds_until >= reference.end_time else None
        self.is_complete = reference.ending == "complete"
        self._noise = ARITHMETIC_NOISE if self.formula else SOLVER_NOISE

    def at(self, times: Array) -> Array:
        if not self.formula:
            return self.reference.at(times)
        values = self.formula.at(times)
        finite = np.isfinite(values)
        # A formula may overflow on the way to a modest value.
        return values if finite.all() else np.where(finite, values, self.reference.at(times))

    def before_last_jump(self, time: float) -> list[float] | None:
        """The state at `time`, if an impulse then throws the solution out of its domain. It has a value until that."""
        reference = self.reference
        model = reference.field.model
        if reference.ending != "singular" or time not in model.jumps:
            return None
        until = integrate(model, tuple(reference.start), (reference.start_time, time))
        return until.final.tolist() if until.ending == "complete" else None

    def bend(self, stretch: float) -> Bend | None:
        """How the solution of a single equation bends in its first `stretch`: whether its slope rises or falls."""
        reference = self.reference
        if reference.field.size > 1:
            return None
        begin = reference.start_time
        [first] = reference.field(begin, reference.start)
        [later] = reference.field(begin + stretch, reference.at(begin + stretch))
        if not abs(later - first) > _SLOPE_NOISE * abs(first):
            return None
        return "upward" if later > first else "downward"

    def errors_of(self, times: Array, states: Array, shown_until: float) -> Errors:
        true = self.at(times)
        signed = states - true
        size = np.abs(signed).max(axis=0)
        true_size = np.abs(true).max(axis=0)
        if not self.reference.field.proportional.all():
            # What decays through a sum of terms keeps the rounding of the size that it had.
            true_size = np.maximum.accumulate(true_size)
        clear = np.flatnonzero(size > self._noise * true_size + TINY)
        drawn = clear[times[clear] <= shown_until]
        clear_times = times[clear]
        signs = np.sign(signed[0, clear]) if len(states) == 1 else np.zeros(0)
        changes = np.flatnonzero(np.diff(signs))[:MOST_SIGN_CHANGES]
        return Errors(
            largest=size.max(),
            largest_at=times[size.argmax()],
            final=size[-1],
            path=thinned(times[drawn], size[None, drawn], _ERROR_POINTS),
            first_sign=int(signs[0]) if len(signs) else 0,
            sign_changes=[(clear_times[index], clear_times[index + 1]) for index in changes],
            misaligned=np.abs(states[:, :-1] - true[:, 1:]).max(),
        )

    def observed_order(self, previous: StepRun | None, step: float, errors: Errors | None) -> float | None:
        """From the errors at two step sizes, where both stand clear of rounding."""
        if not (previous and previous.errors and previous.gives_order and errors):
            return None
        if (
            min(previous.errors.largest, errors.largest)
            <= _CLEAR_FOR_AN_ORDER * self._noise * self.reference.scale.max()
        ):
            return None
        return math.log(previous.errors.largest / errors.largest) / math.log(previous.step / step)
