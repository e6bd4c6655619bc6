"""Tests of what is said of a fixed-step run against the true solution: its errors, and the stability of its step."""

from dataclasses import dataclass

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.methods import METHODS

# A real part below this share of its eigenvalue is taken for zero. The solver's own bound is a little stricter.
_UNDAMPED = 0.9e-6
# A stability limit is tried this share to each side: a digit more than is printed.
_BESIDE_LIMIT = 1e-4
# A step this near the limit cannot be told from it.
_ON_LIMIT = 1e-8


@dataclass(frozen=True)
class Comparison:
    """A run beside a second solution at the same times. At each of them, `slack` bounds the error of that solution."""

    times: Array
    states: Array
    true: Array
    slack: Array

    @property
    def sizes(self) -> Array:
        sizes: Array = np.abs(self.states - self.true).max(axis=0)
        return sizes

    def has_errors(self, times: list[float], errors: list[float]) -> bool:
        """Whether these are times of the run, and those its errors then."""
        steps = np.minimum(np.searchsorted(self.times, times), len(self.times) - 1)
        if self.times[steps].tolist() != times or len(errors) != len(times):
            return False
        return bool((np.abs(self.sizes[steps] - errors) <= self._allowed[steps]).all())

    def has_no_error_above(self, largest: float) -> bool:
        return bool((self.sizes <= largest + self._allowed.max()).all())

    def has_misaligned_error(self, largest: float) -> bool:
        measured = np.abs(self.states[:, :-1] - self.true[:, 1:]).max()
        return bool(abs(measured - largest) <= self._allowed.max())

    def has_signs(self, first: int, changes: list[Interval], until: float) -> bool:
        """Whether each clear error up to the time `until` has the sign that `first` and the `changes` give it."""
        if len(self.states) > 1:
            return not first and not changes
        ends = [time for change in changes for time in change]
        if not np.isin(ends, self.times).all() or ends != sorted(ends):
            return False
        passed = np.searchsorted([after for _, after in changes], self.times, side="right")
        clear = (self.sizes > self._allowed) & (self.times <= until)
        return bool((np.sign(self.states - self.true)[0] == first * (-1) ** passed)[clear].all())

    @property
    def _allowed(self) -> Array:
        """A run that has diverged is so large that its own rounding matters."""
        allowed: Array = self.slack + 4 * np.spacing(np.abs(self.states).max(axis=0))
        return allowed


def is_stable(method: str, step: float, jacobian: Array) -> bool:
    """Whether a step shrinks every disturbance that the equation damps. It is taken on y' = ky, from the tableau."""
    if not np.isfinite(jacobian).all():
        return True
    rates = np.linalg.eigvals(jacobian).astype(complex)
    rates = rates[rates.real < -_UNDAMPED * np.abs(rates)]
    tableau = METHODS[method]
    slopes: list[np.ndarray] = []
    for row in tableau.exact_rows:
        slopes.append(rates * (1 + step * sum(float(share) * slope for share, slope in zip(row, slopes, strict=True))))
    change = sum(float(weight) * slope for weight, slope in zip(tableau.exact_weights, slopes, strict=True))
    return bool((np.abs(1 + step * change) <= 1).all())


def is_within_limit(method: str, step: float, jacobian: Array) -> bool:
    """Whether the step is stable, or is the stability limit itself."""
    return is_stable(method, step * (1 - _BESIDE_LIMIT), jacobian)


def is_beyond_limit(method: str, step: float, jacobian: Array) -> bool:
    """Whether the step is unstable, or is the stability limit itself."""
    return not is_stable(method, step * (1 + _BESIDE_LIMIT), jacobian)


def is_exact_limit(method: str, step: float, jacobian: Array) -> bool:
    shorter, longer = (is_stable(method, step * (1 + shift), jacobian) for shift in (-_ON_LIMIT, _ON_LIMIT))
    return shorter and not longer


def is_step_limit(method: str, limit: float, jacobian: Array) -> bool:
    return is_within_limit(method, limit, jacobian) and is_beyond_limit(method, limit, jacobian)
