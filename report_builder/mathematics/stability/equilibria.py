"""All the equilibria of an autonomous model, classified."""

from functools import lru_cache

import sympy as sp

from report_builder.core import numbers
from report_builder.core.records import Region
from report_builder.mathematics import precise
from report_builder.mathematics.roots.interval_scan import Scan, TooManyZeros
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.transcendental import points_on
from report_builder.mathematics.roots.zero_sets import Family
from report_builder.mathematics.stability.classification import classify, flow_around
from report_builder.mathematics.stability.findings import Continuum, Equilibria
from report_builder.mathematics.symbolic.algebra import Algebra, exact
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.code import plain
from report_builder.model.system import Model


def find_equilibria(model: Model, region: Region | None = None) -> Equilibria:
    return _find(model, tuple((region or {}).items()))


@lru_cache(maxsize=64)
def _find(model: Model, region: tuple[tuple[str, tuple[float, float]], ...]) -> Equilibria:
    system = exact(model)
    box = {system.names[variable]: bounds for variable, bounds in region}
    zeros = real_zeros(system.rates, system.variables, box, system.divisors)
    bounds = (zeros.searched or box).get(system.variables[0], (-1e12, 1e12))
    return Equilibria(
        points=[classify(system, zero) for zero in zeros.points],
        continua=[_continuum(system, family) for family in zeros.families],
        complete=zeros.complete,
        searched={symbol.name: interval for symbol, interval in zeros.searched.items()},
        breaks=_breaks(system, bounds) if len(model.variables) == 1 else [],
    )


def _breaks(system: Algebra, bounds: tuple[float, float]) -> list[float]:
    (rate,), (x,) = system.rates, system.variables
    candidates = []
    if rate.is_rational_function(x) and not rate.has(Switch, Floor):
        for divisor in (sp.denom(sp.together(rate)), *system.divisors):
            candidates += [zero.at[x] for zero in real_zeros([divisor], [x], {x: bounds}, []).points]
        return sorted({float(candidate) for candidate in candidates})
    try:
        scan = Scan(rate, x, bounds)
        candidates = [*scan.corners(), *scan.sign_changes()]
    except TooManyZeros:
        return []
    changes = (
        c for c in candidates if scan.at(c) is None or (scan.at(c) and len(set(flow_around(rate, x, {x: c}))) > 1)
    )
    return sorted({float(candidate) for candidate in changes})


def _continuum(system: Algebra, family: Family) -> Continuum:
    model = system.model
    if family.interval:
        variable, (low, high) = model.variables[0], family.interval
        tex = rf"{numbers.tex(low, 6)} \le {model.symbols[variable]} \le {numbers.tex(high, 6)}"
        return Continuum(text=f"{low:.12g} <= {variable} <= {high:.12g}", tex=tex, samples=[[(low + high) / 2]])
    samples = bounded(lambda: points_on(family.equations, system.variables)) or []
    if not family.equations:
        return Continuum(text="every state", tex=r"\text{every state}", samples=samples, dimension=family.dimension)
    sides = [[system.tidy(side) for side in _solved(equation, system.variables)] for equation in family.equations]
    straight = all(e.is_polynomial() and sp.total_degree(e) == 1 for e in family.equations)
    return Continuum(
        text=", ".join(" = ".join(map(plain, pair)) for pair in sides),
        tex=r",\ ".join(" = ".join(model.tex(side, inline=True) for side in pair) for pair in sides),
        samples=samples,
        straight=straight,
        dimension=family.dimension,
        transverse=bounded(lambda: _transverse(system, family)) or 0,
    )


def _solved(equation: Expr, variables: list[Expr]) -> tuple[Expr, Expr]:
    for variable in reversed(variables):
        slope = equation.diff(variable)
        if slope.is_number and slope != 0 and not (rest := sp.expand(variable - equation / slope)).has(variable):
            return variable, rest
    constant, rest = equation.as_independent(*variables, as_Add=True)
    return rest, -constant


def _transverse(system: Algebra, family: Family) -> int:
    if len(system.variables) != 2 or len(family.equations) != 1:
        return 0
    left, right = _solved(family.equations[0], system.variables)
    trace = sp.expand((system.jacobian[0][0] + system.jacobian[1][1]).subs(left, right))
    return precise.sign(precise.maybe(trace, {}) or 0) if trace.is_number else 0
