"""Formulas with their values put in: exactly, unless that would make them too long to read."""

import math
from collections.abc import Mapping

import sympy as sp

from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# Once a formula has a numerator or denominator above this, its fractions are printed as decimals...
_LONGEST_WHOLE_NUMBER = 10**6
# ...of this many digits, two more than a report promises...
_PRINTED_DIGITS = 8
# ...except those with a denominator up to this, such as exponents.
_PLAIN_DENOMINATOR = 100


def beyond_decimals(typed: Node, value: float) -> Node | None:
    """A typed constant in its simplest form, or None if it is a decimal, which `value` gives as well."""
    unsigned = typed.args[0] if typed.op == "neg" else typed
    if unsigned.op == "number":
        return None
    exact = to_sympy(typed, {})
    if exact == to_sympy(number(value), {}):
        return None
    return bounded(lambda: Tidy()(exact)) or typed


def in_numbers(formula: Node, model: Model, initial: Mapping[str, Node]) -> Node:
    """The formula with every value put in and the arithmetic done."""
    system = Algebra(model, symbolic=False)
    worked_out = bounded(lambda: _tree(_worked_out(formula.replace(initial), system), system))
    return worked_out or formula.replace({**initial, **dict(model.parameters)})


def in_short_numbers(formula: Node, model: Model, initial: Mapping[str, Node]) -> Node | None:
    """As `in_numbers`, with long fractions rounded. None if that would change no value."""
    system = Algebra(model, symbolic=False)

    def shorten() -> Node | None:
        expr = _worked_out(formula.replace(initial), system)
        decimals = _decimals_for(expr.atoms(sp.Rational))
        if all(sp.Rational(digits) == fraction for fraction, digits in decimals.items()):
            return None
        return _tree(expr.xreplace({fraction: _decimal(digits) for fraction, digits in decimals.items()}), system)

    return bounded(shorten)


def _worked_out(formula: Node, system: Algebra) -> Expr:
    expr = system.convert(formula).replace(_is_absolute_value, lambda switch: sp.Abs(switch.args[0]))
    return _in_lowest_terms(min(with_factor_inside(expr), sp.expand_mul(expr), key=sp.count_ops))


def _in_lowest_terms(expr: Expr) -> Expr:
    """(4u - 4)/(-2 - 2u) as 2(1 - u)/(1 + u)."""
    top, bottom = sp.fraction(expr)
    if not bottom.is_Add:
        return expr
    below, bottom = bottom.primitive()
    above, top = top.primitive()
    is_negative = all(term.could_extract_minus_sign() for term in bottom.args)
    if not is_negative and sp.igcd(above.p, below.p) == 1:
        return expr
    sign = -1 if is_negative else 1
    ratio = above / below
    return sp.Mul(ratio.p, sign * top, 1 / (sign * ratio.q * bottom))


def _tree(expr: Expr, system: Algebra) -> Node:
    """A decimal that was printed from a double stays a decimal, instead of becoming a fraction of sixteen digits."""
    doubles = [fraction for fraction in expr.atoms(sp.Rational) if _is_double(fraction)]
    long = {fraction: sp.Float(float(fraction)) for fraction in doubles if fraction.q > _LONGEST_WHOLE_NUMBER}
    # Beside an exponent such as 3/2, which the author typed as a fraction, decimals would be out of place.
    has_roots = any(power.exp.is_Rational and power.exp.p > 1 and power.exp.q > 1 for power in expr.atoms(sp.Pow))
    decimals = system.tidy.decimals or not has_roots
    return Tidy([], [*system.variables, system.time], decimals)(expr.xreplace(long))


def _decimal(digits: str) -> Expr:
    """A factor that rounds to 1 is dropped."""
    return sp.Integer(digits) if digits.lstrip("-") == "1" else sp.Float(digits)


def _is_absolute_value(expr: Expr) -> bool:
    return isinstance(expr, Switch) and expr.args[0] == expr.args[1] == -expr.args[3]


def with_factor_inside(expr: Expr) -> Expr:
    """(4 - t/2)^2/4 as (2 - t/4)^2, and sqrt(3) (3 + 2t)^(3/2)/9 as (1 + 2t/3)^(3/2)."""
    factor, power = expr.as_independent(*expr.free_symbols, as_Add=False)
    if not (power.is_Pow and power.base.is_Add and power.exp.is_Rational and power.exp > 1):
        return expr
    root = (factor**power.exp.q) ** sp.Rational(1, power.exp.p) if factor.is_positive else factor ** (1 / power.exp)
    return sp.expand_mul(root * power.base) ** power.exp if root.is_Rational else expr


def _decimals_for(fractions: set[Expr]) -> dict[Expr, str]:
    if all(max(abs(fraction.p), fraction.q) <= _LONGEST_WHOLE_NUMBER for fraction in fractions):
        return {}
    long = [fraction for fraction in fractions if fraction.q > _PLAIN_DENOMINATOR]
    return {fraction: f"{float(fraction):.{_PRINTED_DIGITS}g}" for fraction in long}


def _is_double(fraction: Expr) -> bool:
    value = float(fraction)
    return math.isfinite(value) and bool(sp.Rational(repr(value)) == fraction)
