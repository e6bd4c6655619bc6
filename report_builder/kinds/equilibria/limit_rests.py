"""The states at which one equation's rate has no value but tends to zero, as N ln(K/N) does at 0."""

import math

from report_builder.kinds.equilibria.motion import LimitRest
from report_builder.mathematics import precise
from report_builder.mathematics.precise_field import PreciseField
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# Distances from the state, as shares of its size. The rate must fall to the next share from each to the next.
_APPROACH = (1e-6, 1e-9, 1e-12)
_SHRINKING = 0.3
# It must keep one sign at these, as x sin(1/x) does not.
_BETWEEN = tuple(10 ** (-quarters / 4) for quarters in range(24, 49))


def limit_rests(model: Model, breaks: list[float]) -> list[LimitRest]:
    found = []
    for value in breaks:
        if math.isfinite(evaluate(model.rates[0], model.values | model.state([value]))):
            continue
        below, above = (_sign_of_vanishing(model, value, side) for side in (-1, 1))
        if below is not None and above is not None and (below or above):
            found.append(LimitRest(value=value, below=below, above=above))
    return found


def _sign_of_vanishing(model: Model, value: float, side: int) -> int | None:
    """Zero if the rate has no value on that side, and None if it does not tend to zero."""
    field = PreciseField(model)
    step = side * (abs(value) or 1)
    far, near, nearest = (field([value + share * step])[0] for share in _APPROACH)
    if math.isnan(nearest):
        return 0
    vanishes = 0 < abs(nearest) < _SHRINKING * abs(near) < _SHRINKING**2 * abs(far)
    keeps_sign = all(field([value + share * step])[0] * nearest > 0 for share in _BETWEEN)
    return precise.sign(nearest) if vanishes and keeps_sign else None
