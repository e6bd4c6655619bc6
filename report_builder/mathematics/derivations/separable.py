"""Separation of variables, for x' = h(x) g(t)."""

import sympy as sp

from report_builder.mathematics.derivations.calculus import (
    Logarithm,
    absolute_log,
    antiderivative,
    as_logarithms,
    with_absolute_logs,
)
from report_builder.mathematics.derivations.findings import Integration, PartialFractions, Rearrangement, Solution
from report_builder.mathematics.derivations.values import with_factor_inside
from report_builder.mathematics.derivations.working import Working
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, neatest, separated
from report_builder.mathematics.symbolic.terms import Differential, equation
from report_builder.model.expressions.tree import Node, factors_of, number, product

# The most branches of an inverse function that are tried: those of a quartic.
_MOST_BRANCHES = 4
# A quotient of more operations than this reads better with like terms gathered.
_LONG_QUOTIENT = 12


def separable(work: Working) -> Solution | None:
    factors = None if work.rate == 0 else _split(work)
    if not factors:
        return None
    divisor, multiplier = factors
    h = work.system.convert(divisor)
    g = work.system.convert(multiplier)
    work.write(Rearrangement(name="separate"), equation(_left_side(work, divisor, h), _right_side(work, g)))

    in_time = work.integral_in_time(g)
    reciprocal = work.tidy(1 / h) if _is_quotient(work, h) else Node("div", (number(1), divisor))
    logarithms = as_logarithms(1 / h, work.x)
    if len(logarithms) > 1:
        fractions = [weight * line.diff(work.x) / line for weight, line in logarithms]
        work.write(PartialFractions(), equation(reciprocal, work.tidy.in_order(fractions)))
    if logarithms:
        return _by_logarithms(work, logarithms, in_time)
    integrand = _in_partial_fractions(work, 1 / h, reciprocal)
    return _by_inversion(work, antiderivative(integrand, work.x), in_time)


def _split(work: Working) -> tuple[Node, Node] | None:
    """The rate as a factor in x and a factor in t, in the author's form if that shows them."""
    rate = work.system.without_zero_terms(work.model.rates[0].expanded())
    negative = rate.op == "neg"
    factors = factors_of(rate.args[0] if negative else rate)
    with_x = [factor for factor in factors if work.x.name in factor.names()]
    mixed = any(work.t.name in factor.names() or factor.op == "div" for factor in with_x)
    if not mixed:
        rest = product([factor for factor in factors if factor not in with_x])
        if negative:
            rest = Node("neg", (rest,))
        return product(with_x), rest
    parts = separated(work.rate, work.x, work.t)
    if parts is None:
        return None
    return work.tidy(parts[0]), work.tidy(parts[1])


def _is_quotient(work: Working, h: Expr) -> bool:
    """Whether dividing by it would stack one fraction on another."""
    return any(factor.is_Pow and factor.exp.is_negative and factor.has(work.x) for factor in sp.Mul.make_args(h))


def _left_side(work: Working, divisor: Node, h: Expr) -> Differential:
    if h == 1:
        return Differential(variable=work.x.name)
    if sp.numer(h).is_number or _is_quotient(work, h):
        return Differential(variable=work.x.name, factor=work.tidy(1 / h))
    return Differential(variable=work.x.name, divisor=divisor)


def _right_side(work: Working, g: Expr) -> Differential:
    if g in (1, -1):
        return Differential(variable=work.t.name, negative=g == -1)
    return Differential(variable=work.t.name, factor=work.tidy(g))


def _in_partial_fractions(work: Working, integrand: Expr, written: Node) -> Expr:
    """The integrand, split in a step of its own if it is a quotient that splits."""
    if not integrand.is_rational_function(work.x) or integrand.is_polynomial(work.x):
        return integrand
    # Without an elementary integral this gives the method up, before the costly splitting.
    antiderivative(integrand, work.x)
    parts = sp.apart(integrand, work.x)
    if not parts.is_Add:
        return integrand
    work.write(PartialFractions(), equation(written, work.tidy(parts)))
    return parts


def _by_inversion(work: Working, in_x: Expr, in_time: Expr) -> Solution:
    """From in_x = in_time + C, by whatever inverse of in_x SymPy finds."""
    left = work.tidy(with_absolute_logs(in_x, work.x))
    right = with_absolute_logs(in_time, work.t)
    work.write_integral(left, right)

    constant = work.at_start(in_x - in_time)
    shown_constant = with_absolute_logs(constant, work.x0)
    work.write_constant(work.C, shown_constant)

    level = sp.Dummy(real=True)
    inverses: list[Expr] = []
    if _is_worth_inverting(in_x, work.x):
        inverses = bounded(lambda: sp.solve(in_x - level, work.x, check=False, simplify=False)) or []
    formulas = [neatest(inverse.subs(level, in_time + constant)) for inverse in inverses[:_MOST_BRANCHES]]
    formulas = [formula if formula.is_polynomial(work.t) else with_factor_inside(formula) for formula in formulas]
    return work.finish("separable", formulas, equation(left, work.tidy(right + shown_constant)))


def _is_worth_inverting(in_x: Expr, x: Expr) -> bool:
    """Not for x + sin x, which has no elementary inverse, nor for x + x^3, which is clearer as it stands."""
    if in_x.is_polynomial(x):
        return bool(sp.degree(in_x, x) <= 2 or len(sp.Poly(in_x, x).terms()) == 1)
    functions = {function: sp.Dummy() for function in in_x.atoms(sp.Function) if function.has(x)}
    return not (functions and in_x.xreplace(functions).has(x))


def _by_logarithms(work: Working, logarithms: list[Logarithm], in_time: Expr) -> Solution:
    """From a sum of logarithms = in_time + C, by exponentiating if their weights are in rational proportion."""
    logs = [weight * absolute_log(line) for weight, line in logarithms]
    left = work.tidy.in_order(logs)
    right = with_absolute_logs(in_time, work.t)
    work.write_integral(left, right)

    lead = logarithms[0].weight
    powers = [sp.simplify(weight / lead) for weight, _ in logarithms]
    if not all(power.is_Rational for power in powers):
        constant = work.at_start(sum(logs) - right)
        work.write_constant(work.C, constant)
        return work.finish("separable", [], equation(left, work.tidy(right + constant)))

    scale = sp.ilcm(1, *(power.q for power in powers))
    factors = [logarithm.line ** (scale * power) for logarithm, power in zip(logarithms, powers, strict=True)]
    ratio = sp.Mul(*factors)
    exponent = sp.expand(sp.radsimp(scale * in_time / lead))
    growth = sp.exp(exponent)
    exponentiation = Integration(name="exponentiate", constant=work.A.name)
    work.write(exponentiation, equation(work.tidy(ratio), work.tidy(work.A * growth)))

    constant = work.at_start(ratio / growth)
    work.write_constant(work.A, constant)
    formulas = _solve_ratio(work, ratio, exponent, single=len(logarithms) == 1)
    return work.finish("separable", formulas, equation(work.tidy(ratio), work.tidy(constant * growth)))


def _solve_ratio(work: Working, ratio: Expr, exponent: Expr, single: bool) -> list[Expr]:
    """The x at which `ratio` has grown from its start as exp(exponent) has, if that takes at most a quadratic."""
    growth = sp.Dummy(positive=True)
    polynomial = sp.numer(sp.together(ratio - work.at_start(ratio) * growth))
    if sp.degree(polynomial, work.x) > 2:
        return []
    since_start = sp.exp(sp.factor_terms(exponent - exponent.subs(work.t, work.t0)))
    formulas = []
    for root in sp.roots(polynomial, work.x):
        gathered = sp.collect(sp.expand(root), growth) if single else _gathered(root, growth)
        formulas.append(gathered.subs(growth, since_start))
    return formulas


def _gathered(quotient: Expr, growth: Expr) -> Expr:
    """Factored; and if that is long, with the terms in `growth` gathered above and below the line."""
    plain = factorised(quotient)
    if sp.count_ops(plain) <= _LONG_QUOTIENT:
        return plain
    top, bottom = sp.fraction(plain)
    top = sp.collect(sp.expand(top), growth, factorised)
    bottom = sp.collect(sp.expand(bottom), growth, factorised)
    return top / bottom
