"""Whether equations are linear, homogeneous, autonomous and so on, decided by algebra."""

from functools import partial

import sympy as sp

from report_builder.mathematics.precise import maybe, mp, vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated
from report_builder.mathematics.textbook.page import Page
from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import Node


def is_linear(page: Page) -> bool:
    """As the equations were typed: y'/y = 2 is not."""
    return all(_is_linear_in(residual, _unknowns(page)) for residual in page.residuals)


def has_linear_rates(system: Algebra) -> bool:
    return all(_is_linear_in(rate, system.variables) for rate in system.rates)


def _unknowns(page: Page) -> list[Expr]:
    """With all their derivatives."""
    orders = page.model.orders.items()
    return [page.derivative(unknown, below) for unknown, order in orders for below in range(order + 1)]


def _with_positive_lead(page: Page) -> list[Expr]:
    """Each equation's left side minus its right, or the reverse if the highest derivative would have a minus."""
    falling = sorted(_unknowns(page), key=lambda symbol: -split_derivative(symbol.name)[1])
    residuals = []
    for residual in page.residuals:
        lead = next((residual.diff(symbol) for symbol in falling if residual.has(symbol)), sp.S.One)
        residuals.append(-residual if lead.as_coeff_Mul()[0] < 0 else residual)
    return residuals


def forcing(page: Page) -> list[Node]:
    """Of linear equations: what is left on the right when the unknowns are moved to the left, unless it is zero."""
    at_rest = dict.fromkeys(_unknowns(page), sp.S.Zero)
    sides = [-residual.xreplace(at_rest) for residual in _with_positive_lead(page)]
    return [page.write(side) for side in sides if not _is_nothing(side, page.t)]


def _is_nothing(expr: Expr, time: Expr) -> bool:
    if expr == 0:
        return True
    is_constant = not expr.has(time) or _time_cancels(expr, time)
    return is_constant and maybe(expr, {time: mp.one}) == 0


def varying_coefficients(page: Page) -> list[tuple[str, Node]]:
    """Of linear equations: each coefficient that depends on the time, after the name that it multiplies."""
    found = []
    for residual in _with_positive_lead(page):
        for symbol in reversed(_unknowns(page)):
            coefficient = residual.diff(symbol)
            if coefficient.has(page.t) and not _time_cancels(coefficient, page.t):
                found.append((symbol.name, page.write(coefficient)))
    return found


def is_exact(page: Page) -> bool:
    """Whether it is M + N y' = 0 with M_y = N_t, as it was typed. y' = a/b is read as -a + b y' = 0."""
    if len(page.system.variables) != 1 or page.system.piecewise:
        return False
    (y,), (residual,) = page.system.variables, page.residuals
    slope = page.derivative(y.name, 1)
    m, n = residual.xreplace({slope: sp.S.Zero}), derivative(residual, slope)
    if n == 1:
        m, n = sp.fraction(m)
    return bool(bounded(lambda: vanishes(derivative(m, y) - derivative(n, page.t))))


def is_autonomous(system: Algebra) -> bool:
    return all(not rate.has(system.time) or _time_cancels(rate, system.time) for rate in system.rates)


def _time_cancels(rate: Expr, time: Expr) -> bool:
    """As it does in sin(t)^2 + cos(t)^2. Numbers rule out nearly every rate before the slower proof is tried."""
    if rate.has(Switch, Floor, sp.DiracDelta):
        return False
    change = rate.diff(time)
    return bool(bounded(lambda: vanishes(change) and sp.simplify(change) == 0))


def is_separable(system: Algebra) -> bool:
    """Whether it is a single equation whose rate was split into a factor in the variable and one in the time."""
    if len(system.variables) != 1:
        return False
    return bool(bounded(partial(separated, system.rates[0], system.variables[0], system.time)))


def nonlinear_terms(page: Page) -> list[Node]:
    """The terms that are not linear, each once, as they were typed but for their signs."""
    terms = []
    for equation in page.model.equations:
        terms += _unsigned_terms(equation.left) + _unsigned_terms(equation.right)
    return [term for term in dict.fromkeys(terms) if not _is_linear_in(page.system.convert(term), _unknowns(page))]


def _unsigned_terms(side: Node) -> list[Node]:
    if side.op in ("add", "neg"):
        return [term for part in side.args for term in _unsigned_terms(part)]
    return [side]


def _is_linear_in(expr: Expr, variables: list[Expr]) -> bool:
    """Whether every second derivative is proved to vanish."""
    # Derivatives do not see a jump or a corner.
    if any(part.args[0].has(*variables) for part in expr.atoms(Switch, Floor)):
        return False
    for first in filter(expr.has, variables):
        slope = derivative(expr, first)
        for second in filter(slope.has, variables):
            if not bounded(partial(_is_constant_in, slope, second)):
                return False
    return True


def _is_constant_in(expr: Expr, variable: Expr) -> bool:
    return is_zero(derivative(expr, variable))
