"""Whether a solution meets those lost by dividing where it is said to."""

from collections.abc import Callable, Sequence

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.mathematics.precise import Real, maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity, is_rounded
from report_builder.mathematics.textbook.first_order.findings import Fit

# The lost solution is tried this far past a meeting, as a share of its distance from the start.
_PAST = 1e-6


def meetings_hold(read: Reading, fit: Fit, curve: Expr, start: Real, validity: Validity, lost: Sequence[Expr]) -> bool:
    """The `curve` is zero on the solution. Each meeting is tested, and one left out is sought only at the ends."""
    low, high = (None if end is None else maybe(read.value(end), {}) for end in (validity.low, validity.high))
    meets = _meeting_test(read, curve, start)
    for meeting in fit.meetings:
        place, other = maybe(read.value(meeting.at), {}), read.value(meeting.solution)
        is_inside = (low is None or low < place) and (high is None or place < high)
        is_lost = any(read.same(other, each) for each in lost)
        if not (is_lost and (is_inside or meeting.is_an_end_of(validity)) and meets(other, place)):
            return False
    exact = [maybe(read.value(end), {}) for end in fit.outlasted_ends(validity) if not is_rounded(end)]
    met = [end for end in exact if any(meets(other, end) for other in lost)]
    claimed = [maybe(read.value(meeting.at), {}) for meeting in fit.meetings]
    return all(any((place > start) == (end > start) for place in claimed) for end in met)


def _meeting_test(read: Reading, curve: Expr, start: Real) -> Callable[[Expr, Real], bool]:
    def meets(other: Expr, place: Real) -> bool:
        times = (place, place + _PAST * (place - start))
        leads_on = all(read.is_solved_at(other, other.diff(read.t), time) for time in times)
        return leads_on and maybe(curve.xreplace({read.y: other}), {read.t: place}) == 0

    return meets
