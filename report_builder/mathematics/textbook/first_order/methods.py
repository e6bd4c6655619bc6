"""The methods for one first-order equation, as the catalogue offers them."""

from copy import copy
from functools import partial

import sympy as sp

from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.first_order.answers import answered
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.kinds import KINDS, Kind
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.validity import guards_of, place_of, usual_place
from report_builder.mathematics.textbook.worked import Worked
from report_builder.mathematics.textbook.zeros import zeros_near

# A typed number has fewer digits than this, and the float that stands for it has 130.
_LARGEST_DENOMINATOR = 10**50


def _desk(page: Page, in_symbols: bool = False) -> Desk:
    cases = page.problem.cases
    near = page.times(cases[0])[0] if cases else _place_without_conditions(page)
    (constant,) = page.constants
    passing = sp.Symbol(page.model.unused("C", "K", "B"), real=True)
    if not in_symbols:
        return Desk(_with_exact_exponents(page.system), near, page.write, constant, passing)
    system = _with_exact_exponents(Algebra(page.model, symbolic=True))
    write = BookForm(page.t, system.variables, [constant, *system.constants], system.tidy.decimals, page.model.symbols)
    return Desk(system, near, write, constant, passing)


def _place_without_conditions(page: Page) -> Expr:
    """Right of all singular points, unless the divisors are positive just right of zero, as a tank's 100 - t is."""
    t, usual = page.t, usual_place(page)
    guards = [
        guard for guard in guards_of(page.system.rates[0]) if guard.free_symbols == {t} and guard.is_polynomial(t)
    ]
    if all(guard.xreplace({t: usual}).is_positive for guard in guards):
        return usual
    zeros = [zero for guard in guards for zero in zeros_near(guard, t, usual) if zero > usual]
    return place_of(page, beyond=sp.ceiling(max(zeros))) if zeros else usual


def _with_exact_exponents(system: Algebra) -> Algebra:
    """A high root such as y^0.35 is held as a float, and would leave rounded numbers in the working."""
    exact = copy(system)
    (rate,) = system.rates
    fractions = {x: sp.Rational(x).limit_denominator(_LARGEST_DENOMINATOR) for x in rate.atoms(sp.Float)}
    exact.rates = [rate.xreplace(fractions)]
    return exact


def _objection(kind: Kind, page: Page) -> str:
    if len(page.model.orders) != 1:
        return "this is a system"
    if len(page.model.variables) != 1:
        return "the equation is not of first order"
    if page.system.piecewise or page.residuals[0].has(sp.DiracDelta, sp.Heaviside):
        return "as it is worked here, it takes no equation that is defined piecewise"
    desk = _desk(page)
    return "" if kind.applies(desk) else kind.objection.format(t=desk.t.name, y=desk.y.name)


def _is_invited(kind: Kind, page: Page) -> bool:
    return len(page.model.variables) == 1 and not page.system.piecewise and kind.invites(_desk(page))


def _work(kind: Kind, page: Page) -> Worked:
    """A law of growth, cooling or drag is worked in its symbols, unless its solution's form hangs on the values."""
    in_numbers = _desk(page)
    if page.model.autonomous and any(page.model.values.values()):
        desk = _desk(page, in_symbols=True)
        worked = bounded(lambda: answered(page, kind.name, in_numbers, desk, kind.derive(desk)))
        if worked:
            return worked
    return answered(page, kind.name, in_numbers, in_numbers, kind.derive(in_numbers))


FIRST_ORDER_METHODS = tuple(
    Method(kind.name, partial(_objection, kind), partial(_work, kind), is_invited=partial(_is_invited, kind))
    for kind in KINDS
)
