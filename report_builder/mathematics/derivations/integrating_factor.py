"""Linear equations by an integrating factor, and Bernoulli equations by a substitution that makes them linear."""

import sympy as sp

from report_builder.mathematics.derivations.findings import (
    BernoulliSubstitution,
    IntegratingFactor,
    Rearrangement,
    Solution,
)
from report_builder.mathematics.derivations.working import Working
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.mathematics.symbolic.terms import Bracketed, Derivative, Sum, Term, equation


def linear(work: Working) -> Solution | None:
    """x' = slope(t) x + forcing(t)."""
    slope = sp.expand(work.rate.diff(work.x))
    if slope.has(work.x):
        return None
    forcing = work.rate.subs(work.x, 0)
    return work.finish("linear", [_solve_linear(work, work.x, work.x, slope, forcing)])


def bernoulli(work: Working) -> Solution | None:
    """x' = slope(t) x + forcing(t) x^power."""
    coefficients = _by_power(work.rate, work.x)
    if coefficients is None:
        return None
    slope = coefficients.pop(sp.S.One, 0)
    if len(coefficients) != 1 or 0 in coefficients:
        return None
    power, forcing = coefficients.popitem()

    new_power = 1 - power
    meaning = work.x**new_power
    new_slope = new_power * slope
    new_forcing = new_power * forcing
    unknown = work.tidy(work.u)
    work.write(
        BernoulliSubstitution(exponent=work.tidy(power)),
        equation(unknown, work.tidy(meaning)),
        equation(Derivative(of=unknown, by=work.t.name), work.tidy(new_slope * work.u + new_forcing)),
    )
    solved = _solve_linear(work, work.u, meaning, new_slope, new_forcing)
    return work.finish("bernoulli", _real_roots(solved, new_power))


def _real_roots(expr: Expr, power: Expr) -> list[Expr]:
    """Each x with x^power = expr. A fractional power has a value only where its base is positive."""
    root = expr ** (1 / power)
    if power.is_even:
        return [root, -root]
    if power.is_odd and abs(power) != 1:
        return [root, -((-expr) ** (1 / power))]
    return [root]


def _by_power(expr: Expr, variable: Expr) -> dict[Expr, Expr] | None:
    """The coefficient of each power of `variable`, or None if it also enters in another way."""
    coefficients: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(sp.expand(expr)):
        coefficient, power = term.as_coeff_exponent(variable)
        if coefficient.has(variable):
            return None
        coefficients[power] = coefficients.get(power, 0) + coefficient
    return coefficients


def _solve_linear(work: Working, unknown: Expr, meaning: Expr, slope: Expr, forcing: Expr) -> Expr:
    """Solve unknown' = slope*unknown + forcing, where `meaning` is the unknown in terms of x."""
    left: list[Term] = [Derivative(of=work.tidy(unknown), by=work.t.name)]
    if slope != 0:
        left.append(work.tidy(factorised(-slope) * unknown))
    work.write(Rearrangement(name="standard"), equation(Sum(terms=left), work.tidy(forcing)))

    factor = sp.exp(work.integral_in_time(-slope))
    source = sp.powsimp(sp.expand_mul(factor * forcing))
    combined = work.tidy(factor * unknown)
    derivative = Derivative(of=Bracketed(inside=combined), by=work.t.name)
    work.write(IntegratingFactor(factor=work.tidy(factor)), equation(derivative, work.tidy(source)))

    integral = work.integral_in_time(source)
    work.write_integral(combined, integral)

    constant = sp.expand_mul(work.at_start(factor * meaning - integral))
    work.write_constant(work.C, constant)
    particular = neatest(sp.powsimp(sp.expand_mul(integral / factor)))
    formula = particular + sp.Mul(constant, sp.powsimp(1 / factor))
    # A formula with no value at the start gives the method up.
    work.at_start(formula)
    return formula
