"""The integrals that are read from a table, each for an argument ax + b."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import in_sines_and_cosines
from report_builder.mathematics.textbook.integrals.found import LogOfSize

_FUNCTIONS = {
    sp.exp: sp.exp,
    sp.sinh: sp.cosh,
    sp.cosh: sp.sinh,
    sp.tanh: lambda z: sp.log(sp.cosh(z)),
}
# By the powers of the sine and the cosine.
_WAVES = {
    (1, 0): lambda z: -sp.cos(z),
    (0, 1): sp.sin,
    (1, -1): lambda z: -LogOfSize(sp.cos(z)),
    (-1, 1): lambda z: LogOfSize(sp.sin(z)),
    (0, -1): lambda z: LogOfSize(sp.sec(z) + sp.tan(z)),
    (-1, 0): lambda z: -LogOfSize(sp.csc(z) + sp.cot(z)),
    (0, -2): sp.tan,
    (-2, 0): lambda z: -sp.cot(z),
    (1, -2): sp.sec,
    (-2, 1): lambda z: -sp.csc(z),
    (0, -3): lambda z: (sp.sec(z) * sp.tan(z) + LogOfSize(sp.sec(z) + sp.tan(z))) / 2,
    (-3, 0): lambda z: -(sp.csc(z) * sp.cot(z) + LogOfSize(sp.csc(z) + sp.cot(z))) / 2,
}


def from_table(integrand: Expr, x: Expr) -> Expr | None:
    weight, rest = integrand.as_independent(x, as_Add=False)
    if not integrand.has(x):
        return integrand * x
    for look_up in (_of_function, _of_power, _of_waves, _of_quadratic):
        value = look_up(rest, x)
        if value is not None:
            return weight * value
    return None


def slope_of_line(expr: Expr, x: Expr) -> Expr | None:
    """The a of ax + b; None for anything else."""
    if not expr.is_polynomial(x):
        return None
    slope = expr.diff(x)
    return None if slope.has(x) or slope == 0 else slope


def wave_powers(expr: Expr) -> tuple[Expr, int, int] | None:
    """The z, m and n of sin^m z cos^n z, however that is written."""
    powers = in_sines_and_cosines(expr).as_powers_dict()
    if not all(isinstance(base, sp.sin | sp.cos) and sp.S(power).is_Integer for base, power in powers.items()):
        return None
    angle, *others = {base.args[0] for base in powers}
    return None if others else (angle, int(powers.get(sp.sin(angle), 0)), int(powers.get(sp.cos(angle), 0)))


def _of_function(expr: Expr, x: Expr) -> Expr | None:
    if type(expr) not in _FUNCTIONS or not (slope := slope_of_line(expr.args[0], x)):
        return None
    return _FUNCTIONS[type(expr)](expr.args[0]) / slope


def _of_power(expr: Expr, x: Expr) -> Expr | None:
    base, exponent = expr.as_base_exp()
    if not base.has(x):
        slope = slope_of_line(exponent, x)
        return expr / (slope * sp.log(base)) if slope and base.is_positive else None
    if isinstance(base, sp.Abs):
        return _of_size(base.args[0], exponent, x)
    slope = slope_of_line(base, x)
    if exponent.has(x) or not slope:
        return None
    if exponent == -1:
        _, line = base.as_content_primitive()
        return LogOfSize(line) / slope
    return base ** (exponent + 1) / (slope * (exponent + 1))


def _of_size(z: Expr, exponent: Expr, x: Expr) -> Expr | None:
    """A power of |z|."""
    if exponent.has(x) or not (slope := slope_of_line(z, x)):
        return None
    return z * sp.Abs(z) ** exponent * (LogOfSize(z) if exponent == -1 else 1 / (exponent + 1)) / slope


def _of_waves(expr: Expr, x: Expr) -> Expr | None:
    powers = wave_powers(expr)
    if powers is None or powers[1:] not in _WAVES or not (slope := slope_of_line(powers[0], x)):
        return None
    return _WAVES[powers[1:]](powers[0]) / slope


def _of_quadratic(expr: Expr, x: Expr) -> Expr | None:
    """A power of a z^2 + c."""
    base, exponent = expr.as_base_exp()
    c, varying = base.as_independent(x, as_Add=True)
    a, square = varying.as_independent(x, as_Add=False)
    z, power = square.as_base_exp()
    if c == 0 or power != 2 or not (slope := slope_of_line(z, x)):
        return None
    value = _of_square_plus_constant(z, a, c, exponent)
    return None if value is None else value / slope


def _of_square_plus_constant(z: Expr, a: Expr, c: Expr, exponent: Expr) -> Expr | None:
    base = a * z**2 + c
    if exponent == -1 and (c / a).is_nonnegative:
        # Either root will do, and a parameter's square then needs no bars.
        width = sp.sqrt(c / a).replace(sp.Abs, lambda inside: inside)
        return sp.atan(z / width) / (a * width)
    if exponent == -sp.S.Half and a.is_negative and c.is_nonnegative:
        return sp.asin(z * sp.sqrt(-a / c)) / sp.sqrt(-a)
    if exponent == -sp.S.Half and a.is_positive:
        logarithm = sp.log if c.is_positive else LogOfSize
        return logarithm(sp.sqrt(a) * z + sp.sqrt(base)) / sp.sqrt(a)
    if exponent == -sp.Rational(3, 2):
        return z / (c * sp.sqrt(base))
    # The two directions of one reduction formula.
    if exponent == sp.S.Half:
        simpler = _of_square_plus_constant(z, a, c, -sp.S.Half)
        return None if simpler is None else (z * sp.sqrt(base) + c * simpler) / 2
    if exponent.is_Integer and exponent < -1:
        simpler = _of_square_plus_constant(z, a, c, exponent + 1)
        if simpler is not None:
            return ((2 * exponent + 3) * simpler - z * base ** (exponent + 1)) / (2 * c * (exponent + 1))
    return None
