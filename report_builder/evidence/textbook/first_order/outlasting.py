"""Whether a first-order solution goes on past an end of its formula, as a step of the equation across it shows."""

from collections.abc import Callable, Sequence

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.evidence.textbook.intervals import fragile_parts
from report_builder.mathematics.precise import Real, maybe, mp, total
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity

# A time, and the solution then.
Point = tuple[Real, Real]
# The solution at a time, if it can be found.
StateAt = Callable[[Real], Real | None]

# The step starts this share of the way back from the end, and goes so many times that far.
_BACK = 1e-6
_STRIDE = 30
# It plainly crosses if nothing that is watched changes by this share, and plainly does not if something does by that.
_STEADY, _UPSET = 1e-3, 0.5
# Where two solutions meet, no more than this share of the gap between them is left at the start of the step.
_MET = 1e-4


def outlasts_rightly(
    read: Reading, state_at: StateAt, start: Point, validity: Validity, outlasted: str | None, lost: Sequence[Expr]
) -> bool:
    for side, node in (("low", validity.low), ("high", validity.high)):
        goes_on = False if node is None else _goes_on(read, state_at, start, maybe(read.value(node), {}), lost)
        if goes_on is not None and goes_on != (outlasted in (side, "both")):
            return False
    return True


def _goes_on(read: Reading, state_at: StateAt, start: Point, end: Real, lost: Sequence[Expr]) -> bool | None:
    """None where that is not plain."""
    step = _BACK * (end - start[0])
    state = state_at(end - step)
    slope = None if state is None else read.at_point(read.rate, end - step, state)
    if state is None or slope is None:
        return None
    before = (end - step, state)
    for other in lost:
        leads_on = all(read.is_solved_at(other, other.diff(read.t), time) for time in (end, end + step))
        if leads_on and _has_met(read, other, start, before, slope * step, step):
            return True
    after = (end - step + _STRIDE * step, state + _STRIDE * step * slope)
    changes = [_change(read, part, before, after) for part in (1 + read.rate**2, *fragile_parts(read.rate))]
    return True if max(changes) < _STEADY else False if max(changes) > _UPSET else None


def _has_met(read: Reading, other: Expr, start: Point, last: Point, rise: Real, step: Real) -> bool:
    """Next to nothing is left of the gap to the `other` solution, and the stride closes that."""
    first_gap, gap = (total([state, -(read.at(other, time) or 0)]) for time, state in (start, last))
    closing = (read.at(other.diff(read.t), last[0]) or 0) * step - rise
    return bool(abs(gap) <= min(_MET * abs(first_gap), _STRIDE * abs(closing)))


def _change(read: Reading, part: Expr, before: Point, after: Point) -> Real:
    first, last = read.at_point(part, *before), read.at_point(part, *after)
    return abs(last - first) / max(abs(first), abs(last)) if first and last else mp.inf
