"""The methods in the order in which a teacher tries them, and the choice among them."""

from functools import partial

from report_builder.core.errors import InputError
from report_builder.mathematics.symbolic.budget import attempt, bounded
from report_builder.mathematics.textbook.first_order.methods import FIRST_ORDER_METHODS
from report_builder.mathematics.textbook.laplace.methods import LAPLACE_METHODS
from report_builder.mathematics.textbook.linear.methods import LINEAR_METHODS
from report_builder.mathematics.textbook.method import Method
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.problem import Problem
from report_builder.mathematics.textbook.series.methods import SERIES_METHODS
from report_builder.mathematics.textbook.systems.methods import SYSTEM_METHODS
from report_builder.mathematics.textbook.worked import NotFound, Worked

METHODS: tuple[Method, ...] = (
    *FIRST_ORDER_METHODS,
    *LINEAR_METHODS,
    *SYSTEM_METHODS,
    *LAPLACE_METHODS,
    *SERIES_METHODS,
)
_FROM_A_KNOWN_SOLUTION = ("reduction_of_order", "variation_of_parameters")


def work_out(problem: Problem) -> Worked | NotFound:
    """By the method that was asked for, or else by the first that applies and leads to a formula."""
    out_of_work = False
    for method in _requested(problem) if problem.method or problem.known else _in_turn(problem):
        outcome = attempt(partial(_if_it_applies, method, problem))
        if outcome.value:
            return _in_one_notation(method, problem, outcome.value)
        out_of_work |= outcome.out_of_work
    return NotFound(tried=methods_to_try(problem), out_of_work=out_of_work)


def _in_one_notation(method: Method, problem: Problem, worked: Worked) -> Worked:
    """A surd stands over a whole number, so beside one the decimals become fractions too."""
    if method in FIRST_ORDER_METHODS or not worked.general:
        return worked
    nodes = [node for branch in worked.general.branches for formula in branch.values() for node in formula.walk()]
    if not any(node.text == "sqrt" and not node.names() for node in nodes):
        return worked

    def in_fractions() -> Worked:
        page = Page(problem, in_fractions=True)
        return method.work(page) if page.is_set_in_decimals else worked

    return bounded(in_fractions) or worked


def _in_turn(problem: Problem) -> list[Method]:
    methods = [method for method in METHODS if not method.only_on_request]

    def invited() -> list[Method]:
        page = Page(problem)
        return [method for method in METHODS if method.is_invited(page)]

    first = bounded(invited) or []
    return first + [method for method in methods if method not in first]


def methods_to_try(problem: Problem) -> list[MethodName]:
    """Those against which no objection is known."""
    in_turn = _in_turn(problem)
    usual = [method for method in METHODS if method in in_turn]
    methods = _requested(problem) if problem.method or problem.known else usual
    return list(dict.fromkeys(method.name for method in methods if not _objection(method, problem)))


def methods_that_apply(problem: Problem) -> list[Method]:
    """One of each name."""
    found: dict[str, Method] = {}
    for method in METHODS:
        if method.name not in found and _objection(method, problem) == "":
            found[method.name] = method
    return list(found.values())


def _objection(method: Method, problem: Problem) -> str | None:
    """None if it could not be decided."""
    return bounded(lambda: method.objection(Page(problem)))


def _if_it_applies(method: Method, problem: Problem) -> Worked | None:
    page = Page(problem)
    return None if method.objection(page) else method.work(page)


def _is_meant_for(method: Method, problem: Problem) -> bool:
    orders = problem.model.orders
    if len(orders) > 1 or method in SYSTEM_METHODS:
        return len(orders) > 1 and method in SYSTEM_METHODS
    return method.for_higher_order == (max(orders.values()) > 1)


def _requested(problem: Problem) -> list[Method]:
    """A known solution asks for reduction of order."""
    name = problem.method or "reduction_of_order"
    if problem.known and name not in _FROM_A_KNOWN_SOLUTION:
        raise InputError(f"The method {name} does not start from a known solution.", "Leave out known, or method.")
    objections = [(method, _objection(method, problem)) for method in METHODS if method.name == name]
    if usable := [method for method, reason in objections if not reason]:
        return usable
    fitting = [reason for method, reason in objections if _is_meant_for(method, problem)]
    reason = fitting[-1] if fitting else objections[0][1]
    if problem.known:
        remedy = "Correct known, or leave it out."
    else:
        others = [other.name for other in methods_that_apply(problem)]
        remedy = f"Leave out method, or use {' or '.join(others)}." if others else "Leave out method."
    raise InputError(f"The method {name} does not apply: {reason}.", remedy)
