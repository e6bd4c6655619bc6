"""Whether a system is linear, autonomous or separable, decided by algebra."""

from functools import partial

import sympy as sp

from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated
from report_builder.model.expressions.tree import Node


def is_linear(system: Algebra) -> bool:
    return all(_is_linear_in(rate, system.variables) for rate in system.rates)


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


def nonlinear_terms(system: Algebra) -> list[Node]:
    """The terms of the rates that are not linear, each once, as they were typed but for their signs."""
    terms = []
    for rate in system.model.rates:
        terms += _unsigned_terms(rate)
    return [term for term in dict.fromkeys(terms) if not _is_linear_in(system.convert(term), system.variables)]


def _unsigned_terms(rate: Node) -> list[Node]:
    terms = rate.args if rate.op == "add" else [rate]
    return [term.args[0] if term.op == "neg" else term for term in terms]


def _is_linear_in(expr: Expr, variables: list[Expr]) -> bool:
    """Whether every second derivative is proved to vanish."""
    # Derivatives do not see a jump or a corner.
    if any(part.args[0].has(*variables) for part in expr.atoms(Switch, Floor)):
        return False
    for first in variables:
        slope = expr.diff(first)
        for second in variables:
            if not bounded(partial(_is_constant_in, slope, second)):
                return False
    return True


def _is_constant_in(expr: Expr, variable: Expr) -> bool:
    return is_zero(expr.diff(variable))
