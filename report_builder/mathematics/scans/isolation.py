"""Solving an equation for one letter as by hand, on the branch that a numerical solution points out."""

import math
from collections.abc import Iterator, Mapping

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, numerator

# A formula belongs to a numerical solution if it is this near, as a share of its size. A double root is the least sure.
_SAME = 1e-5
_DEEPEST = 4
_HIGHEST_DEGREE = 2
_INVERTIBLE = (sp.exp, sp.log, sp.sin, sp.cos, sp.tan)

Values = Mapping[Expr, Expr]


def number_of(expr: Expr, values: Values) -> float:
    """NaN unless it is real."""
    value = sp.N(sp.S(expr).xreplace(dict(values)))
    return float(value) if value.is_real and value.is_Number else math.nan


def isolated(equation: Expr, letter: Expr, values: Values, depth: int = 0) -> Expr | None:
    """The formula for `letter` that makes `equation` zero, and agrees with its value among the `values`."""
    if depth > _DEEPEST or not equation.has(letter):
        return None
    if equation.is_rational_function(letter):
        return _matching(_roots(equation, letter), letter, values)
    stand_in = sp.Dummy(real=True)
    for part in _parts(equation, letter):
        outer = equation.subs(part, stand_in)
        if outer.has(letter) or not outer.is_rational_function(stand_in):
            continue
        known = {**values, stand_in: sp.Float(number_of(part, values))}
        level = _matching(_roots(outer, stand_in), stand_in, known)
        if level is not None and (inner := _undone(part, level, values)) is not None:
            return isolated(inner, letter, values, depth + 1)
    return None


def _parts(equation: Expr, letter: Expr) -> list[Expr]:
    roots = [power for power in equation.atoms(sp.Pow) if not power.exp.is_Integer]
    parts = [part for part in (*equation.atoms(*_INVERTIBLE), *roots) if part.has(letter)]
    return sorted(parts, key=sp.default_sort_key)


def _roots(equation: Expr, letter: Expr) -> Iterator[Expr]:
    """Logarithms are held whole, since factoring would take their arguments apart."""
    hidden = {logarithm: sp.Dummy(real=True) for logarithm in sorted(equation.atoms(sp.log), key=sp.default_sort_key)}
    restored = {dummy: logarithm for logarithm, dummy in hidden.items()}
    for factor in sp.Mul.make_args(factorised(numerator(equation.xreplace(hidden)))):
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        polynomial = base.as_poly(letter) if base.has(letter) else None
        if polynomial is not None and polynomial.degree() <= _HIGHEST_DEGREE:
            yield from (root.xreplace(restored) for root in sp.roots(polynomial))


def _matching(formulas: Iterator[Expr], letter: Expr, values: Values) -> Expr | None:
    wanted = float(values[letter])
    for formula in formulas:
        value = number_of(formula, values)
        if math.isclose(value, wanted, rel_tol=_SAME) or (formula == 0 and abs(wanted) < _SAME):
            return formula
    return None


def _undone(part: Expr, level: Expr, values: Values) -> Expr | None:
    """What must vanish for `part` to equal `level`."""
    if part.is_Pow:
        return part.base - level ** (1 / part.exp) if part.exp.is_number else None
    (argument,) = part.args
    if part.func == sp.exp:
        return argument + sp.log(factorised(1 / level)) if number_of(level, values) < 1 else argument - sp.log(level)
    if part.func == sp.log:
        return argument - sp.exp(level)
    angles = {
        sp.cos: (sp.acos(level), -sp.acos(level)),
        sp.sin: (sp.asin(level), sp.pi - sp.asin(level)),
        sp.tan: (sp.atan(level), sp.pi + sp.atan(level)),
    }
    for angle in angles[part.func]:
        turns = number_of(argument - angle, values) / math.tau
        if math.isfinite(turns) and abs(turns - round(turns)) < _SAME:
            return argument - angle - 2 * sp.pi * round(turns)
    return None
