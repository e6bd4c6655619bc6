"""The solutions x = m t + b, with m not zero, of one equation whose rate depends on time."""

import sympy as sp

from report_builder.mathematics.solutions.plane_findings import StraightLine
from report_builder.mathematics.symbolic.algebra import Algebra, exact
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.system import Model


def straight_lines(model: Model) -> list[StraightLine]:
    """Those that matching coefficients finds. A whole family of lines, as for x' = x/t, singles out none."""
    system = exact(model)
    if model.autonomous or system.piecewise or not system.rates[0].is_polynomial(*system.variables):
        return []
    return bounded(lambda: _by_matching(system)) or []


def _by_matching(system: Algebra) -> list[StraightLine]:
    (x,), (rate,), t = system.variables, system.rates, system.time
    m, b = sp.Dummy(), sp.Dummy()
    residual = sp.expand(sp.numer(sp.together(rate.subs(x, m * t + b) - m)))
    coefficients: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(residual):
        coefficient, in_time = term.as_independent(t, as_Add=False)
        coefficients[in_time] = coefficients.get(in_time, 0) + coefficient

    steepness = sp.expand(rate.diff(x))
    growth = float(steepness) if steepness.is_number else None
    lines = []
    for found in sp.solve(list(coefficients.values()), [m, b], dict=True):
        line = found.get(m, m) * t + found.get(b, b)
        if line.free_symbols == {t} and line.is_real:
            formula = system.tidy.in_order([term for term in (found[m] * t, found[b]) if term != 0])
            lines.append(StraightLine(formula=formula if found[b] else formula.args[0], growth=growth))
    return lines
