"""Solving for one variable by undoing what was done to it, as by hand. `sympy.solve` can drop real solutions."""

from collections.abc import Callable
from functools import reduce

import sympy as sp

from report_builder.mathematics.symbolic.functions import ConstantPower, Expr, NotElementary

# The numbers of periods to add to the principal values of an inverse, given the function's argument and period.
Turns = Callable[[Expr, Expr], list[int]]

_INVERSES: dict[type, Callable[[Expr], list[Expr]]] = {
    sp.exp: lambda level: [sp.log(level)],
    sp.log: lambda level: [sp.exp(level)],
    sp.Abs: lambda level: [level, -level],
    sp.asin: lambda level: [sp.sin(level)],
    sp.acos: lambda level: [sp.cos(level)],
    sp.atan: lambda level: [sp.tan(level)],
    sp.sinh: lambda level: [sp.log(level + sp.sqrt(level**2 + 1))],
    sp.cosh: lambda level: [sign * sp.log(level + sp.sqrt(level**2 - 1)) for sign in (1, -1)],
    sp.tanh: lambda level: [sp.log((1 + level) / (1 - level)) / 2],
}
# Each with its period. The principal value comes first.
_PERIODIC_INVERSES: dict[type, tuple[Callable[[Expr], list[Expr]], Expr]] = {
    sp.sin: (lambda level: [sp.asin(level), sp.pi - sp.asin(level)], 2 * sp.pi),
    sp.cos: (lambda level: [sp.acos(level), -sp.acos(level)], 2 * sp.pi),
    sp.csc: (lambda level: [sp.asin(1 / level), sp.pi - sp.asin(1 / level)], 2 * sp.pi),
    sp.sec: (lambda level: [sp.acos(1 / level), -sp.acos(1 / level)], 2 * sp.pi),
    sp.tan: (lambda level: [sp.atan(level)], sp.pi),
    sp.cot: (lambda level: [sp.pi / 2 - sp.atan(level)], sp.pi),
}
# e^y beside e^(1000 y) makes a polynomial in e^y, but none of a degree above this is worth forming.
_HIGHEST_DEGREE = 12


def is_periodic_in(expr: Expr, variable: Expr) -> bool:
    return any(part.has(variable) for part in expr.atoms(*_PERIODIC_INVERSES))


def isolated(expr: Expr, variable: Expr, level: Expr, turns: Turns | None = None) -> list[Expr]:
    """Every real value of `variable` at which `expr` equals `level`, among others that are unreal or extraneous.

    Without `turns`, a periodic function gives its principal value alone. Without a formula, NotElementary is raised.
    """
    found = _Isolation(variable, turns).solved(expr, sp.S(level))
    return [root for root in dict.fromkeys(found) if not root.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I)]


def real_roots_of(level: Expr, power: Expr) -> list[Expr]:
    """Each x with x^power = level. A fractional power has a value only where its base is positive."""
    root = level ** (1 / power)
    if power.is_even:
        return [_unsigned(root), -_unsigned(root)]
    if power.is_odd and abs(power) != 1:
        return [root, -((-level) ** (1 / power))]
    return [root]


def _unsigned(root: Expr) -> Expr:
    """After a plus or minus, |x| may as well be x."""
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(root)]
    return sp.Mul(*(_inside_bars(base, power) ** power for base, power in factors))


def _inside_bars(base: Expr, power: Expr) -> Expr:
    return base.args[0] if isinstance(base, sp.Abs) and power.is_Integer else base


class _Isolation:
    def __init__(self, variable: Expr, turns: Turns | None) -> None:
        self.x = variable
        self.turns = turns

    def solved(self, expr: Expr, level: Expr) -> list[Expr]:
        if not expr.has(self.x) or level.has(sp.zoo, sp.nan):
            return []
        if expr == self.x:
            return [level]
        term, rest = expr.as_independent(self.x, as_Add=True)
        if term != 0:
            return self.solved(rest, level - term)
        factor, rest = expr.as_independent(self.x, as_Add=False)
        if factor != 1:
            return self.solved(rest, level / factor)
        if expr.is_Mul and level == 0:
            return [root for factor in expr.args for root in self.solved(factor, level)]
        if expr.is_Add or expr.is_Mul:
            return self._as_polynomial(expr, level)
        inner, levels = self._undone(expr, level)
        return [root for each in levels for root in self.solved(inner, each)]

    def _undone(self, expr: Expr, level: Expr) -> tuple[Expr, list[Expr]]:
        """The argument of the outermost operation, and the values that it must take."""
        inner = expr.args[0]
        if expr.is_Pow or isinstance(expr, ConstantPower):
            exponent = expr.args[1]
            if not exponent.has(self.x):
                return inner, real_roots_of(level, exponent)
            if not inner.has(self.x):
                return exponent, [sp.log(level) / sp.log(inner)]
        elif expr.func in _INVERSES:
            return inner, _INVERSES[expr.func](level)
        elif expr.func in _PERIODIC_INVERSES:
            inverse, period = _PERIODIC_INVERSES[expr.func]
            if self.turns is None:
                return inner, inverse(level)[:1]
            return inner, [value + turn * period for turn in self.turns(inner, period) for value in inverse(level)]
        raise NotElementary

    def _as_polynomial(self, expr: Expr, level: Expr) -> list[Expr]:
        """For a quotient of polynomials in the variable, or in one function of it."""
        if squared := self._squared(expr, level):
            return self.solved(*squared)
        unknown, held = sp.Dummy(real=True), sp.Dummy(real=True)
        kernel, powers = self._kernel(expr)
        plain = expr.xreplace({part: unknown**power for part, power in powers.items()})
        if plain.has(self.x) or not plain.is_rational_function(unknown):
            raise NotElementary
        top, bottom = sp.fraction(sp.together(plain))
        # A level in symbols is held whole, so that it is not multiplied out.
        polynomial = sp.expand(top - (level if level.is_Rational else held) * bottom)
        roots = [root.xreplace({held: level}) for root in _roots(polynomial, unknown)]
        return [found for root in roots for found in self.solved(kernel, root)]

    def _squared(self, expr: Expr, level: Expr) -> tuple[Expr, Expr] | None:
        """a + sqrt(b) = level without its root, where a and b are polynomials."""
        roots = [term for term in sp.Add.make_args(expr) if not term.is_polynomial(self.x)]
        if len(roots) != 1 or not expr.is_Add or not (roots[0] ** 2).is_polynomial(self.x):
            return None
        return sp.expand(roots[0] ** 2 - (level - expr + roots[0]) ** 2), sp.S.Zero

    def _kernel(self, expr: Expr) -> tuple[Expr, dict[Expr, Expr]]:
        """The one function of which `expr` is made, and the power of it that each such part is."""
        if expr.is_rational_function(self.x):
            return self.x, {self.x: sp.S.One}
        exponentials = [part for part in expr.atoms(sp.exp) if part.has(self.x)]
        if exponentials:
            ratios = [sp.cancel(part.exp / exponentials[0].exp) for part in exponentials]
            if all(ratio.is_Rational for ratio in ratios):
                unit = reduce(sp.gcd, ratios)
                powers = {part: ratio / unit for part, ratio in zip(exponentials, ratios, strict=True)}
                if max(map(abs, powers.values())) <= _HIGHEST_DEGREE:
                    return sp.exp(unit * exponentials[0].exp), powers
        functions = [part for part in expr.atoms(sp.Function) if part.has(self.x)]
        if not functions:
            raise NotElementary
        outermost = max(functions, key=lambda part: (sp.count_ops(part), str(part)))
        return outermost, {outermost: sp.S.One}


def _roots(expr: Expr, unknown: Expr) -> list[Expr]:
    """Those that take no more than the quadratic formula and one further root: Cardano's are clearer left implicit."""
    _, factors = sp.factor_list(expr, unknown) if sp.degree(expr, unknown) > 2 else (1, [(expr, 1)])
    roots = []
    for factor, _ in factors:
        polynomial = sp.Poly(factor, unknown)
        if polynomial.degree() <= 2:
            roots += _low_roots(polynomial.all_coeffs())
            continue
        (power,), deflated = polynomial.deflate()
        if deflated.degree() > 2:
            raise NotElementary
        roots += [root for each in _low_roots(deflated.all_coeffs()) for root in real_roots_of(each, sp.S(power))]
    return roots


def _low_roots(coefficients: list[Expr]) -> list[Expr]:
    if len(coefficients) == 1:
        return []
    if len(coefficients) == 2:
        return [-coefficients[1] / coefficients[0]]
    a, b, c = coefficients
    if c == 0:
        return [sp.S.Zero, -b / a]
    if b == 0:
        return real_roots_of(-c / a, sp.S(2))
    spread = _unsigned(sp.sqrt(sp.expand(b**2 / 4 - a * c)))
    return [(-b / 2 + sign * spread) / a for sign in (1, -1)]
