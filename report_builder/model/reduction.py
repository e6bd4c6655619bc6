"""Equations of any order to the first-order system that the numerics use.

An unknown y of order n gives the variables y, y', ... up to order n - 1. The rate of each is the next, and the rate of
the last comes from solving an equation for the highest derivative. The rates keep their author's order of terms.
"""

from collections.abc import Sequence
from typing import NamedTuple

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.equations import Equation, orders_of
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.size import check_size
from report_builder.model.expressions.tree import ONE, ZERO, Node, name, product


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


class _Linear(NamedTuple):
    """The sum of the `coefficients`, times a derivative, plus the sum of the `others`."""

    coefficients: list[Node]
    others: list[Node]


def _solve(equation: Equation, derivative: str) -> Node:
    if equation.left == name(derivative) and derivative not in equation.right.names():
        return equation.right
    near = _collect(equation.left, derivative)
    far = _collect(equation.right, derivative)
    if not near.coefficients:
        near, far = far, near

    coefficient = _difference(near.coefficients, far.coefficients)
    if not coefficient.names() and evaluate(coefficient) == 0:
        raise InputError(f"{derivative} cancels out of its equation.", "Check its coefficients.")
    return _quotient(_difference(far.others, near.others), coefficient)


def _collect(node: Node, derivative: str) -> _Linear:
    """`node` as a linear function of `derivative`."""
    if derivative not in node.names():
        return _Linear([], _terms(node))
    match node.op:
        case "name":
            return _Linear([ONE], [])
        case "defined":
            return _collect(node.args[0], derivative)
        case "add":
            return _collect_sum(node.args, derivative)
        case "neg":
            inner = _collect(node.args[0], derivative)
            return _Linear(_negated(inner.coefficients), _negated(inner.others))
        case "mul":
            return _collect_product(node.args, derivative)
        case "div" if derivative not in node.args[1].names():
            return _collect_quotient(node.args[0], node.args[1], derivative)
    raise _not_linear(derivative)


def _collect_sum(terms: tuple[Node, ...], derivative: str) -> _Linear:
    total = _Linear([], [])
    for term in terms:
        part = _collect(term, derivative)
        total.coefficients.extend(part.coefficients)
        total.others.extend(part.others)
    return total


def _collect_product(factors: tuple[Node, ...], derivative: str) -> _Linear:
    holders = [index for index, factor in enumerate(factors) if derivative in factor.names()]
    if len(holders) > 1:
        raise _not_linear(derivative)
    before = factors[: holders[0]]
    after = factors[holders[0] + 1 :]

    def multiplied(term: Node) -> Node:
        if term.op == "neg":
            return Node("neg", (multiplied(term.args[0]),))
        return product([factor for factor in (*before, term, *after) if factor != ONE])

    inner = _collect(factors[holders[0]], derivative)
    coefficients = [multiplied(term) for term in inner.coefficients]
    others = [multiplied(term) for term in inner.others]
    return _Linear(coefficients, others)


def _collect_quotient(dividend: Node, divisor: Node, derivative: str) -> _Linear:
    inner = _collect(dividend, derivative)
    coefficients = [_quotient(term, divisor) for term in inner.coefficients]
    others = [_quotient(term, divisor) for term in inner.others]
    return _Linear(coefficients, others)


def _not_linear(derivative: str) -> InputError:
    return InputError(
        f"The equation is not linear in its highest derivative, {derivative}.",
        f"Solve it for {derivative}, choosing the branch that you mean.",
    )


def _terms(node: Node) -> list[Node]:
    terms = node.args if node.op == "add" else (node,)
    return [term for term in terms if not term.is_zero]


def _negated(terms: list[Node]) -> list[Node]:
    return [term.args[0] if term.op == "neg" else Node("neg", (term,)) for term in terms]


def _difference(added: list[Node], subtracted: list[Node]) -> Node:
    terms = [*added, *_negated(subtracted)]
    if not terms:
        return ZERO
    return terms[0] if len(terms) == 1 else Node("add", tuple(terms))


def _quotient(dividend: Node, divisor: Node) -> Node:
    """With the sign of a single term in front, where a reader expects it."""
    if divisor == ONE:
        return dividend
    if divisor.op == "neg":
        return _quotient(_difference([], _terms(dividend)), divisor.args[0])
    if dividend.op == "neg":
        return Node("neg", (_quotient(dividend.args[0], divisor),))
    return Node("div", (dividend, divisor))
