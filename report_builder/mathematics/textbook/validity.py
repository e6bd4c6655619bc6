"""The longest interval about a point on which given expressions are continuous."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity
from report_builder.mathematics.textbook.page import Page

# With no conditions, the interval is the one about the first of these at which the equation has a meaning.
_USUAL_PLACES = tuple(map(sp.Rational, ("1/64", "1/2", "3/2", "7/2", "21/2", "-1/2", "-7/2")))
# Not too close to a singular point, near which a function of ln x may break down again and again.
_STEPS_BEYOND = (sp.Rational(1, 2), _USUAL_PLACES[0])


def usual_place(page: Page) -> Expr:
    """Where a general solution is sought: just right of zero, if the equation is defined there."""
    return next((place for place in _USUAL_PLACES if _is_defined_at(page, place)), _USUAL_PLACES[0])


def place_of(page: Page, beyond: Expr | None = None) -> Expr:
    """A point inside the interval that holds the conditions. Without any, one right of `beyond` is preferred."""
    if not page.problem.cases:
        preferred = [] if beyond is None else [beyond + step for step in _STEPS_BEYOND]
        return next((place for place in preferred if _is_defined_at(page, place)), usual_place(page))
    times = page.times(page.problem.cases[0])
    middle = (times[0] + times[-1]) / 2
    return middle if _is_defined_at(page, middle) else middle + _USUAL_PLACES[0]


def _is_defined_at(page: Page, place: Expr) -> bool:
    at_rest = dict.fromkeys(page.system.variables, sp.S.One)
    return all(rate.xreplace(at_rest).subs(page.t, place).is_real for rate in page.system.rates)


def validity_about(page: Page, places: Sequence[Expr], expressions: Iterable[Expr]) -> Validity:
    """The interval about `places`, which increase. A break at one becomes an end; one between them, a refusal."""
    first, last = places[0], places[-1]
    guards = {guard for expression in expressions for guard in guards_of(expression) if guard.free_symbols == {page.t}}
    breaks = [zero for guard in sorted(guards, key=str) for zero in _zeros_near(guard, page.t, first, last)]
    if any(first < point < last for point in breaks):
        raise NotImplementedError
    low = max((point for point in breaks if point <= first), key=float, default=None)
    high = min((point for point in breaks if point >= last and point != low), key=float, default=None)
    return Validity(low=None if low is None else page.write(low), high=None if high is None else page.write(high))


def guards_of(expression: Expr) -> Iterator[Expr]:
    """What must not vanish, if `expression` is to have a value and a slope."""
    for part in sp.preorder_traversal(expression):
        if part.is_Pow and not (part.exp.is_Integer and part.exp > 0):
            yield part.base
        elif isinstance(part, sp.log):
            yield part.args[0]
        elif isinstance(part, sp.tan | sp.sec):
            yield sp.cos(part.args[0])
        elif isinstance(part, sp.cot | sp.csc):
            yield sp.sin(part.args[0])
        elif isinstance(part, sp.asin | sp.acos):
            yield 1 - part.args[0] ** 2


def _zeros_near(guard: Expr, time: Expr, first: Expr, last: Expr) -> list[Expr]:
    """Every zero or, of a periodic guard, those within a period of the places."""
    if guard.is_positive or guard.is_negative:
        return []
    if isinstance(guard, sp.Abs):
        return _zeros_near(guard.args[0], time, first, last)
    if guard.has(sp.sin, sp.cos, sp.tan, sp.cot):
        logarithms = [each for each in guard.atoms(sp.log) if each.args[0].diff(time).is_number and each.has(time)]
        if len(logarithms) == 1 and not guard.xreplace({logarithms[0]: sp.Dummy()}).has(time):
            return _zeros_through(logarithms[0], guard, time, first, last)
    period = sp.periodicity(guard, time)
    window = sp.Interval(first - period, last + period) if period else sp.S.Reals
    zeros = sp.solveset(guard, time, window)
    if zeros.is_empty:
        return []
    if not isinstance(zeros, sp.FiniteSet):
        raise NotImplementedError
    return list(zeros)


def _zeros_through(logarithm: Expr, guard: Expr, time: Expr, first: Expr, last: Expr) -> list[Expr]:
    """Of a guard, such as cos(ln x), that is a function of the logarithm of a line."""
    (line,) = logarithm.args
    ends = [logarithm.subs(time, end) for end in (first, last)]
    if not all(end.is_real for end in ends):
        raise NotImplementedError
    zeros = _zeros_near(guard.xreplace({logarithm: time}), time, min(ends), max(ends))
    return [(sp.exp(zero) - line.subs(time, 0)) / line.diff(time) for zero in zeros]
