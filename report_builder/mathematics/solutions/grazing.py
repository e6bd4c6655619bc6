"""A blow-up just as the rate changes sign, like that of 1/(1 - sin t). A solver's least error steps over it."""

import math
from itertools import pairwise

import numpy as np
from scipy.integrate import quad

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.switches import sign_changes
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.expressions.tree import number

# The two integrals are equal if they differ by no more than the error of quadrature.
_EQUAL = 1e-12


def grazing_blow_up(field: Field, start: float, span: Interval) -> tuple[float, int] | None:
    """Its time and sign. For x' = g(t) h(x), the integral of g turns back just at that of 1/h out to infinity."""
    model = field.model
    if field.size > 1 or model.autonomous or not _is_separable(field):
        return None
    try:
        turns = sign_changes(model.rates[0].expanded().replace({model.variables[0]: number(start)}), model, span)
    except InputError:
        return None
    turns = [time for time in turns if time > span[0]]
    if not turns:
        return None
    needed = {sign: _way_to_infinity(field, start, (span[0] + turns[0]) / 2, sign) for sign in (1, -1)}
    gained = 0.0
    for low, high in pairwise([span[0], *turns]):
        gained += quad(lambda time: field(time, [start])[0], low, high, epsabs=0, epsrel=_EQUAL)[0]
        sign = 1 if gained > 0 else -1
        if math.isclose(gained, needed[sign], rel_tol=_EQUAL):
            return high, sign
        if abs(gained) > abs(needed[sign]):
            break
    return None


def _is_separable(field: Field) -> bool:
    system = exact(field.model)
    _, of_state = system.rates[0].as_independent(*system.variables, as_Add=False)
    return not of_state.has(system.time)


def _way_to_infinity(field: Field, start: float, time: float, sign: int) -> float:
    """The integral of h(start)/h(x), which is the same at any `time`."""
    (first,) = field(time, [start])
    way = quad(lambda x: np.divide(first, field(time, [x])[0]), start, sign * math.inf, epsabs=0, epsrel=_EQUAL)[0]
    return float(way) if sign * way > 0 else math.inf
