"""The constant solutions of one equation whose rate depends on time."""

from dataclasses import replace

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval, Region
from report_builder.mathematics.field import Field
from report_builder.mathematics.root_edges import is_at_rest
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.tree import number
from report_builder.model.system import Model

# Shares of the span at which time is frozen. There are several in case the rate is zero or undefined at one.
_MOMENTS = (0.6173, 0.2719, 0.9137)
# A short decimal keeps the exact arithmetic quick.
_MOMENT_DIGITS = 6
# A candidate is tried at so many times, where its rate must be under the second share of the rate the third beside it.
_TIMES = 2003
_VANISHES = 1e-7
_BESIDE = 1e-3


def constant_solutions(model: Model, span: Interval, region: Region) -> list[float]:
    """The values at which the rate is zero throughout `span`. Each is an equilibrium of the equation frozen in time."""
    for share in _MOMENTS:
        moment = float(f"{span[0] + share * (span[1] - span[0]):.{_MOMENT_DIGITS}g}")
        rate = model.rates[0].expanded().replace({model.time: number(moment)})
        try:
            frozen = find_equilibria(replace(model, rates=(rate,), equations=()), region)
        except InputError:
            continue
        if not frozen.continua:
            return [point.value for point in frozen.points if _stays(Field(model), point.value, span)]
    return []


def _stays(field: Field, value: float, span: Interval) -> bool:
    times = np.linspace(*span, _TIMES)
    if is_at_rest(field, times, np.array([value])):
        return True
    step = _BESIDE * (abs(value) or 1)
    on_line, below, above = (np.abs(field.grid(times, value + side * step)[0]) for side in (0, -1, 1))
    defined = np.isfinite(on_line)
    return bool(defined.any() and (on_line <= _VANISHES * np.fmax(below, above))[defined].all())
