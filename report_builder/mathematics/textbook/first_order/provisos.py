"""Where a general solution holds: undoing a root or an arcsine adds values that solve nothing."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.family import Family
from report_builder.mathematics.textbook.first_order.general import times_near
from report_builder.mathematics.textbook.first_order.interval import fails_at

# Unremarkable values of the constant, of both signs.
TRIAL_CONSTANTS = tuple(sign * size for size in (0.29, 1.1, 2.7, 5.3, 61.0, 4300.0) for sign in (1, -1))


class Bounds(NamedTuple):
    """low < quantity < high, where None is no bound."""

    quantity: Expr
    low: Expr | None = None
    high: Expr | None = None

    def admit(self, point: dict[Expr, Real]) -> bool:
        gaps = [] if self.low is None else [self.quantity - self.low]
        gaps += [] if self.high is None else [self.high - self.quantity]
        return all((maybe(gap, point) or 0) > 0 for gap in gaps)


class Scope(NamedTuple):
    """Formulas that are not `usable` fail in places that no simple `bounds` shut out."""

    usable: bool
    bounds: Bounds | None = None


def scope_of(desk: Desk, family: Family, formulas: list[Expr], side: str | None) -> Scope:
    """All have the values put in."""
    times = times_near(desk, side)
    points = [{desk.t: time, desk.constant: mp.mpf(constant)} for time, constant in product(times, TRIAL_CONSTANTS)]
    slopes = [(formula, formula.diff(desk.t)) for formula in formulas]
    verdicts = [(point, _fails(desk, family, *pair, point)) for point in points for pair in slopes]
    if not any(fails for _, fails in verdicts):
        return Scope(usable=True)
    if isinstance(family.left, sp.asin):
        # The sine solves the equation again a period later, but that is another value of the constant.
        bounds = Bounds(family.right, -sp.pi / 2, sp.pi / 2)
        if not any(fails and bounds.admit(point) for point, fails in verdicts):
            return Scope(usable=True, bounds=bounds)
    for bounds in _signs(desk, family, side):
        if all(bounds.admit(point) != fails for point, fails in verdicts if fails is not None):
            return Scope(usable=True, bounds=bounds)
    return Scope(usable=False)


def _fails(desk: Desk, family: Family, formula: Expr, slope: Expr, point: dict[Expr, Real]) -> bool | None:
    """Cubing y^(1/3) also gives negative values, of which the equation's fractional power has none."""
    base, power = family.left.as_base_exp()
    if not power.is_Integer and (maybe(base.xreplace({desk.y: formula}), point) or 0) < 0:
        return True
    return fails_at(desk, formula, slope, point)


def _signs(desk: Desk, family: Family, side: str | None) -> Iterator[Bounds]:
    """The right side must have the sign that the left side has."""
    weight = family.right.diff(desk.constant)
    keeps_sign = weight.is_positive or (side is not None and weight.as_base_exp()[0] == desk.t)
    is_multiple = family.right.xreplace({desk.constant: sp.S.Zero}) == 0
    quantity = desk.constant if is_multiple and keeps_sign else family.right
    yield Bounds(quantity, low=sp.S.Zero)
    yield Bounds(quantity, high=sp.S.Zero)
