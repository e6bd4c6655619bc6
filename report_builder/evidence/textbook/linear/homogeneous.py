"""The three ways to the solutions of the homogeneous equation."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.evidence.textbook.polynomial import parts_of, roots_hold
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear.findings import CauchyEuler, Characteristic, Reduction
from report_builder.mathematics.textbook.polynomial.findings import Roots
from report_builder.model.expressions.names import derivative_name


def homogeneous_holds(eq: Equation, step: Characteristic | CauchyEuler | Reduction, basis: list[Expr]) -> bool:
    match step:
        case Characteristic():
            return all(_characteristic(eq, step, basis))
        case CauchyEuler():
            return all(_cauchy_euler(eq, step, basis))
        case Reduction():
            return all(_reduction(eq, step, basis))


def _characteristic(eq: Equation, step: Characteristic, basis: list[Expr]) -> Iterator[bool]:
    r = eq.sheet.symbol(step.roots.variable)
    yield eq.are_new_letters([r.name])
    yield roots_hold(eq.sheet, step.roots, eq.left_side(sp.exp(r * eq.t)).subs(eq.t, 0))
    yield from map(eq.sheet.same, basis, _solutions(eq, step.roots, eq.t))


def _solutions(eq: Equation, found: Roots, argument: Expr) -> Iterator[Expr]:
    for root in found.roots:
        real, imaginary = parts_of(eq.sheet, root)
        for wave in (sp.cos, sp.sin) if root.imaginary else (sp.cos,):
            for power in range(root.multiplicity):
                yield argument**power * sp.exp(real * argument) * wave(imaginary * argument)


def _cauchy_euler(eq: Equation, step: CauchyEuler, basis: list[Expr]) -> Iterator[bool]:
    m = eq.sheet.symbol(step.roots.variable)
    base = eq.sheet.value(step.base)
    multiplier = eq.sheet.value(step.multiplied.by) if step.multiplied else 1
    yield eq.are_new_letters([m.name])
    yield step.multiplied is None or eq.is_rescaled(step.multiplied.equation, multiplier)
    substituted = eq.sheet.value(step.substituted)
    yield eq.sheet.same(multiplier * eq.left_side(base**m), substituted * base**m)
    yield roots_hold(eq.sheet, step.roots, substituted)
    yield from map(eq.is_multiple, basis, _solutions(eq, step.roots, sp.log(base)))


def _reduction(eq: Equation, step: Reduction, basis: list[Expr]) -> Iterator[bool]:
    sheet = eq.sheet
    known = sheet.value(step.known)
    yield eq.are_new_letters([step.factor, step.slope])
    yield sheet.problem.known is None or eq.says(sheet.problem.known, known)
    u, du, ddu = (sheet.symbol(derivative_name(step.factor, order)) for order in range(3))
    products = [u * known]
    for _ in range(2):
        last = products[-1]
        products.append(last.diff(eq.t) + last.diff(u) * du + last.diff(du) * ddu)
    yield eq.all_say(step.derivatives, products[1:])
    reduced = sp.Add(*(coefficient * each for coefficient, each in zip(eq.coefficients, products, strict=True)))
    yield eq.says(step.reduced, reduced)
    rate = -reduced.diff(du) / reduced.diff(ddu)
    yield eq.integrates(step.logarithm, rate) if step.logarithm else sheet.same(rate, 0)
    slope = sheet.value(step.integral.integrand)
    yield sheet.same(slope.diff(eq.t), rate * slope) and not slope.is_zero
    yield eq.integrates(step.integral, slope)
    yield sheet.same(basis[0], known)
    yield eq.is_multiple(basis[1], sheet.value(step.integral.value) * known)
