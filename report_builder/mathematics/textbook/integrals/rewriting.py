"""Integrals that are taken term by term, once the integrand is written as a suitable sum."""

from collections import defaultdict
from collections.abc import Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.book.identities import (
    in_sines_and_cosines,
    multiplied_out,
    products_as_sums,
    with_named_quotients,
    with_sums_as_squares,
)
from report_builder.mathematics.textbook.integrals import findings
from report_builder.mathematics.textbook.integrals.found import Find, Found, Pen
from report_builder.mathematics.textbook.integrals.partial_fractions import numerator_and_denominator, partial_fractions
from report_builder.mathematics.textbook.integrals.table import slope_of_line, wave_powers

_Rewriting = type[
    findings.Linearity
    | findings.Identity
    | findings.LongDivision
    | findings.PartialFractions
    | findings.CompletedSquare
]


def by_linearity(integrand: Expr, x: Expr, find: Find) -> Found | None:
    weight, total = integrand.as_independent(x, as_Add=False)
    if not total.is_Add:
        return None
    return _term_by_term(findings.Linearity, integrand, x, [weight * term for term in _gathered(total, x)], find)


def by_multiplying_out(integrand: Expr, x: Expr, find: Find) -> Found | None:
    total = multiplied_out(integrand, powers=True)
    # A high power of ax + b is left for a substitution.
    has_power_of_line = any(each.base.is_Add and slope_of_line(each.base, x) for each in total.atoms(sp.Pow))
    if total.is_polynomial(x) and not has_power_of_line:
        total = sp.expand(total)
    terms = _gathered(total, x)
    if total == integrand or terms == [integrand]:
        return None
    return _term_by_term(findings.Linearity, integrand, x, terms, find)


def by_partial_fractions(integrand: Expr, x: Expr, find: Find) -> Found | None:
    """After long division, if the quotient is improper."""
    if not integrand.is_rational_function(x) or integrand.is_polynomial(x):
        return None
    top, bottom = numerator_and_denominator(integrand, x)
    polynomial, remainder = top.div(bottom)
    if bottom.is_monomial:
        powers = sp.Add.make_args(sp.expand(top.as_expr() / bottom.as_expr()))
        return _term_by_term(findings.Linearity, integrand, x, powers, find)
    if not polynomial.is_zero:
        terms = [*sp.Add.make_args(polynomial.as_expr()), sp.factor_terms(remainder.as_expr() / bottom.as_expr())]
        return _term_by_term(findings.LongDivision, integrand, x, terms, find)
    try:
        fractions = [fraction.value for fraction in partial_fractions(integrand, x).fractions]
    except NotElementary:
        return None
    if len(fractions) > 1:
        return _term_by_term(findings.PartialFractions, integrand, x, fractions, find)
    is_new = fractions[0] != integrand
    return _term_by_term(findings.Linearity, integrand, x, fractions, find) if is_new else None


def by_completing_the_square(integrand: Expr, x: Expr, find: Find) -> Found | None:
    """For a line times a power of a quadratic."""
    powers = [factor for factor in sp.Mul.make_args(integrand) if factor.is_Pow and _is_full_quadratic(factor.base, x)]
    if len(powers) != 1:
        return None
    line = integrand / powers[0]
    slope = slope_of_line(line, x) if line.has(x) else sp.S.Zero
    if slope is None:
        return None
    a, b, c = powers[0].base.as_poly(x).all_coeffs()
    centre = -b / (2 * a)
    completed = (a * (x - centre) ** 2 + c - a * centre**2) ** powers[0].exp
    terms = [sp.Mul(slope, x - centre, completed), line.subs(x, centre) * completed]
    return _term_by_term(findings.CompletedSquare, integrand, x, [term for term in terms if term != 0], find)


def by_identity(integrand: Expr, x: Expr, find: Find) -> Found | None:
    weight, rest = integrand.as_independent(x, as_Add=False)
    total = _as_one_term(rest) or _by_squares(rest) or _with_simpler_waves(rest, x)
    if total is None or total == rest:
        return None
    terms = [weight * term for term in _gathered(with_named_quotients(total), x)]
    return None if terms == [integrand] else _term_by_term(findings.Identity, integrand, x, terms, find)


def _as_one_term(expr: Expr) -> Expr | None:
    changed = with_sums_as_squares(expr)
    return None if changed == expr else in_sines_and_cosines(changed)


def _by_squares(expr: Expr) -> Expr | None:
    """sin^m cos^n, by sin^2 + cos^2 = 1 or the formulas for half angles."""
    powers = wave_powers(expr)
    if powers is None:
        return None
    angle, m, n = powers
    sine, cosine = sp.sin(angle), sp.cos(angle)
    if min(m, n) >= 0 and m % 2 == n % 2 == 0:
        return products_as_sums(sine**m * cosine**n)
    if m >= 2 and (m % 2 or n < 0):
        return sp.expand((1 - cosine**2) ** (m // 2) * sine ** (m % 2) * cosine**n)
    if n >= 2:
        return sp.expand((1 - sine**2) ** (n // 2) * cosine ** (n % 2) * sine**m)
    if m == 0 and n % 2 == 0:
        return sp.expand((1 + sp.tan(angle) ** 2) ** (-n // 2 - 1) * sp.sec(angle) ** 2)
    if n == 0 and m % 2 == 0:
        return sp.expand((1 + sp.cot(angle) ** 2) ** (-m // 2 - 1) * sp.csc(angle) ** 2)
    return sp.expand((sine**2 + cosine**2) * sine**m * cosine**n) if max(m, n) < 0 else None


def _with_simpler_waves(expr: Expr, x: Expr) -> Expr | None:
    if expr.has(sp.sinh, sp.cosh):
        return multiplied_out(expr.rewrite([sp.sinh, sp.cosh], sp.exp), powers=True)
    in_sines = in_sines_and_cosines(expr)
    waves = [wave for wave in in_sines.atoms(sp.sin, sp.cos) if wave.has(x)]
    if not waves:
        return in_sines
    is_divided = any(power.base.has(*waves) and power.exp.is_negative for power in in_sines.atoms(sp.Pow))
    is_nested = any(call.args[0].has(*waves) for call in in_sines.atoms(sp.Function))
    if not (is_divided or is_nested):
        as_sums = products_as_sums(in_sines)
        return None if as_sums == expr else multiplied_out(as_sums)
    slopes = [slope_of_line(wave.args[0], x) for wave in waves]
    if not all(slope and slope.is_number for slope in slopes):
        return None
    # Multiple angles are written in terms of the smallest.
    smallest, angle = min(map(sp.Abs, slopes)), sp.Dummy(real=True)
    changes = {wave: sp.expand_trig(wave.xreplace({x: angle / smallest})) for wave in waves}
    changed = in_sines.xreplace(changes).xreplace({angle: smallest * x})
    return None if changed == in_sines and is_nested else multiplied_out(changed)


def _is_full_quadratic(expr: Expr, x: Expr) -> bool:
    polynomial = expr.as_poly(x)
    return polynomial is not None and polynomial.degree() == 2 and polynomial.nth(1) != 0 and expr == sp.expand(expr)


def _gathered(total: Expr, x: Expr) -> list[Expr]:
    """Its terms, but (x^2 + x) e^x as one, to be integrated by parts just once."""
    polynomials = defaultdict(list)
    terms = []
    for term in sp.Add.make_args(total):
        plain, others = sp.sift(sp.Mul.make_args(term), lambda factor: factor.is_polynomial(x) is True, binary=True)
        function = sp.Mul(*others)
        if isinstance(function, sp.exp | sp.sin | sp.cos) and slope_of_line(function.args[0], x):
            polynomials[function].append(sp.Mul(*plain))
        else:
            terms.append(term)
    return terms + [sp.Add(*plain) * function for function, plain in polynomials.items()]


def _term_by_term(how: _Rewriting, integrand: Expr, x: Expr, terms: Sequence[Expr], find: Find) -> Found | None:
    parts = []
    for term in terms:
        weight, rest = term.as_independent(x, as_Add=False)
        found = find(rest, x)
        if found is None:
            return None
        is_routine = how in (findings.PartialFractions, findings.CompletedSquare) and _is_at_sight(rest, x)
        parts.append((weight, found._replace(working=None) if is_routine else found))
    value = sp.Add(*(weight * found.value for weight, found in parts))
    if how is findings.Linearity and all(found.is_immediate for _, found in parts):
        return Found(integrand, x, value)
    if how is findings.Linearity and len(parts) == 1 and (same := find(terms[0], x)):
        return same._replace(integrand=integrand)

    def working(pen: Pen) -> findings.Working:
        written = [findings.Term(weight=pen(weight), integral=pen.integral(found)) for weight, found in parts]
        return how(rewritten=pen(sp.Add(*terms)), terms=written)

    return Found(integrand, x, value, working)


def _is_at_sight(fraction: Expr, x: Expr) -> bool:
    """Whether it holds no quadratic whose square is still to be completed."""
    return not any(_is_full_quadratic(power.base, x) for power in fraction.atoms(sp.Pow))
