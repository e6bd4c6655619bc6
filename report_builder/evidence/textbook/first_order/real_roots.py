"""What is said of a student who reads y^(1/3) as the real cube root, tested by difference quotients."""

from itertools import product

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import General, Validity
from report_builder.mathematics.textbook.first_order.findings import FirstOrderWorking, Fit
from report_builder.model.expressions.odd_roots import with_real_roots
from report_builder.model.expressions.tree import Node

_CONSTANTS = (0.43, -0.43, 3.9, -3.9, 37.0, -37.0, 2900.0, -2900.0)
# A formula is tried this far past an end, as a share of its distance from the start.
_PAST = 3e-6
# Half of the 120 digits are left in a difference over this step.
_STEP = mp.mpf(10) ** -60
_SAME_SLOPE = mp.mpf(10) ** -25


def real_root_ends_hold(read: Reading, fit: Fit, formula: Node | None, start: Real, validity: Validity | None) -> bool:
    """Nothing is claimed for an implicit solution, which has no `formula`."""
    if formula is None or validity is None or not _has_odd_roots(read):
        return fit.real_root_ends is None
    solution, rate = _real(read, formula), _real(read, read.model.rates[0])
    for side, node in (("low", validity.low), ("high", validity.high)):
        end = None if node is None else maybe(read.value(node), {})
        times = [] if end is None else [end, end + _PAST * (end - start)]
        goes_on = bool(times) and all(_solves(read, solution, rate, {read.t: time}) for time in times)
        if goes_on != (fit.real_root_ends in (side, "both")):
            return False
    return True


def lifting_holds(read: Reading, working: FirstOrderWorking, general: General) -> bool:
    if working.proviso is None:
        return True
    if not _has_odd_roots(read):
        return not working.proviso.is_lifted_by_real_roots
    rate = _real(read, read.model.rates[0])
    solutions = [_real(read, branch[read.y.name]) for branch in general.branches]
    verdicts = [
        _solves(read, solution, rate, {read.t: time, read.constant: mp.mpf(constant)})
        for solution, time, constant in product(solutions, read.some_times(), _CONSTANTS)
    ]
    return working.proviso.is_lifted_by_real_roots == (True in verdicts and False not in verdicts)


def _has_odd_roots(read: Reading) -> bool:
    (rate,) = read.model.rates
    return with_real_roots(rate, read.model.values) != rate


def _real(read: Reading, node: Node) -> Expr:
    return read.value(with_real_roots(node, read.model.values))


def _solves(read: Reading, solution: Expr, rate: Expr, point: dict[Expr, Real]) -> bool | None:
    """None where either side has no value."""
    before, state, after = (maybe(solution, point | {read.t: point[read.t] + side * _STEP}) for side in (-1, 0, 1))
    slope = None if state is None else read.at_point(rate, point[read.t], state)
    if before is None or state is None or after is None or slope is None:
        return None
    return bool(abs((after - before) / (2 * _STEP) - slope) <= _SAME_SLOPE * (1 + abs(slope) + abs(state)))
