"""The singular points of a linear equation, found in numbers."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.polynomial import roots_hold
from report_builder.evidence.textbook.series.lens import Lens
from report_builder.mathematics.precise import Complex, mp, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.series.findings import Radius, Singularities

_SAME_POINT = 1e-20
# A distance that is rounded down to four figures loses less than this share.
_ROUNDING = 1e-3
_ROOT_STEPS = 400
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


def radius_holds(lens: Lens, radius: Radius | None) -> bool:
    t = lens.sheet.t
    parts = [*map(lens.rate.diff, lens.derivatives[:-1]), lens.put(lens.rate, sp.S.Zero)]
    if radius is None:
        return not all(part.is_rational_function(t) for part in parts)
    parts = [sp.cancel(part) if part.is_rational_function(t) else sp.together(part) for part in parts]
    guards = {guard for part in parts for guard in _guards(part) if guard.has(t)}
    if not all(guard.is_polynomial(t) for guard in guards):
        return False
    centre = value(lens.point, {})
    points = [zero for guard in guards for zero in _zeros(guard, t) if not _is_among(zero, [centre])]
    if radius.singularities is None:
        return not points
    return _are_the_points(lens, radius.singularities, points, centre)


def _guards(expr: Expr) -> Iterator[Expr]:
    for power in expr.atoms(sp.Pow):
        if not (power.exp.is_Integer and power.exp > 0):
            yield power.base
    for call in expr.atoms(sp.Function):
        inner = call.args[0]
        branches = {sp.log: inner, sp.atan: 1 + inner**2, sp.asin: 1 - inner**2, sp.acos: 1 - inner**2}
        if not isinstance(call, _ENTIRE):
            yield branches.get(call.func, call)


def _zeros(polynomial: Expr, time: Expr) -> list[Complex]:
    coefficients = [value(each, {}) for each in sp.Poly(polynomial, time).sqf_part().all_coeffs()]
    return list(mp.polyroots(coefficients, maxsteps=_ROOT_STEPS, extraprec=mp.prec))


def _is_among(point: Complex, others: list[Complex]) -> bool:
    return any(abs(point - other) <= _SAME_POINT * max(abs(other), _SAME_POINT) for other in others)


def _are_the_points(lens: Lens, found: Singularities, points: list[Complex], centre: Complex) -> bool:
    polynomial = lens.read(found.polynomial)
    claimed = _zeros(polynomial, lens.sheet.t)
    if not (all(_is_among(each, points) for each in claimed) and all(_is_among(each, claimed) for each in points)):
        return False
    nearest = min(abs(point - centre) for point in points)
    distance = value(lens.read(found.distance), {})
    if found.roots:
        return roots_hold(lens.sheet, found.roots, polynomial) and _is_among(distance, [nearest])
    is_beyond_formulas = sp.degree(polynomial, lens.sheet.t) > 2
    return is_beyond_formulas and bool((1 - _ROUNDING) * nearest <= distance <= (1 + _SAME_POINT) * nearest)
