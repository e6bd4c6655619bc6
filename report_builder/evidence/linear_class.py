"""The forcing and the coefficients of linear equations, read off by giving the unknowns the values 0 and 1."""

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node

# A trial at a few times can miss what these do.
_ABRUPT = (Switch, Floor, sp.DiracDelta)


def has_forcing(sheet: Sheet, forcing: list[Node]) -> bool:
    sides = [-_with_only(sheet, residual, None) for residual in sheet.residuals]
    sides = [side for side in sides if side.has(*_ABRUPT) or not sheet.same(side, 0)]
    if len(sides) != len(forcing):
        return False
    return all(_same_but_for_sign(sheet, side, node) for side, node in zip(sides, forcing, strict=True))


def has_varying_coefficients(sheet: Sheet, listed: list[tuple[str, Node]]) -> bool:
    found = []
    for residual in sheet.residuals:
        for name in reversed(_names(sheet)):
            coefficient = sp.expand_mul(_with_only(sheet, residual, name) - _with_only(sheet, residual, None))
            if _varies(sheet, coefficient):
                found.append((name, coefficient))
    if [name for name, _ in found] != [name for name, _ in listed]:
        return False
    return all(_same_but_for_sign(sheet, ours, theirs) for (_, ours), (_, theirs) in zip(found, listed, strict=True))


def _names(sheet: Sheet) -> list[str]:
    orders = sheet.model.orders.items()
    return [derivative_name(unknown, below) for unknown, order in orders for below in range(order + 1)]


def _with_only(sheet: Sheet, residual: Expr, one: str | None) -> Expr:
    return residual.xreplace({sheet.symbol(name): sp.Integer(name == one) for name in _names(sheet)})


def _varies(sheet: Sheet, coefficient: Expr) -> bool:
    if not coefficient.has(sheet.t):
        return False
    return coefficient.has(*_ABRUPT) or not sheet.same(
        coefficient, coefficient.xreplace({sheet.t: sp.Dummy(real=True)})
    )


def _same_but_for_sign(sheet: Sheet, expected: Expr, printed: Node) -> bool:
    """An equation may be read from either side. An impulse has no value, so a smooth function stands for it."""
    ours, theirs = (part.replace(sp.DiracDelta, sp.cosh) for part in (expected, sheet.value(printed)))
    return sheet.same(ours, theirs) or sheet.same(ours, -theirs)
