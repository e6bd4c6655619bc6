"""Equations of any order to the first-order system that the numerics use.

An unknown y of order n gives the variables y, y', ... up to order n - 1. The rate of each is the next, and the rate of
the last comes from solving an equation for the highest derivative. The rates keep their author's order of terms.
"""

from collections.abc import Sequence

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.coupling import solve_together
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
        group, derivatives = _next_to_solve(pending, [name for name in highest if name not in solved])
        for equation in group:
            pending.remove(equation)
        if len(group) == 1:
            rates = {derivatives[0]: _solve(group[0], derivatives[0])}
        else:
            rates = solve_together(group, derivatives)
        for derivative, rate in rates.items():
            uses_others = not solved.keys().isdisjoint(rate.names())
            solved[derivative] = rate.replace(solved) if uses_others else rate
            check_size(solved[derivative])
    return solved


def _next_to_solve(pending: list[Equation], unsolved: list[str]) -> tuple[list[Equation], list[str]]:
    """The fewest equations that hold only as many of the `unsolved` derivatives, and those derivatives."""
    held = {equation: set(unsolved).intersection(equation.names()) for equation in pending}
    for derivatives in sorted(filter(None, held.values()), key=len):
        group = [equation for equation in pending if held[equation] and held[equation] <= derivatives]
        if len(group) >= len(derivatives):
            return group[: len(derivatives)], [name for name in unsolved if name in derivatives]
    if all(held.values()):
        return list(pending), unsolved
    raise InputError(
        f"The equations do not determine {' and '.join(unsolved)}.",
        "Give each equation the highest derivative of an unknown.",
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
