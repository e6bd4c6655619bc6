"""The stability of a continuum of equilibria, from the eigenvalues across it. Those along it are zero."""

from itertools import pairwise

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Point, Real, Undefined, mp
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability.findings import Behaviour, Continuum, Threshold
from report_builder.mathematics.stability.linearisation import eigenvalues
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import is_zero, neatest, numerator
from report_builder.model.expressions.tree import number

# The two sides of each equation of a continuum.
Sides = list[tuple[Expr, Expr]]


def with_stability(continuum: Continuum, system: Algebra, sides: Sides) -> Continuum:
    """`continuum` with its growth, thresholds and behaviours, as far as they can be established."""
    if system.piecewise or len(sides) + continuum.dimension != len(system.variables):
        return continuum
    coefficients = _across(system, sides)
    if not coefficients or sp.Tuple(*coefficients).has(sp.zoo, sp.nan, sp.oo, -sp.oo) or not any(coefficients):
        return continuum

    # A continuum that moves with the parameters is known only for their values.
    symbolic = Algebra(system.model, symbolic=True)
    holds_in_symbols = all(is_zero(_restricted(rate, sides, system.variables)) for rate in symbolic.rates)
    printed = symbolic if holds_in_symbols else system
    formulas = _across(printed, sides)
    if len(sides) == 1:
        growth = printed.tidy(neatest(-formulas[0]))
        continuum = continuum.model_copy(update={"growth": growth, "behaviours": ["varies"]})

    free = sp.Tuple(*coefficients).free_symbols
    if not free:
        return continuum.model_copy(update={"behaviours": [_behaviour(coefficients, {})]})
    if len(free) > 1 or not _is_graph(sides):
        return continuum
    (variable,) = free
    cuts = _cuts(coefficients, variable)
    if cuts is None:
        return continuum

    cuts, behaviours = _divided(coefficients, variable, cuts)
    thresholds = [_threshold(cut, variable, printed, formulas) for cut in cuts]
    along = variable.name if cuts else ""
    return continuum.model_copy(update={"along": along, "thresholds": thresholds, "behaviours": behaviours})


def _is_graph(sides: Sides) -> bool:
    """Whether each equation gives a variable of its own in terms of the free ones."""
    given = {left for left, _ in sides if left.is_Symbol}
    return len(given) == len(sides) and not any(right.has(*given) for _, right in sides)


def _restricted(expr: Expr, sides: Sides, variables: list[Expr]) -> Expr:
    """`expr` on the continuum, simplified by its equations where they allow."""
    if _is_graph(sides):
        return expr.xreplace(dict(sides))
    equations = [left - right for left, right in sides]
    if not all(part.is_polynomial(*variables) for part in (expr, *equations)):
        return expr
    _, remainder = sp.reduced(expr, equations, *variables)
    return remainder


def _across(system: Algebra, sides: Sides) -> list[Expr]:
    """a1, ..., ak, where the eigenvalues across the continuum are the roots of z^k + a1 z^(k-1) + ... + ak."""
    matrix = sp.Matrix(system.jacobian).applyfunc(lambda entry: _restricted(entry, sides, system.variables))
    if matrix.has(sp.zoo, sp.nan):
        return []
    coefficients = [-matrix.trace()] if len(sides) == 1 else matrix.charpoly().all_coeffs()[1 : len(sides) + 1]
    return [sp.cancel(_restricted(coefficient, sides, system.variables)) for coefficient in coefficients]


def _boundaries(coefficients: list[Expr]) -> list[Expr]:
    """What vanishes when a real root crosses zero, and when a pair crosses the imaginary axis (Hurwitz)."""
    size = len(coefficients) - 1
    by_index = dict(enumerate([1, *coefficients]))
    hurwitz = sp.Matrix(size, size, lambda row, column: by_index.get(2 * column - row + 1, 0))
    return [coefficients[-1], sp.cancel(hurwitz.det())]


def _cuts(coefficients: list[Expr], variable: Expr) -> list[Zero] | None:
    """Every value at which the stability can change, in increasing order; None without proof that these are all."""
    boundaries = _boundaries(coefficients)
    if not all(boundary != 0 and boundary.is_rational_function(variable) for boundary in boundaries):
        return None
    poles = [sp.denom(coefficient) for coefficient in coefficients]
    zeros = real_zeros([sp.Mul(*map(numerator, boundaries), *poles)], [variable], {}, [])
    return zeros.points if zeros.complete else None


def _behaviour(coefficients: list[Expr], at: Point) -> Behaviour:
    try:
        first_row = [-precise.value(coefficient, at) for coefficient in coefficients]
    except Undefined:
        return "undetermined"
    companion = [first_row, *mp.eye(len(first_row)).tolist()[:-1]]
    fastest = max(mp.re(root) for root in eigenvalues(companion))
    if not fastest:
        return "undetermined"
    return "repels" if fastest > 0 else "attracts"


def _divided(coefficients: list[Expr], variable: Expr, cuts: list[Zero]) -> tuple[list[Zero], list[Behaviour]]:
    """The cuts at which something changes, and the behaviour before, between and after them."""

    def behaviour_at(value: Real) -> Behaviour:
        return _behaviour(coefficients, {variable: value})

    values = [cut.at[variable] for cut in cuts]
    beyond = 1 + 2 * max(map(abs, values), default=mp.one)
    first, *others = [behaviour_at((low + high) / 2) for low, high in pairwise([-beyond, *values, beyond])]
    kept = []
    behaviours = [first]
    for cut, after in zip(cuts, others, strict=True):
        if not behaviours[-1] == behaviour_at(cut.at[variable]) == after:
            kept.append(cut)
            behaviours.append(after)
    return kept, behaviours


def _threshold(cut: Zero, variable: Expr, printed: Algebra, formulas: list[Expr]) -> Threshold:
    """With the formula of the linear factor that vanishes there, if there is one."""
    value = cut.at[variable]
    parameters = {printed.names[key]: printed.convert(node) for key, node in printed.model.parameters}
    values = {symbol: parameters[symbol] for symbol in printed.constants}
    for boundary in _boundaries(formulas):
        for factor in sp.Mul.make_args(sp.factor(numerator(boundary))):
            slope = factor.diff(variable)
            if slope == 0 or slope.has(*printed.variables):
                continue
            root = neatest(sp.cancel(variable - factor / slope))
            found = None if root.has(*printed.variables) else precise.maybe(root.xreplace(values), {})
            if found is not None and precise.total([found, -value]) == 0:
                return Threshold(value=float(value), formula=printed.tidy(root))
    exact = cut.exact.get(variable)
    return Threshold(value=float(value), formula=number(float(value)) if exact is None else printed.tidy(exact))
