"""Explicit solutions, put back into their equations and compared with a solution of our own."""

from collections.abc import Sequence

import numpy as np

from report_builder.evidence.identities import is_zero_at
from report_builder.evidence.integrator import multistep, solve_by
from report_builder.evidence.reading import Reader
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import maybe, mp
from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# Far above the integrator's error, even where the solution is about to become too sensitive to follow.
_AGREEMENT = 1e-4
# Near a zero of a solution, errors are measured against this share of its largest size so far.
_SIZE_FLOOR = 0.1


class Candidate:
    """Formulas in time alone, which are said to solve `model` at its values."""

    def __init__(self, model: Model, components: Sequence[Node]) -> None:
        self.model = model
        self.reader = Reader(model.in_numbers())
        self.time = self.reader.system.time
        self.state = [self.reader.value(component.replace(dict(model.parameters))) for component in components]

    def starts_from(self, time: Node, start: Sequence[Node]) -> bool:
        at = {self.time: maybe(self.reader.value(time), {})}
        gaps = [value - self.reader.value(given) for value, given in zip(self.state, start, strict=True)]
        return all(is_zero_at(gap, at, self.reader.rounded) for gap in gaps)

    def solves_at(self, times: Array) -> bool:
        """By substitution. A time at which the two sides have no value, such as a removable singularity, is rare."""
        rates = self.reader.rates_at(dict(zip(self.reader.system.variables, self.state, strict=True)))
        for value, rate in zip(self.state, rates, strict=True):
            residual = derivative(value, self.time) - rate
            verdicts = [is_zero_at(residual, {self.time: mp.mpf(time)}, self.reader.rounded) for time in times.tolist()]
            if False in verdicts or verdicts.count(None) > 1:
                return False
        return True

    def at(self, times: Array) -> Array:
        """A row for each variable, with NaN where it has no value. In 120 digits, terms neither overflow nor cancel."""
        rows = [[maybe(value, {self.time: mp.mpf(time)}) for time in times.tolist()] for value in self.state]
        return np.array([[np.nan if value is None else float(value) for value in row] for row in rows])

    def follows_integrator(self, start: Array, times: Array) -> bool:
        """As far as the integrator gets. This shows a jump between two branches, which substitution does not."""
        return agree(self.at(times), solve_by(multistep, self.model, start, times))


def agree(values: Array, expected: Array) -> bool:
    """Whether two solutions are the same wherever both have values, which the first must have to begin with."""
    sizes = np.abs(expected)
    largest = np.fmax.accumulate(sizes.max(axis=0))
    # A solution that starts from zero has no size yet.
    largest[0] = np.fmax.reduce(largest[:2])
    with np.errstate(invalid="ignore"):
        apart = np.abs(values - expected) > _AGREEMENT * (sizes + _SIZE_FLOOR * largest)
    return bool(np.isfinite(values[:, 1]).all() and not apart.any())
