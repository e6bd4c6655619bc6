"""What the usual mistakes lead to, with the values put in. One that happens to give the right answer is left out."""

from collections.abc import Iterator
from typing import get_args

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.exact import is_identically_zero
from report_builder.mathematics.textbook.first_order.family import Derivation, Family
from report_builder.mathematics.textbook.first_order.findings import Separation, Slip, Steps
from report_builder.mathematics.textbook.first_order.simplest import simplest_number
from report_builder.mathematics.textbook.page import Page, Start

_NAMES = get_args(Slip.model_fields["name"].annotation)


def slips_of(
    page: Page, desk: Desk, derivation: Derivation[Steps], branches: list[Expr], start: Start | None, rival: Expr | None
) -> list[Slip]:
    """`start` is the first, and `rival` the branch that misses it."""
    y = desk.y
    found = {name: tuple(side.xreplace(desk.values) for side in sides) for name, sides in derivation.slips.items()}
    branches = [branch.xreplace(desk.values) for branch in branches]
    if isinstance(derivation.steps, Separation) and len(branches) == 1:
        found |= dict(_of_separation(desk, derivation.steps, branches[0], start))
    if start:
        family = derivation.family.changed(desk.values)
        fitted = {name: _fitted(desk, family, name, left, right, start) for name, (left, right) in found.items()}
        found = {name: sides for name, sides in fitted.items() if not sides[1].has(sp.nan)}
    wrong = {name: sides for name, sides in found.items() if _is_wrong(page, desk, *sides)}
    if start and "start_as_constant" in found and not _passes(desk, found["start_as_constant"][1], start):
        wrong["start_as_constant"] = found["start_as_constant"]
    if rival is not None:
        wrong["other_branch"] = (y, rival)
    return [Slip(name=name, result=page.write.equality(*wrong[name])) for name in _NAMES if name in wrong]


def _fitted(desk: Desk, family: Family, name: str, left: Expr, right: Expr, start: Start) -> tuple[Expr, Expr]:
    """As the student would hand it in. One who does not undo a substitution has found the right constant."""
    if not right.has(desk.constant):
        return left, right
    relation = family if name == "unreturned" else Family(left, right, desk.constant)
    constant = relation.level.xreplace({desk.t: start.time, desk.y: start.state[desk.y.name]})
    if maybe(constant, {}) is None:
        return left, sp.nan
    return left, right.xreplace({desk.constant: simplest_number(constant)})


def _of_separation(
    desk: Desk, steps: Separation, formula: Expr, start: Start | None
) -> Iterator[tuple[str, tuple[Expr, Expr]]]:
    if steps.is_direct and start:
        yield "start_as_constant", (desk.y, formula.xreplace({desk.constant: start.state[desk.y.name]}))
    if not steps.is_direct:
        is_factor = steps.rewritten is not None and steps.rewritten.scale is None
        without = formula.xreplace({desk.constant: sp.S.One if is_factor else sp.S.Zero})
        if not without.has(sp.zoo, sp.nan, sp.I):
            yield "late_constant", (desk.y, without + desk.constant)


def _passes(desk: Desk, formula: Expr, start: Start) -> bool:
    return is_identically_zero(formula.xreplace({desk.t: start.time}) - start.state[desk.y.name])


def _is_wrong(page: Page, desk: Desk, left: Expr, right: Expr) -> bool:
    """Whether left = right fails to solve the equation. An equation in a new unknown is taken to."""
    t, y = desk.t, desk.y
    (rate,) = page.system.rates
    if left == y:
        return not is_identically_zero(right.diff(t) - rate.xreplace({y: right}))
    return not left.has(y) or not is_identically_zero(left.diff(t) + left.diff(y) * rate)
