"""The first coefficients and the first terms of the general solution, or of a particular one."""

from collections.abc import Callable
from functools import partial
from math import factorial
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.series.findings import Coefficient, Slip, Solved
from report_builder.mathematics.textbook.series.linear import Linear
from report_builder.mathematics.textbook.series.nonlinear import Nonlinear
from report_builder.mathematics.textbook.series.pen import Pen
from report_builder.mathematics.textbook.series.recurrence import highest_degree
from report_builder.mathematics.textbook.series.taylor import Coefficients
from report_builder.mathematics.textbook.series.terms import Terms, first_terms
from report_builder.model.expressions.tree import Node


class _Mistaken(NamedTuple):
    """The series that a slip leads to, and a test of whether its first coefficients are all that it has."""

    coefficient: Coefficients
    is_whole: Callable[[list[Expr]], bool]


def general_solution(linear: Linear) -> Solved:
    pen, order = linear.pen, linear.order
    starts = [[sp.Integer(index == one) for index in range(order)] for one in range(order)]
    free = [_terms(linear, start, is_forced=False) for start in starts]
    forced = [_terms(linear, [sp.S.Zero] * order, is_forced=True)] if linear.form.forcing != 0 else []

    def value(index: int) -> Node:
        weights = {number: part.coefficient(index) for number, part in enumerate(free)}
        return pen.combination(weights, *(part.coefficient(index) for part in forced))

    lost_signs = [_lost_sign(linear, start, is_forced=False) for start in starts]
    lost_signs += [_lost_sign(linear, [sp.S.Zero] * order, is_forced=True) for _ in forced]
    needed = max(part.needed(order) for part in (*free, *forced))
    return Solved(
        nonlinear=None,
        coefficients=_coefficients(linear, list(map(value, range(needed)))),
        free=[part.written(pen) for part in free],
        fixed=forced[0].written(pen) if forced else None,
        slip=_slip(pen, [*free, *forced], lost_signs),
    )


def linear_solution(linear: Linear, start: list[Expr]) -> Solved:
    pen = linear.pen
    terms = _terms(linear, start, is_forced=True)
    return Solved(
        nonlinear=None,
        coefficients=_coefficients(linear, _values(pen, terms, linear.order)),
        free=[],
        fixed=terms.written(pen),
        slip=_slip(pen, [terms], [_lost_sign(linear, start, is_forced=True)]),
    )


def nonlinear_solution(nonlinear: Nonlinear) -> Solved:
    pen, order = nonlinear.pen, nonlinear.order
    terms = first_terms(nonlinear.coefficient, pen.page.problem.terms, nonlinear.is_solved_by, order)
    return Solved(
        nonlinear=nonlinear.working(terms),
        coefficients=[Coefficient(from_earlier=value, value=value) for value in _values(pen, terms, order)],
        free=[],
        fixed=terms.written(pen),
        slip=_slip(pen, [terms], []),
    )


def _terms(linear: Linear, start: list[Expr], is_forced: bool) -> Terms:
    may_end_at = highest_degree(linear) if linear.has_recurrence else -1
    is_whole = partial(linear.is_solved_by, is_forced)
    wanted = linear.pen.page.problem.terms
    return first_terms(linear.solution(start, is_forced), wanted, is_whole, linear.order, may_end_at)


def _values(pen: Pen, terms: Terms, order: int) -> list[Node]:
    return [pen.page.write(terms.coefficient(index)) for index in range(terms.needed(order))]


def _coefficients(linear: Linear, values: list[Node]) -> list[Coefficient]:
    def from_earlier(index: int) -> Node:
        if index < linear.order or not linear.has_recurrence:
            return values[index]
        weights, constant = linear.rule(index)
        present = {earlier: weights[earlier] for earlier in sorted(weights) if not values[earlier].is_zero}
        return linear.pen.combination(present, constant)

    return [Coefficient(from_earlier=from_earlier(index), value=value) for index, value in enumerate(values)]


def _lost_sign(linear: Linear, start: list[Expr], is_forced: bool) -> _Mistaken:
    is_whole = partial(linear.is_solved_with_lost_sign_by, is_forced)
    return _Mistaken(linear.solution(start, is_forced, sign=-1), is_whole)


def _without_factorials(right: Terms) -> _Mistaken:
    """It has the same powers as the right series."""
    return _Mistaken(
        lambda power: factorial(power) * right.coefficient(power),
        lambda values: right.omitted is None and len(values) == len(right.values),
    )


def _slip(pen: Pen, parts: list[Terms], lost_signs: list[_Mistaken]) -> Slip | None:
    """The first that shows in any of the parts."""
    wanted = pen.page.problem.terms
    for number, wrong in enumerate(lost_signs):
        if values := _beginning(parts[number], wrong, wanted):
            return Slip(kind="sign", part=number, terms=pen.powers(values), goes_on=not wrong.is_whole(values))
    for number, wrong in enumerate(map(_without_factorials, parts)):
        if values := _beginning(parts[number], wrong, wanted):
            return Slip(kind="factorials", part=number, terms=pen.powers(values), goes_on=not wrong.is_whole(values))
    return None


def _beginning(right: Terms, wrong: _Mistaken, wanted: int) -> list[Expr]:
    """As many terms as the question asks for. Empty if it begins as the right series does."""
    powers = [power for power, value in enumerate(right.values) if value != 0][:wanted]
    compared = range(max(powers, default=-1) + 1)
    if all(wrong.coefficient(power) == right.values[power] for power in compared):
        return []
    return first_terms(wrong.coefficient, wanted, wrong.is_whole, order=0).values
