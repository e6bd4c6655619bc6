"""The usual mistakes, made again: each that changes the outcome must be listed, with what it leads to."""

from collections.abc import Callable, Iterator

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.evidence.textbook.polynomial import parts_of
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular
from report_builder.mathematics.textbook.linear.findings import (
    CauchyEuler,
    Characteristic,
    Forced,
    LinearWorking,
    Quadrature,
    Reduction,
    SlipKind,
    Superposition,
    Undetermined,
    Variation,
)
from report_builder.mathematics.textbook.polynomial.findings import Roots
from report_builder.model.expressions.tree import Node

# A kind of slip, and the test of its results.
_Expected = tuple[SlipKind, Callable[[list[Node]], bool]]


def slips_hold(eq: Equation, working: LinearWorking, particulars: list[Particular]) -> bool:
    expected = list(_expected(eq, working.route, particulars))
    if [kind for kind, _ in expected] != [slip.kind for slip in working.slips]:
        return False
    return all(test(slip.results) for (_, test), slip in zip(expected, working.slips, strict=True))


def _giving(eq: Equation, kind: SlipKind, *results: Expr) -> _Expected:
    return kind, lambda printed: eq.all_say(printed, results)


def _expected(eq: Equation, route: Superposition | Quadrature, particulars: list[Particular]) -> Iterator[_Expected]:
    if isinstance(route, Quadrature):
        if not route.lowered:
            yield _giving(eq, "one_constant", eq.solution.xreplace(dict.fromkeys(eq.constants[:-1], sp.S.Zero)))
        return
    match route.homogeneous:
        case Characteristic(roots=roots) if not route.forced:
            yield from _signs(eq, roots)
        case CauchyEuler() as step if eq.order > 1:
            yield _giving(eq, "powers", _without_falling_products(eq, step))
        case Reduction() as step if not eq.is_constant(eq.sheet.value(step.known)):
            yield _giving(eq, "factor_only", eq.sheet.value(step.integral.value))
    if route.forced:
        yield from _in_forcing(eq, route.forced)
        yield from _early_constants(eq, eq.sheet.value(route.forced.particular), particulars)


def _signs(eq: Equation, found: Roots) -> Iterator[_Expected]:
    r = eq.sheet.symbol(found.variable)
    polynomial = eq.sheet.value(found.polynomial)
    if eq.sheet.same(polynomial.xreplace({r: -r}), (-1) ** eq.order * polynomial):
        return
    rates = [
        parts_of(eq.sheet, root)[0]
        for root in found.roots
        for _ in range(root.multiplicity * (2 if root.imaginary else 1))
    ]
    flipped = [
        eq.solution.diff(each) * sp.exp(-2 * rate * eq.t) for each, rate in zip(eq.constants, rates, strict=True)
    ]
    yield _giving(eq, "signs", eq.combination(flipped))


def _without_falling_products(eq: Equation, step: CauchyEuler) -> Expr:
    base = eq.sheet.value(step.base)
    multiplier = eq.sheet.value(step.multiplied.by) if step.multiplied else 1
    ratio = eq.sheet.symbol(step.roots.variable) * base.diff(eq.t) / base
    return multiplier * sp.Add(*(each * ratio**order for order, each in enumerate(eq.coefficients)))


def _in_forcing(eq: Equation, forced: Forced) -> Iterator[_Expected]:
    value = eq.sheet.value
    match forced.steps:
        case Undetermined(groups=groups) if any(group.root for group in groups):
            yield _giving(eq, "resonance", *(eq.left_side(value(group.usual)) for group in groups if group.root))
        case Variation() as steps if steps.divided:
            yield _giving(eq, "undivided", *(eq.lead * value(each.integral.integrand) for each in steps.parameters))


def _early_constants(eq: Equation, particular: Expr, answers: list[Particular]) -> Iterator[_Expected]:
    if len(answers) != 1 or answers[0].count != "one" or not answers[0].fitting or answers[0].fitting.limit_at:
        return
    sheet = eq.sheet
    (conditions,) = sheet.problem.cases

    def left_sides(formula: Expr) -> list[Expr]:
        state = {derivative: formula.diff(eq.t, order) for order, derivative in enumerate(eq.derivatives[:-1])}
        return [sheet.left_side(condition, state) for condition in conditions]

    def is_fitted_early(results: list[Node]) -> bool:
        if len(results) != 1:
            return False
        rest = sheet.value(results[0]) - particular
        meets = eq.all_say([condition.value for condition in conditions], left_sides(rest))
        return meets and sheet.same(eq.left_side(rest), 0)

    if not all(sheet.same(side, 0) for side in left_sides(particular)):
        yield "early_constants", is_fitted_early
