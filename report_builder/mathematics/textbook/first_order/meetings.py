"""Where the solution through a point meets one that was lost by dividing, and could go on along it."""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.findings import Meeting
from report_builder.mathematics.textbook.first_order.interval import Ends, nearest_zeros, written_end
from report_builder.mathematics.textbook.first_order.outlasting import leads_on


def meetings_of(
    desk: Desk, formula: Expr | None, relation: Expr, start: Expr, ends: Ends, lost: list[Expr]
) -> list[Meeting]:
    """The nearest on each side of the start, if its place is exact. An implicit solution is tried only at its ends."""
    found: dict[int, list[tuple[Expr, Expr]]] = {-1: [], 1: []}
    for other in lost:
        on_other = relation.xreplace({desk.y: other})
        gap = on_other if formula is None else formula - other
        zeros = (None, None) if formula is None else nearest_zeros(on_other, desk.t, start)
        for side, zero, end in zip(found, zeros, ends, strict=True):
            places = _within(zero, end, side)
            found[side] += [(place, other) for place in places if _meets(desk, gap, other, start, place)]
    nearest = [min(pairs, key=lambda pair: side * float(pair[0])) for side, pairs in found.items() if pairs]
    return [Meeting(at=written_end(desk, place), solution=desk.write(other)) for place, other in nearest]


def _within(zero: Expr | None, end: Expr | None, side: int) -> Iterator[Expr]:
    if end is not None:
        yield end
    if zero is not None and (end is None or side * (maybe(end - zero, {}) or 0) > 0):
        yield zero


def _meets(desk: Desk, gap: Expr, other: Expr, start: Expr, place: Expr) -> bool:
    if place.has(sp.Float):
        return False
    return maybe(gap, {desk.t: precise.value(place, {})}) == 0 and leads_on(desk, other, start, place)
