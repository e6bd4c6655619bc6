"""Whether a solution goes on past an end of its formula, as a spiral does where arctan(y/t) has no value."""

from collections.abc import Callable

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.general import SetAside
from report_builder.mathematics.textbook.validity import guards_of

Point = dict[Expr, Real]
# A point of the solution at or near the given time, if it can be found.
Locate = Callable[[Real], Point | None]

# The solution is read at these shares of the way back from the end. Between them, what has a limit that is not zero
# changes by less than this share.
_SHARES = (mp.mpf(10) ** -6, mp.mpf(10) ** -9)
_SETTLED = 0.01
# A solution is arriving at another if the gap between them shrinks to this share meanwhile, or is lost in rounding.
_CLOSING = 0.1
_ROUNDING = 1e-12


def outlasts(desk: Desk, locate: Locate, start: Expr, end: Expr, asides: list[SetAside]) -> bool:
    """It does if the equation is continuous about the point at which it arrives, or another solution leads on."""
    last = precise.value(end, {})
    way = last - precise.value(start, {})
    far, near = (locate(last - share * way) for share in _SHARES)
    if far is None or near is None or not _closes_on(end - desk.t, far, near, rounding=0):
        return False
    others = [aside.solution for aside in asides if aside.reachable]
    return _is_ordinary(desk, far, near) or any(
        _closes_on(other - desk.y, far, near) and leads_on(desk, other, start, end) for other in others
    )


def _is_ordinary(desk: Desk, far: Point, near: Point) -> bool:
    """The slope stays bounded, and nothing that the equation divides by or takes a root of dies out."""
    for watched in (1 + desk.rate**2, *guards_of(desk.rate)):
        before, after = maybe(watched, far), maybe(watched, near)
        if before is None or after is None or abs(after - before) >= _SETTLED * abs(before):
            return False
    return True


def _closes_on(gap: Expr, far: Point, near: Point, rounding: float = _ROUNDING) -> bool:
    before, after = maybe(gap, far), maybe(gap, near)
    return before is not None and after is not None and abs(after) <= _CLOSING * abs(before) + rounding


def leads_on(desk: Desk, solution: Expr, start: Expr, end: Expr) -> bool:
    """Whether it solves the equation at the `end`, and just past it as seen from the start."""
    last = precise.value(end, {})
    times = (last, last + _SHARES[0] * (last - precise.value(start, {})))
    residual = desk.rate - solution.diff(desk.t)
    points = [{desk.t: time, desk.y: maybe(solution, {desk.t: time})} for time in times]
    return all(point[desk.y] is not None and maybe(residual, point) == 0 for point in points)
