"""A model, the observations that it should match, and how far it misses them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.fitting.solution import solution_at
from report_builder.model.system import Model

# Where a trial solution fails or runs away, it misses by this many times the data's size: worse than any real miss.
_PENALTY = 1e3
# The solver's relative tolerance for a sum of squares that is reported or compared.
_ACCURATE = 1e-11
# Its absolute tolerance is this share of the relative one, at the data's size.
_ABSOLUTE_SHARE = 1e-3
# Logarithms weigh small values fully, so those are followed this much further down.
_LOGARITHMIC_DEPTH = 1e-6
# A trial that needs more steps than this between two observations is given up, which keeps wild guesses cheap.
_MOST_STEPS = 3000


@dataclass(frozen=True)
class Problem:
    """`data` has a row for each variable, NaN where nothing was observed. `free_starts` index the fitted starts.

    A vector of estimates holds the parameters in `names` and then those starts.
    """

    model: Model
    names: list[str]
    times: Array
    data: Array
    start: Array
    free_starts: list[int]
    logarithmic: bool

    @cached_property
    def size(self) -> float:
        return np.nanmax(np.abs(self.data))

    @property
    def typed(self) -> Array:
        """The parameters to estimate, at the model's own values."""
        return np.array([self.model.values[name] for name in self.names])

    @property
    def miss_scale(self) -> float:
        """A miss as large as the data, on the scale of the loss."""
        return 1.0 if self.logarithmic else self.size

    @property
    def variation(self) -> float:
        """The sum of squares that each column's own mean would leave."""
        columns = (row[np.isfinite(row)] for row in self.scaled(self.data))
        return float(sum(len(column) * column.var() for column in columns if len(column)))

    @property
    def penalty(self) -> float:
        return _PENALTY * self.miss_scale

    def unpack(self, estimates: Array) -> tuple[Model, Array]:
        count = len(self.names)
        parameters = dict(zip(self.names, estimates[:count].tolist(), strict=True))
        start = self.start.copy()
        start[self.free_starts] = estimates[count:]
        return self.model.with_values(parameters), start

    def scaled(self, values: Array) -> Array:
        """On the scale of the loss."""
        return np.log(values) if self.logarithmic else values

    def misfit(self, predicted: Array) -> Array:
        """Observed minus predicted, on the scale of the loss."""
        with np.errstate(all="ignore"):
            return self.scaled(self.data) - self.scaled(predicted)

    def residuals(self, estimates: Array, rows: int | None = None, rtol: float = _ACCURATE) -> Array:
        """A finite misfit for each observation in the table's first `rows` rows, or in all."""
        model, start = self.unpack(estimates) if np.isfinite(estimates).all() else (self.model, self.start)
        atol = _ABSOLUTE_SHARE * rtol * self.size
        if self.logarithmic:
            atol *= _LOGARITHMIC_DEPTH
        times = self.times[:rows]
        predicted = np.full(self.data.shape, np.nan)
        predicted[:, :rows] = solution_at(model, start, times, rtol, atol=atol, mxstep=_MOST_STEPS)
        penalty = self.penalty
        misfit = np.nan_to_num(self.misfit(predicted), nan=penalty).clip(-penalty, penalty)
        observed = np.isfinite(self.data[:, :rows])
        return misfit[:, :rows][observed]

    def sum_of_squares(self, estimates: Array) -> float:
        return float(np.sum(self.residuals(estimates) ** 2))
