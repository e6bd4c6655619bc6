"""The method of Laplace transforms."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import General, Particular, Validity
from report_builder.mathematics.textbook.laplace.answers import (
    Responses,
    fitted,
    pieces_of,
    with_added,
    with_values,
    written,
)
from report_builder.mathematics.textbook.laplace.findings import LaplaceWorking
from report_builder.mathematics.textbook.laplace.forward import Initial, transformed, transformed_derivatives
from report_builder.mathematics.textbook.laplace.inversion import invert
from report_builder.mathematics.textbook.laplace.notation import Notation
from report_builder.mathematics.textbook.laplace.slips import misreading_of, slips_of
from report_builder.mathematics.textbook.laplace.system import ForcedEquation, Unsuitable, forced_equations
from report_builder.mathematics.textbook.laplace.transfer import Transfer
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.names import split_derivative

_SWITCHING_FUNCTIONS = ("dirac", "abs", "sign", "min", "max")


def _has_switches(page: Page) -> bool:
    nodes = (node for rate in page.model.rates for node in rate.walk())
    return any(node.op == "cases" or (node.op == "call" and node.text in _SWITCHING_FUNCTIONS) for node in nodes)


def _start(page: Page) -> Expr:
    cases = page.problem.cases
    return page.times(cases[0])[0] if cases else sp.S.Zero


def _objection(page: Page) -> str:
    try:
        equations = forced_equations(page, _start(page))
    except Unsuitable as reason:
        return str(reason)
    return "a boundary condition is given just where an impulse acts" if _meets_an_impulse(page, equations) else ""


def _meets_an_impulse(page: Page, equations: list[ForcedEquation]) -> bool:
    """Whether a boundary condition names a variable that may have two values there."""
    moments = {_start(page) + impulse.delay for equation in equations for impulse in equation.impulses}
    boundaries = [conditions for conditions in page.problem.cases if not page.start(conditions)]
    for term in (term for conditions in boundaries for condition in conditions for term in condition.terms):
        unknown, order = split_derivative(term.variable)
        if order == page.model.orders[unknown] - 1 and page.system.convert(term.at) in moments:
            return True
    return False


def _by_transform(page: Page) -> Worked:
    write = Notation(page, _start(page))
    equations = forced_equations(page, write.start)
    transfer = Transfer(page, equations)
    starts = [start.state for start in map(page.start, page.problem.cases) if start]
    constants: Initial = dict(zip(page.model.variables, page.constants, strict=True))
    initial = starts[0] if len(starts) == 1 else constants
    transforms, parts, responses = invert(write, transfer.free(initial), transfer.forced(equations))

    validity = Validity(low=page.write(write.start)) if any(each.has_past for each in equations) else Validity()
    general, slips = responses, []
    if initial is not constants:
        unforced = _unforced(transfer, constants)
        free = {unknown: formula.xreplace(_values(page, initial)) for unknown, formula in unforced.items()}
        general = with_added(responses, {unknown: unforced[unknown] - free[unknown] for unknown in free})
        slips = slips_of(write, equations, transfer, responses, free)
    elif not page.problem.cases:
        slips = slips_of(write, equations, transfer, responses, {})
    answers = [responses] if len(starts) == 1 else [with_values(general, _values(page, state)) for state in starts]
    particulars = [Particular(formulas=written(write, each), validity=validity) for each in answers]
    if page.problem.cases and not starts:
        particular, answer = fitted(write, general, validity)
        particulars, answers = [particular], [answer]

    working = LaplaceWorking(
        start=page.write(write.start),
        clock=write.clock,
        variable=write.variable,
        initial={variable: write(value) for variable, value in initial.items()},
        derivatives=transformed_derivatives(write, equations, initial),
        equations=[transformed(write, *pair, initial) for pair in zip(equations, page.model.equations, strict=True)],
        determinant=write(transfer.determinant),
        transforms=transforms,
        parts=parts,
        pieces=[pieces_of(write, each) for each in answers or [general]],
        slips=slips,
        misreading=None if slips else misreading_of(write, parts, {} if initial is constants else responses),
    )
    return Worked(
        method="laplace", write_up=working, general=_general(write, general, validity), particulars=particulars
    )


def _values(page: Page, initial: Initial) -> dict[Expr, Expr]:
    return dict(zip(page.constants, initial.values(), strict=True))


def _unforced(transfer: Transfer, initial: Initial) -> dict[str, Expr]:
    return {unknown: transfer.inverse(quotient) for unknown, quotient in transfer.free(initial).items()}


def _general(write: Notation, responses: Responses, validity: Validity) -> General:
    """Its constants are the initial values."""
    constants = [constant.name for constant in write.page.constants]
    return General(constants=constants, branches=[written(write, responses)], validity=validity)


LAPLACE_METHODS = (Method("laplace", _objection, _by_transform, only_on_request=True, is_invited=_has_switches),)
