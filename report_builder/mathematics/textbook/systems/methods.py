"""The methods for a linear system with constant coefficients, or of the form t x' = Ax."""

from functools import partial

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.mathematics.textbook.fitting import linear_answers
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.systems.findings import SystemWorking, Trial, Variation
from report_builder.mathematics.textbook.systems.form import (
    MatrixForm,
    euler_form,
    first_order_form,
    obstacle,
    second_order_form,
)
from report_builder.mathematics.textbook.systems.homogeneous import Homogeneous, solve_homogeneous
from report_builder.mathematics.textbook.systems.rounding import rounded_answers
from report_builder.mathematics.textbook.systems.slips import usual_slips
from report_builder.mathematics.textbook.systems.trials import by_trials, has_trial_form
from report_builder.mathematics.textbook.systems.variation import by_variation
from report_builder.mathematics.textbook.systems.writing import Writer
from report_builder.mathematics.textbook.validity import place_of
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.names import derivative_name

# A larger matrix does not fit the width of a page.
_MOST_CONSTANTS = 8


def _euler_form(page: Page) -> MatrixForm | None:
    return euler_form(page.system, place_of(page)) if obstacle(page.system) else None


def _first_order(page: Page) -> MatrixForm:
    return _euler_form(page) or first_order_form(page.system)


def _objection(page: Page) -> str:
    size = len(page.model.variables)
    # One equation of higher order is made into a system only on request.
    if size == 1 or (len(page.model.orders) == 1 and page.problem.method != "eigenvalues"):
        return "this is not a system"
    if (reason := obstacle(page.system)) and not _euler_form(page):
        return reason
    if _first_order(page).forcing.has(Switch, Floor, sp.DiracDelta):
        return "the forcing has steps, corners or impulses"
    return f"the general solution has more than {_MOST_CONSTANTS} constants" if size > _MOST_CONSTANTS else ""


def _objection_to_variation(page: Page) -> str:
    return _objection(page) or ("" if _first_order(page).is_forced else "the system is homogeneous")


def _objection_to_trials(page: Page) -> str:
    if reason := _objection_to_variation(page):
        return reason
    if has_trial_form(_first_order(page)):
        return ""
    return "the forcing is not made of polynomials, exponentials, sines and cosines"


def _homogeneous(page: Page, must_vary: bool) -> Homogeneous:
    """By normal modes where they serve, and otherwise as a first-order system."""
    form = None if must_vary or _euler_form(page) else second_order_form(page.system)
    if form and (homogeneous := solve_homogeneous(page, form)).has_normal_modes:
        return homogeneous
    return solve_homogeneous(page, _first_order(page))


def _total(terms: list[tuple[Expr, Expr]], size: int) -> Expr:
    return sum((factor * vector for factor, vector in terms), sp.zeros(size, 1))


def _isolated(page: Page) -> Formulas:
    """Empty if each equation has just one of the highest derivatives, with no coefficient."""
    orders = page.model.orders
    highest = [page.derivative(unknown, order) for unknown, order in orders.items()]
    leading = [entry for entry in sp.Matrix(page.residuals).jacobian(highest) if entry != 0]
    if len(leading) == len(highest) and set(leading) <= {1, -1}:
        return {}
    rates = dict(zip(page.model.variables, page.system.rates, strict=True))
    return {
        derivative_name(unknown, order): page.write(sp.expand_mul(rates[derivative_name(unknown, order - 1)]))
        for unknown, order in orders.items()
    }


def _work(method: MethodName, page: Page) -> Worked:
    must_vary = method == "variation_of_parameters" or not has_trial_form(_first_order(page))
    homogeneous = _homogeneous(page, must_vary)
    form = homogeneous.form
    writer = Writer(page, homogeneous)
    free = homogeneous.terms(page.constants)

    trials: list[Trial] = []
    variation: Variation | None = None
    if must_vary:
        vector, variation = by_variation(page, homogeneous)
        forced = [(sp.S.One, vector)]
    else:
        forced, trials = by_trials(homogeneous, writer)

    free_part, forced_part = _total(free, len(form.state)), _total(forced, len(form.state))
    formulas = dict(zip(form.state, free_part + forced_part, strict=True))
    general, particulars = linear_answers(page, {unknown: formulas[unknown] for unknown in page.model.orders})
    working = SystemWorking(
        logarithm=None if form.time == page.t else page.write(form.time),
        isolated=_isolated(page) if form.time == page.t else {},
        state=form.state,
        order=form.order,
        matrix=writer.rows(form.matrix),
        forcing=writer.vector(form.forcing) if form.is_forced else None,
        shifted=writer.shifted(),
        determinant=page.write(homogeneous.determinant),
        roots=homogeneous.roots,
        components=[component.name for component in writer.components],
        spaces=list(map(writer.space, homogeneous.spaces)),
        homogeneous=[writer.term(*term) for term in free],
        trials=trials,
        variation=variation,
        forced=[writer.term(*term) for term in forced],
        rounded=rounded_answers(page, general, particulars),
        slips=usual_slips(page, homogeneous, writer, free_part, forced_part),
    )
    return Worked(method=method, write_up=working, general=general, particulars=particulars)


SYSTEM_METHODS = (
    Method("eigenvalues", _objection, partial(_work, "eigenvalues")),
    Method("undetermined_coefficients", _objection_to_trials, partial(_work, "undetermined_coefficients"), True),
    Method("variation_of_parameters", _objection_to_variation, partial(_work, "variation_of_parameters"), True),
)
