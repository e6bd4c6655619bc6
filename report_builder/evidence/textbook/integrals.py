"""An antiderivative, differentiated; and each line of its working, as an identity."""

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.findings import (
    ByParts,
    Cycle,
    Integral,
    Round,
    Substitution,
    TermByTerm,
)


def integral_holds(sheet: Sheet, integral: Integral) -> bool:
    """The caller tests that the integrand and the variable are the ones that its step needs."""
    x = sheet.symbol(integral.variable)
    integrand, value = sheet.value(integral.integrand), sheet.value(integral.value)
    if not sheet.same(value.diff(x), integrand):
        return False
    match integral.working:
        case Substitution() as working:
            return _substitution_holds(sheet, working, x, integrand, value)
        case ByParts() as working:
            return _rounds_hold(sheet, working.rounds, x, integrand) and _last_holds(sheet, working, integral)
        case Cycle() as working:
            return _rounds_hold(sheet, working.rounds, x, integrand) and _closes(sheet, working, integrand, value)
        case TermByTerm() as working:
            return _terms_hold(sheet, working, integral)
    return True


def _same_values(sheet: Sheet, first: Expr, second: Expr) -> bool:
    """Logarithms are taken of sizes, since ln(21 - x) - ln(x - 20) is real at hardly any test point."""
    return sheet.same(*(each.replace(sp.log, lambda inside: sp.log(inside**2) / 2) for each in (first, second)))


def _substitution_holds(sheet: Sheet, working: Substitution, x: Expr, integrand: Expr, value: Expr) -> bool:
    inner, slope = sheet.value(working.inner), sheet.value(working.slope)
    back = {sheet.symbol(working.integral.variable): inner}
    return (
        sheet.same(inner.diff(x), slope)
        and sheet.same(sheet.value(working.integral.integrand).xreplace(back) * slope, integrand)
        and _same_values(sheet, sheet.value(working.integral.value).xreplace(back), value)
        and integral_holds(sheet, working.integral)
    )


def _rounds_hold(sheet: Sheet, rounds: list[Round], x: Expr, integrand: Expr) -> bool:
    done, weight, remaining = sp.S.Zero, sp.S.One, integrand
    for each in rounds:
        u, dv, du, v = map(sheet.value, (each.u, each.dv, each.du, each.v))
        pairs = [(u * dv, remaining), (u.diff(x), du), (v.diff(x), dv)]
        by_formula = (done + weight * u * v, -weight * v * du)
        done, weight, remaining = map(sheet.value, (each.done, each.weight, each.remaining))
        pairs += zip(by_formula, (done, weight * remaining), strict=True)
        if not all(sheet.same(*pair) for pair in pairs):
            return False
    return bool(rounds)


def _last_holds(sheet: Sheet, working: ByParts, integral: Integral) -> bool:
    final, last = working.rounds[-1], working.last
    total = sheet.value(final.done) + sheet.value(final.weight) * sheet.value(last.value)
    return (
        last.variable == integral.variable
        and sheet.same(sheet.value(last.integrand), sheet.value(final.remaining))
        and _same_values(sheet, total, sheet.value(integral.value))
        and integral_holds(sheet, last)
    )


def _closes(sheet: Sheet, working: Cycle, integrand: Expr, value: Expr) -> bool:
    final = working.rounds[-1]
    total = sheet.value(final.done) + sheet.value(final.weight) * value
    return sheet.same(sheet.value(final.remaining), integrand) and sheet.same(total, value)


def _terms_hold(sheet: Sheet, working: TermByTerm, integral: Integral) -> bool:
    terms = [(sheet.value(term.weight), term.integral) for term in working.terms]
    integrands = sp.Add(*(weight * sheet.value(part.integrand) for weight, part in terms))
    values = sp.Add(*(weight * sheet.value(part.value) for weight, part in terms))
    return (
        sheet.same(sheet.value(working.rewritten), sheet.value(integral.integrand))
        and sheet.same(integrands, sheet.value(integral.integrand))
        and _same_values(sheet, values, sheet.value(integral.value))
        and all(part.variable == integral.variable and integral_holds(sheet, part) for _, part in terms)
    )
