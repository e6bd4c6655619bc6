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
    x = sp.Symbol(variable, positive=True)
    expr = system.convert(function).subs(system.names[variable], x)
    if expr.has(Switch, Floor) or not expr.has(x):
        return Asymptotics()

    def tree(found: Expr) -> Node:
        return system.tidy(found.subs(x, system.names[variable]))

    def large() -> Expr:
        limit = sp.limit(expr, x, sp.oo)
        return None if limit.has(sp.AccumBounds, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit) else limit

    def halfway(level: Expr) -> Node | None:
        roots = sp.solve(expr - level / 2, x)
        return tree(roots[0]) if len(roots) == 1 and roots[0].is_positive else None

    limit = bounded(large)
    return Asymptotics(
        near_zero=bounded(lambda: tree(expr.as_leading_term(x))),
        limit=None if limit is None else bounded(lambda: tree(limit)),
        halfway=bounded(lambda: halfway(limit)) if limit else None,
    )
