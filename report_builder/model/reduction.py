"""Equations of any order to the first-order system that the numerics use.

An unknown y of order n gives the variables y, y', ... up to order n - 1. The rate of each is the next, and the rate of
the last comes from solving an equation for the highest derivative. The rates keep their author's order of terms.
"""

from collections.abc import Sequence

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.equations import Equation, orders_of
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.size import check_size
from report_builder.model.expressions.tree import Node, name
from report_builder.model.linear_terms import NotLinear, collect, difference, quotient


def first_order_rates(equations: Sequence[Equation]) -> dict[str, Node]:
    """Each variable of the first-order system, with its rate."""
    orders = orders_of(equations)
    _check_counts(len(equations), orders)
    highest = [derivative_name(unknown, order) for unknown, order in orders.items()]
    solved = _solve_all(equations, highest)

    rates = {}
    for unknown, order in orders.items():
        for below in range(order):
            following = derivative_name(unknown, below + 1)
            rates[derivative_name(unknown, below)] = solved.get(following, name(following))
    return rates


def _check_counts(equations: int, orders: dict[str, int]) -> None:
    if equations != len(orders):
        cause = f"The number of equations is {equations}, and the unknowns are: {', '.join(orders) or 'none'}."
        raise InputError(cause, "Give one equation for each unknown, and a derivative of each unknown.")
    size = sum(orders.values())
    if size > limits.VARIABLES:
        cause = f"The orders of the unknowns add up to {size}, past the limit of {limits.VARIABLES}."
        raise InputError(cause, "Simplify the model.")


def _solve_all(equations: Sequence[Equation], highest: list[str]) -> dict[str, Node]:
    """Each of the `highest` derivatives in terms of lower ones. An equation may use those that others give."""
    solved: dict[str, Node] = {}
    pending = list(equations)
    while pending:
        equation, derivative = _next_to_solve(pending, set(highest) - set(solved))
        pending.remove(equation)
        rate = _solve(equation, derivative)
        if not solved.keys().isdisjoint(rate.names()):
            rate = rate.replace(solved)
        check_size(rate)
        solved[derivative] = rate
    return solved


def _next_to_solve(pending: list[Equation], unsolved: set[str]) -> tuple[Equation, str]:
    """An equation that holds just one of the `unsolved` derivatives, and that derivative."""
    for equation in pending:
        held = unsolved.intersection(equation.names())
        if len(held) == 1:
            return equation, held.pop()
    raise InputError(
        f"The equations do not give {' and '.join(sorted(unsolved))} one at a time.",
        "Rearrange them so that each holds the highest derivative of one unknown.",
    )


def _solve(equation: Equation, derivative: str) -> Node:
    if equation.left == name(derivative) and derivative not in equation.right.names():
        return equation.right
    try:
        near = collect(equation.left, derivative)
        far = collect(equation.right, derivative)
    except NotLinear:
        raise _not_linear(derivative) from None
    if not near.coefficients:
        near, far = far, near

    coefficient = difference(near.coefficients, far.coefficients)
    if not coefficient.names() and evaluate(coefficient) == 0:
        raise InputError(f"{derivative} cancels out of its equation.", "Check its coefficients.")
    return quotient(difference(far.others, near.others), coefficient)


def _not_linear(derivative: str) -> InputError:
    return InputError(
        f"The equation is not linear in its highest derivative, {derivative}.",
        f"Solve it for {derivative}, choosing the branch that you mean.",
    )
