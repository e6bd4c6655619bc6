"""Where a branch really ends, after it has become too small or too large for doubles to follow.

With a logarithm or a root in a rate, a branch such as exp(1/r) leaves their range well before it ends.
"""

import math

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Point, mp
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr

# Outside these sizes, Newton's method in doubles may lose a branch that goes on.
_SMALLEST = 1e-12
_LARGEST = 1e12
# It measures its steps against the largest coordinate, and so may also lose one that is this share of that.
_SMALLEST_SHARE = 1e-7
# Each squaring of a coordinate doubles its logarithm, so this many leave the parameter at its limit to many digits.
_SQUARINGS = 50
_MOST_ITERATIONS = 60
_SETTLED_STEP = 1e-30
# A parameter whose last move is still this share of the one before has no limit.
_UNSETTLED_SHARE = 0.99


def delicate_parts(system: Algebra) -> list[Expr]:
    """What stands in a logarithm, or under a power that is not whole."""
    rates = sp.Tuple(*system.rates)
    bases = [power.base for power in rates.atoms(sp.Pow) if not power.exp.is_Integer]
    return [*(logarithm.args[0] for logarithm in rates.atoms(sp.log)), *bases]


def far_coordinate(system: Algebra, state: Array) -> int | None:
    """The index of a variable of the `delicate_parts` that is out of the reach of doubles."""
    smallest = max(_SMALLEST, _SMALLEST_SHARE * abs(state).max())
    parts = sp.Tuple(*delicate_parts(system))
    for index, (variable, x) in enumerate(zip(system.variables, state, strict=True)):
        if (0 < abs(x) < smallest or abs(x) > _LARGEST) and parts.has(variable):
            return index
    return None


def far_end(system: Algebra, p: Expr, value: float, state: Array) -> float | None:
    """The limit of the parameter, perhaps infinite, as a coordinate goes on from `state` to zero or to infinity."""
    index = far_coordinate(system, state)
    if index is None:
        return None
    x = system.variables[index]
    if abs(state[index]) > 1 and not all(_grows_tamely(rate, x) for rate in system.rates):
        return None
    unknowns = [p, *(variable for variable in system.variables if variable != x)]
    slopes = [[rate.diff(unknown) for unknown in unknowns] for rate in system.rates]
    at = {symbol: mp.mpf(float(number)) for symbol, number in zip([p, *system.variables], [value, *state], strict=True)}
    values = []
    for _ in range(_SQUARINGS):
        settled = _at_rest(system.rates, slopes, unknowns, at | {x: at[x] * abs(at[x])})
        if settled is None:
            return None
        at = settled
        values.append(at[p])
    oldest, earlier, last = values[-3:]
    if abs(last - earlier) > _UNSETTLED_SHARE * abs(earlier - oldest) + _SETTLED_STEP:
        return math.copysign(math.inf, last - earlier)
    return float(last)


def _grows_tamely(rate: Expr, x: Expr) -> bool:
    """Whether the rate has only powers and logarithms of `x`: an exponential of so vast a number cannot be computed."""
    only_logarithms = all(call.func is sp.log for call in rate.atoms(sp.Function) if call.has(x))
    return only_logarithms and not any(power.exp.has(x) for power in rate.atoms(sp.Pow))


def _at_rest(rates: list[Expr], slopes: list[list[Expr]], unknowns: list[Expr], start: Point) -> Point | None:
    """By Newton's method, with each equation scaled: one may be as small as the coordinate that is held."""
    at = dict(start)
    for _ in range(_MOST_ITERATIONS):
        try:
            rows = [[precise.value(entry, at, raw=True) for entry in row] for row in slopes]
            sizes = [max(map(abs, row)) for row in rows]
            matrix = mp.matrix([[entry / size for entry in row] for row, size in zip(rows, sizes, strict=True)])
            residuals = [precise.value(rate, at, raw=True) / size for rate, size in zip(rates, sizes, strict=True)]
            steps = dict(zip(unknowns, mp.lu_solve(matrix, residuals), strict=True))
        except (ArithmeticError, TypeError):  # mpmath raises the latter for a column of zeros
            return None
        at |= {unknown: at[unknown] - step for unknown, step in steps.items()}
        if all(abs(step) < _SETTLED_STEP * (1 + abs(at[unknown])) for unknown, step in steps.items()):
            return at
    return None
