"""The coefficients and the first terms, put back into the equation."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.series.lens import Lens
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.mathematics.textbook.series.findings import Series, Solved


def first_coefficients(lens: Lens, conditions: Conditions) -> list[Expr]:
    """Those that the conditions give. Each must be at the point of the series."""
    given = {}
    for condition in conditions:
        (term,) = condition.terms
        if lens.sheet.same(lens.read(term.at), lens.point):
            given[term.variable] = lens.read(condition.value) / lens.read(term.coefficient)
    return [given[variable] / sp.factorial(order) for order, variable in enumerate(lens.sheet.model.variables)]


def solution_holds(lens: Lens, solved: Solved, conditions: Conditions) -> Iterator[bool]:
    """Without `conditions`, it is the general solution."""
    order = lens.order
    if conditions:
        start = first_coefficients(lens, conditions)
        yield not solved.free and solved.fixed is not None
    else:
        start = [sp.S.Zero] * order
        is_forced = not lens.sheet.same(lens.put(lens.residual, sp.S.Zero), 0)
        yield len(solved.free) == order and (solved.fixed is not None or not is_forced)
    for number, series in enumerate(solved.free):
        yield _is_solution(lens, lens.unforced, series, [sp.Integer(index == number) for index in range(order)])
    if solved.fixed:
        yield _is_solution(lens, lens.residual, solved.fixed, start)
    yield from _coefficients_hold(lens, solved, start if conditions else lens.arbitrary(order))
    yield _slip_holds(lens, solved)


def _begins_with(lens: Lens, values: list[Expr], start: list[Expr]) -> bool:
    padded = [*values, *[sp.S.Zero] * len(start)]
    return all(lens.sheet.same(ours, theirs) for ours, theirs in zip(start, padded, strict=False))


def _is_solution(lens: Lens, residual: Expr, series: Series, start: list[Expr]) -> bool:
    """The first term that is left out shows in the residual, differentiated as often as the equation's order."""
    values = lens.coefficients_in(series.terms)
    left = lens.put(residual, lens.read(series.terms))
    if not _begins_with(lens, values, start):
        return False
    if series.omitted is None:
        return lens.sheet.same(left, 0)
    wanted = max(lens.sheet.problem.terms, sum(value != 0 for value in start))
    expected = series.omitted - lens.order
    return (
        sum(value != 0 for value in values) == wanted
        and len(values) <= series.omitted
        and lens.vanishing_order(left, expected) == expected
    )


def _coefficients_hold(lens: Lens, solved: Solved, start: list[Expr]) -> Iterator[bool]:
    order = lens.order
    lengths = [len(lens.coefficients_in(part.terms)) + (order if part.omitted is None else 0) for part in solved.parts]
    values = [lens.filled(lens.read(each.value), start) for each in solved.coefficients]
    yield len(values) == max(order, *lengths) and _begins_with(lens, values, start)
    yield lens.agrees_below(lens.put(lens.residual, lens.polynomial(values)), len(values) - order)
    for each, value in zip(solved.coefficients, values, strict=True):
        yield lens.sheet.same(lens.filled(lens.read(each.from_earlier), values), value)


def _slip_holds(lens: Lens, solved: Solved) -> bool:
    """The slips that come before the one given, or all if none is, must lead to the right terms."""
    slip, wanted = solved.slip, lens.sheet.problem.terms
    for kind in ["factorials"] if solved.nonlinear else ["sign", "factorials"]:
        for number, part in enumerate(solved.parts):
            right = lens.coefficients_in(part.terms)
            powers = [power for power, value in enumerate(right) if value != 0][:wanted]
            right = right[: max(powers, default=-1) + 1]
            is_given = slip is not None and (slip.kind, slip.part) == (kind, number)
            wrong = lens.read(slip.terms) if slip and is_given else lens.polynomial(right)
            given = lens.coefficients_in(slip.terms) if slip and is_given else right
            if kind == "sign":
                left = lens.put(_with_wrong_sign(lens, number < len(solved.free)), wrong)
                has_the_start = lens.agrees_below(wrong - lens.polynomial(right), lens.order)
                follows = has_the_start and lens.agrees_below(left, len(given) - lens.order)
            else:
                follows = lens.sheet.same(wrong, lens.polynomial([sp.factorial(k) * a for k, a in enumerate(right)]))
            if not follows:
                return False
            if slip and is_given:
                is_all = part.omitted is None and lens.sheet.same(lens.read(part.terms), lens.polynomial(right))
                ends = lens.sheet.same(left, 0) if kind == "sign" else is_all
                is_long_enough = ends or sum(value != 0 for value in given) == wanted
                return is_long_enough and slip.goes_on != ends and not lens.sheet.same(wrong, lens.polynomial(right))
    return slip is None


def _with_wrong_sign(lens: Lens, is_unforced: bool) -> Expr:
    """Moving the other terms across with their signs is the same as negating the leading one and the forcing."""
    forcing = -lens.put(lens.equation, sp.S.Zero)
    gap = lens.equation + (forcing if is_unforced else 2 * forcing)
    highest = lens.derivatives[-1]
    leading = gap.diff(highest)
    there = leading.subs(lens.sheet.t, lens.point)
    return gap - 2 * (there if there.is_finite else sp.limit(leading, lens.sheet.t, lens.point)) * highest
