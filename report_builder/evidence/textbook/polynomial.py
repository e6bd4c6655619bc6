"""The roots of a polynomial, multiplied out again."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.polynomial.findings import QuadraticFormula, Root, Roots


def roots_hold(sheet: Sheet, found: Roots, polynomial: Expr) -> bool:
    """`polynomial` is the caller's own, in `sheet.symbol(found.variable)`."""
    return all(_tests(sheet, found, polynomial))


def parts_of(sheet: Sheet, root: Root) -> tuple[Expr, Expr]:
    """The real and the imaginary part."""
    return sheet.value(root.real), sheet.value(root.imaginary) if root.imaginary else sp.S.Zero


def _tests(sheet: Sheet, found: Roots, polynomial: Expr) -> Iterator[bool]:
    variable = sheet.symbol(found.variable)
    yield found.unit == sheet.model.unused("i", "j")
    yield sheet.value(found.polynomial).free_symbols == {variable}
    yield sheet.same(sheet.value(found.polynomial), polynomial)
    factors = [_factor(sheet, root, variable) for root in found.roots]
    product = sp.Mul(*(factor**root.multiplicity for factor, root in zip(factors, found.roots, strict=True)))
    yield sheet.same(sp.Poly(polynomial, variable).LC() * product, polynomial)
    yield not any(sheet.same(first, second) for first, second in combinations(factors, 2))
    yield all((maybe(sheet.value(root.imaginary), {}) or 0) > 0 for root in found.roots if root.imaginary)
    shown = sheet.value(found.factored or found.polynomial)
    yield sheet.same(shown, polynomial)
    yield from _formulas_hold(sheet, found, variable)


def _factor(sheet: Sheet, root: Root, variable: Expr) -> Expr:
    real, imaginary = parts_of(sheet, root)
    return (variable - real) ** 2 + imaginary**2 if root.imaginary else variable - real


def _formulas_hold(sheet: Sheet, found: Roots, variable: Expr) -> Iterator[bool]:
    """Each printed factor can be solved at sight, or has the formula applied to it."""
    printed = [sp.Poly(factor, variable) for factor in _printed_factors(sheet, found) if factor.has(variable)]
    yield all(factor.degree() <= 2 for factor in printed)
    quadratics = [factor.as_expr() for factor in printed if factor.degree() == 2 and factor.nth(1) != 0]
    yield len(quadratics) == len(found.formulas)
    for quadratic in quadratics:
        yield any(_is_formula_for(sheet, formula, quadratic, variable) for formula in found.formulas)
    if found.factored is None:
        # The formula is not for roots that factoring shows.
        yield all(root.multiplicity == 1 for root in found.roots)
        yield len(found.roots) == 1 or not all(sheet.value(root.real).is_Rational for root in found.roots)


def _printed_factors(sheet: Sheet, found: Roots) -> Iterator[Expr]:
    if found.factored is None:
        yield sheet.value(found.polynomial)
        return
    pending = [found.factored]
    while pending:
        node = pending.pop()
        if node.op in ("mul", "neg"):
            pending.extend(node.args)
        elif node.op in ("pow", "div"):
            pending.append(node.args[0])
        else:
            yield sheet.value(node)


def _is_formula_for(sheet: Sheet, formula: QuadraticFormula, quadratic: Expr, variable: Expr) -> bool:
    divisor = sheet.value(formula.divisor)
    completed = (divisor * variable - sheet.value(formula.opposite)) ** 2 - sheet.value(formula.discriminant)
    return sheet.same(sheet.value(formula.quadratic), quadratic) and sheet.same(completed, 2 * divisor * quadratic)
