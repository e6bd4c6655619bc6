"""How a function of one positive variable behaves near zero and at infinity."""

import sympy as sp

from report_builder.mathematics.derivations.findings import Asymptotics
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def asymptotics(model: Model, function: Node, variable: str) -> Asymptotics:
    system = Algebra(model, symbolic=True)
    original = system.names[variable]
    x = sp.Symbol(variable, positive=True)
    expr = system.convert(function).subs(original, x)
    if expr.has(Switch, Floor) or not expr.has(x):
        return Asymptotics()

    def tree(found: Expr | None) -> Node | None:
        return None if found is None else system.tidy(found.subs(x, original))

    near_zero = bounded(lambda: tree(expr.as_leading_term(x)))
    limit = bounded(lambda: _finite_limit(expr, x))
    halfway = None
    if limit:
        halfway = bounded(lambda: tree(_only_positive_root(expr - limit / 2, x)))
    return Asymptotics(near_zero=near_zero, limit=bounded(lambda: tree(limit)), halfway=halfway)


def _finite_limit(expr: Expr, x: Expr) -> Expr | None:
    limit = sp.limit(expr, x, sp.oo)
    if limit.has(sp.AccumBounds, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit):
        return None
    return limit


def _only_positive_root(expr: Expr, x: Expr) -> Expr | None:
    roots = sp.solve(expr, x)
    if len(roots) == 1 and roots[0].is_positive:
        return roots[0]
    return None
