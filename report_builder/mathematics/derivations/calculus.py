"""Antiderivatives, in the form a first course gives them."""

import sympy as sp

from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.functions import Expr, NotElementary


def antiderivative(expr: Expr, variable: Expr) -> Expr:
    """One with real, elementary terms; otherwise NotElementary is raised."""
    terms = sp.Add.make_args(sp.expand_mul(expr))
    powers = [term.as_coeff_exponent(variable) for term in terms]
    if all(not coefficient.has(variable) and power.is_Rational for coefficient, power in powers):
        return sp.Add(*(c * sp.log(variable) if n == -1 else c * variable ** (n + 1) / (n + 1) for c, n in powers))
    if expr.is_rational_function(variable):
        factors = sp.factor_list(sp.denom(sp.together(expr)), variable)[1]
        if any(sp.degree(factor, variable) > 2 for factor, _ in factors):
            raise NotElementary
    result = sp.integrate(expr, variable, conds="none")
    # SymPy silently drops terms when it cannot tell whether a denominator's roots are real.
    if result.has(sp.Integral, sp.I, sp.RootSum, sp.Piecewise) or not vanishes(result.diff(variable) - expr):
        raise NotElementary
    return result


def with_absolute_logs(expr: Expr, *variables: Expr) -> Expr:
    """As printed: the integral of 1/u is ln|u|."""
    logs = (log for log in expr.atoms(sp.log) if log.has(*variables) and not log.args[0].is_positive)
    return expr.xreplace({log: absolute_log(log.args[0]) for log in logs})


def absolute_log(expr: Expr) -> Expr:
    return sp.log(sp.Abs(expr, evaluate=False), evaluate=False)
