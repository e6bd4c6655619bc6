"""A general solution solves the equation wherever it is claimed to, whatever the sign of its constant."""

from itertools import product

import sympy as sp

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.evidence.textbook.intervals import is_longest, stretch_of
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.findings import Bernoulli, Exact, FirstOrderWorking, Proviso

_CONSTANTS = tuple(sign * size for size in (0.43, 1.7, 3.9, 37.0, 2900.0) for sign in (1, -1))
# Two slopes that differ by less than this share of their size and the solution's are the same.
_SAME_SLOPE = mp.mpf(10) ** -20


def proviso_holds(read: Reading, working: FirstOrderWorking) -> bool:
    """A proviso admits just the places at which the branches solve the equation, but for a sine's later periods."""
    proviso, verdicts = working.proviso, []
    for branch in map(read.value, working.branches):
        slope = branch.diff(read.t)
        for time, constant in product(read.some_times(), _CONSTANTS):
            point = {read.t: time, read.constant: mp.mpf(constant)}
            if (solves := _solves(read, branch, slope, point)) is not None:
                is_claimed = proviso is None or _admits(read, proviso, point)
                verdicts.append(solves if is_claimed else not solves or isinstance(read.left, sp.asin))
    return all(verdicts) and (proviso is None or (bool(verdicts) and _bounds_the_relation(read, proviso)))


def _solves(read: Reading, branch: Expr, slope: Expr, point: dict[Expr, Real]) -> bool | None:
    state, claimed = maybe(branch, point), maybe(slope, point)
    is_root = read.left.is_Pow and not read.left.exp.is_Integer
    if is_root and state is not None and (read.at_point(read.left.base, point[read.t], state) or 0) < 0:
        return False
    rate = None if state is None else read.at_point(read.rate, point[read.t], state)
    if state is None or claimed is None or rate is None:
        return None
    size = abs(claimed) + abs(rate)
    # Beside a far larger solution, both slopes are lost to rounding.
    return None if size <= _SAME_SLOPE * abs(state) else bool(abs(claimed - rate) <= _SAME_SLOPE * size)


def _admits(read: Reading, proviso: Proviso, point: dict[Expr, Real]) -> bool:
    quantity = maybe(read.value(proviso.quantity), point)
    low = maybe(read.value(proviso.low), {}) if proviso.low else -mp.inf
    high = maybe(read.value(proviso.high), {}) if proviso.high else mp.inf
    return quantity is not None and bool(low < quantity < high)


def _bounds_the_relation(read: Reading, proviso: Proviso) -> bool:
    """Samples cannot place a bound exactly. It is zero, or an end of the arcsine's range."""
    quantity = read.value(proviso.quantity)
    bounds = [read.value(bound) for bound in (proviso.low, proviso.high) if bound]
    return bounds in ([0], [-sp.pi / 2, sp.pi / 2]) and (quantity == read.constant or read.same(quantity, read.right))


def within_holds(read: Reading, working: FirstOrderWorking) -> bool:
    """An integrating factor's roots and logarithms may have values on one side of a point only."""
    if not isinstance(working.steps, Bernoulli | Exact) or read.problem.cases:
        return working.within is None
    insides = read.one_sided(read.left - read.right)
    stretch = stretch_of(read, working.within, [])
    if working.within is None:
        return all((read.at(inside, time) or 0) >= 0 for inside in insides for time in (0, *read.some_times()))
    is_real = all((read.at(inside, sum(stretch.inner) / 2) or 0) > 0 for inside in insides)
    watched = [sp.log(inside, evaluate=False) for inside in insides]
    return is_real and not working.within.is_whole_line and is_longest(read, working.within, stretch, watched)
