"""Whether an interval of validity is right: nothing breaks down inside it, and something does at each end."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Real, maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity

# Towards an infinite end, formulas are tested this far beyond the conditions...
_REACH = 3.0
# ...and what they divide by is watched this far, at so many points on each side.
_WATCHED = (1e-3, 1e6)
_WATCH_POINTS = 120
# Tests stop this share short of a finite end, at which the solution may be singular.
_SHORT_OF_THE_END = 0.02


class Stretch(NamedTuple):
    """An interval in floats, and the times inside it at which conditions are given."""

    low: float
    high: float
    first: float
    last: float

    @property
    def inner(self) -> tuple[float, float]:
        """The part on which a formula is tested."""
        low = max(self.low, self.first - _REACH)
        high = min(self.high, self.last + _REACH)
        margin = _SHORT_OF_THE_END * (high - low)
        return low + margin * (low == self.low), high - margin * (high == self.high)

    def samples(self, count: int) -> Array:
        return np.linspace(*self.inner, count)


def stretch_of(sheet: Sheet, validity: Validity | None, times: Sequence[Real]) -> Stretch:
    """Without `times`, it is taken about the point of the interval that is nearest zero."""
    if validity is None:
        low, high = (float(times[0]) if times else 0.0), math.inf
    else:
        low = -math.inf if validity.low is None else float(sheet.value(validity.low))
        high = math.inf if validity.high is None else float(sheet.value(validity.high))
    places = [float(time) for time in times] or [min(max(0.0, low), high)]
    return Stretch(low, high, places[0], places[-1])


def is_longest(sheet: Sheet, validity: Validity, stretch: Stretch, expressions: Iterable[Expr]) -> bool:
    """For `expressions`, which are the equation's coefficients and the solution."""
    if not (stretch.low <= stretch.first <= stretch.last <= stretch.high and stretch.low < stretch.high):
        return False
    watched = {part for expression in expressions for part in fragile_parts(expression)}
    watched = {part for part in watched if part.free_symbols == {sheet.t}}
    ends = [maybe(sheet.value(end), {}) for end in (validity.low, validity.high) if end is not None]
    breaks_at_ends = all(any(sheet.at(part, end) in (0, None) for part in watched) for end in ends)
    return breaks_at_ends and all(_keeps_its_sign(sheet, part, stretch) for part in watched)


def fragile_parts(expression: Expr) -> Iterator[Expr]:
    """Divisors, radicands, and the like: `expression` can break down only where one of them is zero."""
    for power in expression.atoms(sp.Pow):
        if not (power.exp.is_Integer and power.exp.is_positive):
            yield from sp.Mul.make_args(power.base)
    for call in expression.atoms(sp.Function):
        argument = call.args[0]
        zeros = {
            sp.log: argument,
            sp.tan: sp.cos(argument, evaluate=False),
            sp.sec: sp.cos(argument, evaluate=False),
            sp.cot: sp.sin(argument, evaluate=False),
            sp.csc: sp.sin(argument, evaluate=False),
            sp.asin: 1 - argument**2,
            sp.acos: 1 - argument**2,
        }
        if call.func in zeros:
            yield zeros[call.func]


def _keeps_its_sign(sheet: Sheet, part: Expr, stretch: Stretch) -> bool:
    distances = np.geomspace(*_WATCHED, _WATCH_POINTS)
    times = [*(stretch.first - distances), *stretch.samples(_WATCH_POINTS), *(stretch.last + distances)]
    values = [sheet.at(part, time) for time in times if stretch.low < time < stretch.high]
    return len({value > 0 for value in values if value}) <= 1
