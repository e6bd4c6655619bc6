"""Integration as a first course does it."""

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.derivations.calculus import antiderivative
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.model.expressions.tree import Node


class Integrated(NamedTuple):
    value: Expr
    working: Integral


def integrate(integrand: Expr, variable: Expr, write: Callable[[Expr], Node], near: Expr | None = None) -> Integrated:
    """A real, elementary antiderivative; otherwise NotElementary is raised.

    With `near`, it is real about that value of the variable: the integral of 1/x near -1 is ln(-x).
    """
    value = antiderivative(integrand, variable)
    if near is not None:
        unreal = [log for log in value.atoms(sp.log) if log.args[0].subs(variable, near).is_negative]
        value = value.xreplace({log: sp.log(-log.args[0]) for log in unreal})
    return Integrated(value, Integral(integrand=write(integrand), variable=variable.name, value=write(value)))
