"""The methods for one linear equation: when each applies, and the steps that it takes."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from report_builder.mathematics.symbolic.functions import Floor, NotElementary, Switch
from report_builder.mathematics.textbook.linear.cauchy_euler import by_powers, euler_base
from report_builder.mathematics.textbook.linear.characteristic import by_characteristic_roots
from report_builder.mathematics.textbook.linear.forcing import terms_of
from report_builder.mathematics.textbook.linear.parts import Homogeneous
from report_builder.mathematics.textbook.linear.reduction import by_reduction, first_solution, objection_to_known
from report_builder.mathematics.textbook.linear.solving import integrated, superposed
from report_builder.mathematics.textbook.linear.undetermined import by_undetermined_coefficients
from report_builder.mathematics.textbook.linear.variation import by_variation
from report_builder.mathematics.textbook.linear_form import LinearForm, linear_form
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.worked import Worked

_Objection = Callable[[Page, LinearForm], str]
_Work = Callable[[Page, LinearForm, MethodName], Worked]

_NOT_CONSTANT = "the coefficients are not constant"
_NOT_FORCED = "the equation is homogeneous, so it needs no particular solution"
_FIRST_ORDER = "the equation is of first order"


def _to_integration(page: Page, form: LinearForm) -> str:
    if form.order == 1:
        return _FIRST_ORDER
    return "the equation has more than one term in the unknown" if any(form.coefficients[:-1]) else ""


def _to_roots(page: Page, form: LinearForm) -> str:
    if not form.has_constant_coefficients:
        return _NOT_CONSTANT
    return "the equation is not homogeneous" if form.forcing != 0 else ""


def _to_undetermined(page: Page, form: LinearForm) -> str:
    if not form.has_constant_coefficients:
        return _NOT_CONSTANT
    if form.forcing == 0:
        return _NOT_FORCED
    if not terms_of(form.forcing, page.t):
        return "the forcing is not made of sums and products of polynomials, exponentials, sines and cosines"
    return ""


def _to_cauchy_euler(page: Page, form: LinearForm) -> str:
    if euler_base(form) is None:
        return f"the coefficient of each derivative is not a multiple of the matching power of {page.t}"
    return ""


def _to_lowering(page: Page, form: LinearForm) -> str:
    if form.order == 1:
        return _FIRST_ORDER
    if page.problem.known:
        return "a solution is given as known"
    if any(form.coefficients[:-2]) or form.coefficients[-2] == 0:
        return "the equation is not one of first order for a derivative"
    return ""


def _to_lowering_at_once(page: Page, form: LinearForm) -> str:
    """A homogeneous Cauchy-Euler equation is quicker by its own method, and a forced one is not."""
    return _NOT_FORCED if form.forcing == 0 else _to_lowering(page, form)


def _to_variation(page: Page, form: LinearForm) -> str:
    if form.forcing == 0:
        return _NOT_FORCED
    if form.has_constant_coefficients or euler_base(form) is not None:
        return objection_to_known(page, form)
    if form.order != 2:
        return "it starts from the solutions of the homogeneous equation, and no method at hand gives them"
    return _to_reduction(page, form)


def _to_reduction(page: Page, form: LinearForm) -> str:
    if form.order != 2:
        return "the equation is not of second order"
    if first_solution(page, form) is None:
        return "it needs one solution of the homogeneous equation; none was found by inspection, so give one as known"
    return objection_to_known(page, form)


def _by_undetermined(page: Page, form: LinearForm, name: MethodName) -> Worked:
    homogeneous = by_characteristic_roots(page, form)
    response = by_undetermined_coefficients(page, form, terms_of(form.forcing, page.t) or {}, homogeneous.roots)
    return superposed(page, form, name, homogeneous, response)


def _from_basis(find: Callable[[Page, LinearForm], Homogeneous]) -> _Work:
    """Any forcing is then met by variation of parameters."""

    def work(page: Page, form: LinearForm, name: MethodName) -> Worked:
        homogeneous = find(page, form)
        response = by_variation(page, form, homogeneous) if form.forcing != 0 else None
        return superposed(page, form, name, homogeneous, response)

    return work


def _reduced(page: Page, form: LinearForm) -> Homogeneous:
    return by_reduction(page, form, first_solution(page, form))


def _by_any_means(page: Page, form: LinearForm) -> Homogeneous:
    if page.problem.known and form.order == 2:
        return _reduced(page, form)
    if form.has_constant_coefficients:
        return by_characteristic_roots(page, form)
    base = euler_base(form)
    return _reduced(page, form) if base is None else by_powers(page, form, base)


def _objection(particular: _Objection, page: Page) -> str:
    form = linear_form(page)
    if form is None:
        return "the equation is not linear" if len(page.residuals) == 1 else "it is for one equation, not a system"
    if form.order == 1 and not page.problem.method:
        return _FIRST_ORDER
    if any(part.has(Switch, Floor, sp.DiracDelta) for part in (*form.coefficients, form.forcing)):
        return "as it is worked here, it takes no step, impulse or piecewise term"
    return particular(page, form)


def _work(steps: _Work, name: MethodName, page: Page) -> Worked:
    form = linear_form(page)
    if form is None:
        raise NotElementary
    return steps(page, form, name)


def _method(name: MethodName, objection: _Objection, steps: _Work) -> Method:
    return Method(name, partial(_objection, objection), partial(_work, steps, name), for_higher_order=True)


LINEAR_METHODS = (
    _method("direct_integration", _to_integration, integrated),
    _method("characteristic_roots", _to_roots, _from_basis(by_characteristic_roots)),
    _method("undetermined_coefficients", _to_undetermined, _by_undetermined),
    _method("reduction_of_order", _to_lowering_at_once, integrated),
    _method("cauchy_euler", _to_cauchy_euler, _from_basis(lambda page, form: by_powers(page, form, euler_base(form)))),
    _method("reduction_of_order", _to_lowering, integrated),
    _method("variation_of_parameters", _to_variation, _from_basis(_by_any_means)),
    _method("reduction_of_order", _to_reduction, _from_basis(_reduced)),
)
