"""Explicit solutions, put back into the equations as typed and compared with a numerical solution."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import sympy as sp

from report_builder.evidence.formulas import agree
from report_builder.evidence.integrator import multistep, solve_by
from report_builder.evidence.textbook.intervals import Stretch
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.field import Array
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model

_SUBSTITUTED_AT = 9
_COMPARED_AT = 25
# Rounding grows as the fastest solution does, so a comparison ends when that has grown by e to this power.
_MOST_GROWTH = 12.0
# A fast oscillation costs many steps, and shows nothing new after a few turns.
_MOST_RADIANS = 60.0

State = Mapping[Expr, Expr]


def solves(sheet: Sheet, state: State, stretch: Stretch) -> bool:
    """A time at which the two sides have no value, such as a removable singularity, is rare."""
    for residual in sheet.residuals:
        excess = residual.replace(sp.DiracDelta, lambda *_: sp.S.Zero).xreplace(state)
        values = [sheet.at(excess, time) for time in stretch.samples(_SUBSTITUTED_AT)]
        if any(values) or values.count(None) > 1:
            return False
    return True


def values_at(sheet: Sheet, state: State, times: Array) -> Array:
    """A row for each variable, with NaN where it has no value."""
    rows = [[sheet.at(variable, time) for time in times] for variable in sheet.variables(state)]
    return np.array([[np.nan if value is None else float(value) for value in row] for row in rows])


def follows_integrator(sheet: Sheet, state: State, stretch: Stretch) -> bool:
    """From the first condition, each way. This shows a jump between two branches, which substitution does not."""
    low, high = stretch.inner
    begin = min(max(stretch.first, low), high)
    return all(_follows(sheet, state, begin, end) for end in (low, high) if end != begin)


def _follows(sheet: Sheet, state: State, begin: float, end: float) -> bool:
    direction = 1 if end > begin else -1
    (start,) = values_at(sheet, state, np.array([begin])).T
    if not np.isfinite(start).all():
        return False
    length = min(abs(end - begin), _reliable_length(sheet, begin, start, direction))
    times = begin + direction * np.linspace(0, length, _COMPARED_AT)
    model = sheet.model if direction > 0 else _reversed(sheet.model)
    return agree(values_at(sheet, state, times), solve_by(multistep, model, start, direction * times))


def _reliable_length(sheet: Sheet, time: float, start: Array, direction: int) -> float:
    variables = list(map(sheet.symbol, sheet.model.variables))
    point = dict(zip(variables, map(sp.Float, start), strict=True))
    slopes = [[sheet.at(rate.diff(x).xreplace(point), time) or 0 for x in variables] for rate in sheet.rates]
    rates = direction * np.linalg.eigvals(np.array(slopes, dtype=float))
    haste = max(rates.real.max() / _MOST_GROWTH, rates.imag.max() / _MOST_RADIANS)
    return 1 / haste if haste > 0 else np.inf


def _reversed(model: Model) -> Model:
    """The same solutions, with time running backwards."""
    backwards = {model.time: Node("neg", (name(model.time),))}
    return replace(model, rates=tuple(Node("neg", (rate.replace(backwards),)) for rate in model.rates), equations=())
