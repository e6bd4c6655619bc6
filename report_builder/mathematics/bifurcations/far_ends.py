"""Where a branch really ends, after it has become too small or too large for doubles to follow.

With a logarithm in the rate, a branch such as exp(1/r) leaves their range well before it ends.
"""

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Point, Real, mp
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr

# Outside these sizes, Newton's method in doubles may lose a branch that goes on.
_SMALLEST = 1e-12
_LARGEST = 1e12
# Each squaring of the state doubles its logarithm, so this many leave the parameter at its limit to many digits.
_SQUARINGS = 50
_MOST_ITERATIONS = 60
_SETTLED_STEP = 1e-30


def is_out_of_reach(state: Array) -> bool:
    size = abs(state).max()
    return bool(0 < size < _SMALLEST or size > _LARGEST)


def far_end(system: Algebra, p: Expr, value: float, state: Array) -> float | None:
    """The limit of the parameter as the one variable goes on from `state` to zero or to infinity."""
    if len(state) > 1 or not is_out_of_reach(state):
        return None
    (rate,) = system.rates
    (x,) = system.variables
    if not rate.has(sp.log) or (abs(state[0]) > 1 and not _grows_tamely(rate, x)):
        return None
    slope = rate.diff(p)
    at = {x: mp.mpf(float(state[0])), p: mp.mpf(float(value))}
    for _ in range(_SQUARINGS):
        at[x] *= abs(at[x])
        settled = _parameter_at_rest(rate, slope, p, at)
        if settled is None:
            return None
        at[p] = settled
    return float(at[p])


def _grows_tamely(rate: Expr, x: Expr) -> bool:
    """Whether the rate has only powers and logarithms of `x`: an exponential of so vast a number cannot be computed."""
    only_logarithms = all(call.func is sp.log for call in rate.atoms(sp.Function) if call.has(x))
    return only_logarithms and not any(power.exp.has(x) for power in rate.atoms(sp.Pow))


def _parameter_at_rest(rate: Expr, slope: Expr, p: Expr, start: Point) -> Real | None:
    at = dict(start)
    for _ in range(_MOST_ITERATIONS):
        try:
            step = precise.value(rate, at, raw=True) / precise.value(slope, at, raw=True)
        except ArithmeticError:
            return None
        at[p] -= step
        if abs(step) < _SETTLED_STEP:
            return at[p]
    return None
