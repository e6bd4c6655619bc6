"""Equations that share their highest derivatives, such as 2x' + y' = x and x' - y' = y, solved for them."""

from collections.abc import Sequence

from report_builder.core.errors import InputError
from report_builder.model.arithmetic import cofactor, determinant, times, total
from report_builder.model.equations import Equation
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.linear_terms import NotLinear, collect, difference, quotient

# Cramer's rule needs no pivot, which might vanish, but its formulas grow as the factorial of this.
_MOST_COUPLED = 4
# A determinant is tried at values that are special to no model. It is zero below this share of its largest term.
_PROBE_FIRST, _PROBE_GAP = 0.37, 0.11
_CANCELLED = 1e-13


def solve_together(equations: Sequence[Equation], derivatives: list[str]) -> dict[str, Node]:
    listed = " and ".join(derivatives)
    if len(derivatives) > _MOST_COUPLED:
        cause = f"Over {_MOST_COUPLED} highest derivatives are coupled, which is the limit."
        raise InputError(cause, "Rearrange the equations so that each holds the highest derivative of one unknown.")
    try:
        rows, sides = zip(*(_row(equation, derivatives) for equation in equations), strict=True)
    except NotLinear:
        raise InputError(f"The equations are not linear in {listed}.", "Solve them for these derivatives.") from None
    divisor = determinant(rows)
    if _vanishes(divisor):
        raise InputError(f"The equations do not determine {listed}.", "Check that none repeats or contradicts another.")

    solved = {}
    for column, derivative in enumerate(derivatives):
        dividend = total(times(cofactor(rows, row, column), side) for row, side in enumerate(sides))
        solved[derivative] = quotient(dividend, divisor)
    return solved


def _row(equation: Equation, derivatives: list[str]) -> tuple[list[Node], Node]:
    """The coefficient of each derivative, and what their sum equals."""
    left, right = equation.left, equation.right
    row = []
    for derivative in derivatives:
        near, far = collect(left, derivative), collect(right, derivative)
        coefficient = difference(near.coefficients, far.coefficients)
        if set(coefficient.names()).intersection(derivatives):
            raise NotLinear
        row.append(total([coefficient]))
        left, right = difference(near.others, []), difference(far.others, [])
    return row, difference(far.others, near.others)


def _vanishes(node: Node) -> bool:
    probe = {name: _PROBE_FIRST + _PROBE_GAP * index for index, name in enumerate(node.names())}
    terms = [evaluate(term, probe) for term in (node.args if node.op == "add" else [node])]
    return abs(sum(terms)) <= _CANCELLED * max(map(abs, terms))
