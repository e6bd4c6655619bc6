"""The two ways to a particular solution."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.evidence.textbook.polynomial import parts_of
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear.findings import Forced, Group, Undetermined, Variation


def forced_holds(eq: Equation, forced: Forced, basis: list[Expr]) -> bool:
    particular = eq.sheet.value(forced.particular)
    match forced.steps:
        case Undetermined() as steps:
            return all(_trial(eq, steps)) and all(_coefficients(eq, steps, particular))
        case Variation() as steps:
            return all(_wronskian(eq, steps, basis)) and all(_parameters(eq, steps, basis, particular))


def _trial(eq: Equation, steps: Undetermined) -> Iterator[bool]:
    value = eq.sheet.value
    if steps.rewritten:
        yield eq.says(steps.rewritten.left, eq.forcing) and eq.says(steps.rewritten.right, eq.forcing)
    else:
        yield not _needs_an_identity(eq)
    yield eq.sheet.same(sp.Add(*(value(group.forcing) for group in steps.groups)), eq.forcing)
    yield all(_is_at_root(eq, group) for group in steps.groups)
    shifted = [eq.t ** (group.root.multiplicity if group.root else 0) * value(group.usual) for group in steps.groups]
    yield eq.says(steps.trial, sp.Add(*shifted))
    earlier = [steps.trial, *steps.derivatives][: eq.order]
    yield eq.all_say(steps.derivatives, [value(each).diff(eq.t) for each in earlier])
    state = zip(eq.coefficients, [steps.trial, *steps.derivatives], strict=True)
    yield eq.says(steps.substituted, sp.Add(*(coefficient * value(each) for coefficient, each in state)))


def _needs_an_identity(eq: Equation) -> bool:
    """A hyperbolic function or a product of waves cannot be matched as it stands."""
    for term in sp.Add.make_args(sp.expand(eq.forcing)):
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(term) if factor.has(eq.t)]
        if sum(exponent for base, exponent in powers if isinstance(base, sp.sin | sp.cos)) > 1:
            return True
        if any(isinstance(base, sp.sinh | sp.cosh) for base, _ in powers):
            return True
    return False


def _is_at_root(eq: Equation, group: Group) -> bool:
    """Whether the usual trial has the root's exponent and frequency. A missed root leaves no solution to check."""
    if group.root is None:
        return True
    real, imaginary = parts_of(eq.sheet, group.root)
    remainder = eq.sheet.value(group.usual)
    for _ in remainder.free_symbols - {eq.t}:
        once = sp.expand(remainder.diff(eq.t) - real * remainder)
        remainder = once.diff(eq.t) - real * once + imaginary**2 * remainder if group.root.imaginary else once
    return eq.sheet.same(remainder, 0)


def _coefficients(eq: Equation, steps: Undetermined, particular: Expr) -> Iterator[bool]:
    value = eq.sheet.value
    rows = [(value(each.term), value(each.equation.left), value(each.equation.right)) for each in steps.matches]
    yield eq.says(steps.substituted, sp.Add(*(term * left for term, left, _ in rows)))
    yield eq.sheet.same(eq.forcing, sp.Add(*(term * right for term, _, right in rows)))
    values = {eq.sheet.symbol(name): value(number) for name, number in steps.values.items()}
    yield eq.are_new_letters(steps.values)
    yield all(eq.sheet.same(left.xreplace(values), right) for _, left, right in rows)
    yield eq.sheet.same(value(steps.trial).xreplace(values), particular)


def _wronskian(eq: Equation, steps: Variation, basis: list[Expr]) -> Iterator[bool]:
    yield eq.are_new_letters([steps.parameter_letter, steps.wronskian_letter, steps.forcing_letter])
    if steps.divided:
        yield eq.says(steps.divided.by, eq.lead) and eq.is_rescaled(steps.divided.equation, 1 / eq.lead)
    else:
        yield eq.sheet.same(eq.lead, 1)
    yield eq.says(steps.forcing, eq.forcing / eq.lead)
    yield len(steps.matrix) == eq.order
    for order, row in enumerate(steps.matrix):
        yield eq.all_say(row, [part.diff(eq.t, order) for part in basis])
    matrix = sp.Matrix([list(map(eq.sheet.value, row)) for row in steps.matrix])
    yield eq.says(steps.wronskian, matrix.det(method="laplace"))


def _parameters(eq: Equation, steps: Variation, basis: list[Expr], particular: Expr) -> Iterator[bool]:
    value = eq.sheet.value
    slopes = [value(each.numerator) / value(steps.wronskian) for each in steps.parameters]
    yield len(slopes) == eq.order
    for order, row in enumerate(steps.matrix, start=1):
        total = sp.Add(*(slope * value(entry) for slope, entry in zip(slopes, row, strict=True)))
        yield eq.sheet.same(total, value(steps.forcing) if order == eq.order else 0)
    yield from map(eq.integrates, (each.integral for each in steps.parameters), slopes)
    products = [value(each.integral.value) * part for each, part in zip(steps.parameters, basis, strict=True)]
    yield eq.says(steps.combined, sp.Add(*products))
    absorbed = value(steps.absorbed) if steps.absorbed else sp.S.Zero
    yield eq.says(steps.combined, particular + absorbed) and eq.sheet.same(eq.left_side(absorbed), 0)
