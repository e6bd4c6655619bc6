"""The longest interval about a point on which given expressions are continuous."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.zeros import zeros_near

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
    searches = product(sorted(guards, key=str), dict.fromkeys((first, last)))
    breaks = [zero for guard, place in searches for zero in zeros_near(guard, page.t, place, proved=True)]
    if any(first < point < last for point in breaks):
        raise NotImplementedError
    low = max((point for point in breaks if point <= first), key=float, default=None)
    high = min((point for point in breaks if point >= last and point != low), key=float, default=None)
    if any(end is not None and end.is_Float for end in (low, high)):
        raise NotImplementedError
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
