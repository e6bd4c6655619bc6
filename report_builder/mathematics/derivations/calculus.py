"""Antiderivatives, in the form a first course gives them."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised


class Logarithm(NamedTuple):
    """weight ln|line|, where `line` is linear in the variable."""

    weight: Expr
    line: Expr


def antiderivative(expr: Expr, variable: Expr) -> Expr:
    """One with real, elementary terms; otherwise NotElementary is raised."""
    by_powers = _by_power_rule(expr, variable)
    if by_powers is not None:
        return by_powers
    if expr.is_rational_function(variable):
        _, factors = sp.factor_list(sp.denom(sp.together(expr)), variable)
        if any(sp.degree(factor, variable) > 2 for factor, _ in factors):
            raise NotElementary
    result = sp.integrate(expr, variable, conds="none")
    if result.has(sp.Integral, sp.I, sp.RootSum, sp.Piecewise):
        raise NotElementary
    # SymPy silently drops terms when it cannot tell whether a denominator's roots are real.
    if not vanishes(result.diff(variable) - expr):
        raise NotElementary
    return result


def _by_power_rule(expr: Expr, variable: Expr) -> Expr | None:
    integrals = []
    for term in sp.Add.make_args(sp.expand_mul(expr)):
        coefficient, power = term.as_coeff_exponent(variable)
        if coefficient.has(variable) or not power.is_Rational:
            return None
        if power == -1:
            integrals.append(coefficient * sp.log(variable))
        else:
            integrals.append(coefficient * variable ** (power + 1) / (power + 1))
    return sp.Add(*integrals)


def as_logarithms(integrand: Expr, variable: Expr) -> list[Logarithm]:
    """The integral of a proper quotient whose poles are real and simple, positive terms first; else nothing."""
    if not integrand.is_rational_function(variable):
        return []
    top, bottom = sp.fraction(sp.cancel(integrand))
    if sp.degree(top, variable) >= sp.degree(bottom, variable):
        return []
    residue = top / bottom.diff(variable)
    logarithms = []
    for pole in _simple_real_roots(bottom, variable):
        weight = factorised(sp.radsimp(sp.expand(residue.subs(variable, pole))))
        # K - x, as a textbook writes it for the logistic equation.
        reverse = weight.could_extract_minus_sign() and pole.is_positive
        logarithms.append(Logarithm(weight, pole - variable if reverse else variable - pole))
    return sorted(logarithms, key=lambda term: (term.weight.could_extract_minus_sign(), sp.default_sort_key(term.line)))


def _simple_real_roots(polynomial: Expr, variable: Expr) -> list[Expr]:
    """All the roots, if each is real, simple and needs at most the quadratic formula; else nothing."""
    _, factors = sp.factor_list(polynomial, variable)
    if any(power > 1 or sp.degree(factor, variable) > 2 for factor, power in factors):
        return []
    roots: list[Expr] = []
    for factor, _ in factors:
        roots.extend(sp.roots(factor, variable))
    if any(root.has(sp.I) for root in roots):
        return []
    if not all(root.is_real for root in roots):
        raise NotImplementedError  # whether the roots are real depends on the values
    return roots


def with_absolute_logs(expr: Expr, *variables: Expr) -> Expr:
    """As printed: the integral of 1/u is ln|u|."""
    changes = {}
    for log in expr.atoms(sp.log):
        argument = log.args[0]
        if argument.has(*variables) and not argument.is_positive:
            changes[log] = absolute_log(argument)
    return expr.xreplace(changes)


def absolute_log(expr: Expr) -> Expr:
    if expr.is_Mul and expr.could_extract_minus_sign():
        expr = -expr
    return sp.log(sp.Abs(expr, evaluate=False), evaluate=False)
