"""The solution between the steps of DOP853, at many times at once."""

from bisect import bisect_left
from itertools import cycle

import numpy as np
from scipy.integrate import DenseOutput, OdeSolution

from report_builder.mathematics.field import Array


class ExplicitSolution(OdeSolution):
    """The same arithmetic as SciPy's, which goes through the steps one at a time."""

    def __init__(self, knots: list[float], pieces: list[DenseOutput]) -> None:
        super().__init__(knots, pieces)
        self._knots = self.ts.tolist()
        self._starts = np.array([piece.y_old for piece in pieces])
        # By power, step and variable.
        self._coefficients = np.array([piece.F for piece in pieces]).transpose(1, 0, 2)

    def __call__(self, times: Array) -> Array:
        if not np.ndim(times):
            return self._at_one(float(times))
        steps = np.clip(np.searchsorted(self.ts, times) - 1, 0, self.n_segments - 1)
        begun = self.ts[steps]
        share = ((times - begun) / (self.ts[steps + 1] - begun))[:, None]
        factors = (share, 1 - share)
        change = np.zeros((len(steps), self._starts.shape[1]))
        for power, coefficients in enumerate(self._coefficients[::-1]):
            change += coefficients[steps]
            change *= factors[power % 2]
        return (change + self._starts[steps]).T

    def _at_one(self, time: float) -> Array:
        """In Python's floats, which for so few numbers are quicker than arrays."""
        step = min(max(bisect_left(self._knots, time) - 1, 0), self.n_segments - 1)
        begun, ended = self._knots[step : step + 2]
        share = (time - begun) / (ended - begun)
        changes = []
        for coefficients in self._coefficients[::-1, step].T.tolist():
            change = 0.0
            for coefficient, factor in zip(coefficients, cycle((share, 1 - share))):
                change = (change + coefficient) * factor
            changes.append(change)
        return self._starts[step] + changes
