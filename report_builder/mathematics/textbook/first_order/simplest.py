"""The rewritings that first-order answers need beyond the usual simplification."""

import math

import sympy as sp

from report_builder.mathematics.derivations.values import with_factor_inside
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised
from report_builder.mathematics.textbook.book.identities import in_sines_and_cosines

# A fraction with a larger part than this reads worse under a root than the roots of its factors do.
_LARGEST_UNDER_ROOT = 9999


def simplest_number(value: Expr) -> Expr:
    if value.is_Rational:
        return value
    return min(value, sp.expand(value), sp.expand(sp.radsimp(value)), key=sp.count_ops)


def under_one_root(value: Expr) -> Expr:
    """(49/9)^(1/5), which SymPy takes apart into 3^(3/5) 7^(2/5)/3, and would again in any further arithmetic."""
    if value.is_Add:
        return sp.Add(*map(under_one_root, value.args), evaluate=False)
    size, rest = value.as_coeff_Mul()
    roots = sp.Mul.make_args(rest)
    if not all(root.is_Pow and root.base.is_Integer and root.exp.is_Rational for root in roots):
        return value
    order = math.lcm(*(root.exp.q for root in roots))
    inside = abs(value) ** order
    is_plain = order == 2 or (len(roots) == 1 and size.is_Integer)
    if is_plain or not inside.is_Rational or max(inside.p, inside.q) > _LARGEST_UNDER_ROOT:
        return value
    root = sp.Pow(inside, sp.Rational(1, order), evaluate=False)
    return root if size > 0 else sp.Mul(-1, root, evaluate=False)


def simplest_solution(formula: Expr, time: Expr) -> Expr:
    """With e^a e^t as one exponential, and what stands under a root multiplied out."""
    formula = formula.replace(_is_root_of_reciprocal, lambda root: (1 / root.base) ** -root.exp)
    formula = formula.replace(_is_root_of_sum, lambda root: _in_lowest_terms(root, time))
    formula = min(formula, formula.replace(_is_root_of_sum, _without_content), key=sp.count_ops)
    if _has_stacked_fractions(formula):
        formula = factorised(formula)
    formula = _as_hyperbolic_tangent(formula, time) or formula
    return with_factor_inside(sp.powsimp(formula, combine="exp"))


def without_cancelling_tangents(formula: Expr) -> Expr:
    """sin t - 2 cos t for cos t (tan t - 2)."""
    if not (formula.is_Mul and formula.has(sp.tan, sp.cot)):
        return formula
    flat = in_sines_and_cosines(sp.expand_mul(formula))
    has_divisor = any(power.exp.is_negative for power in flat.atoms(sp.Pow))
    return formula if has_divisor or flat.has(sp.tan, sp.cot) else flat


def _has_stacked_fractions(formula: Expr) -> bool:
    _, bottom = sp.fraction(formula)
    sums = [factor for factor in sp.Mul.make_args(bottom) if factor.is_Add]
    return any(sp.denom(term).has(sp.Add) for total in sums for term in total.args)


def _is_root_of_reciprocal(part: Expr) -> bool:
    return _is_root_of_sum(part) and sp.numer(part.base) in (1, -1)


def _is_root_of_sum(part: Expr) -> bool:
    return bool(part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer and part.base.has(sp.Add))


def _in_lowest_terms(root: Expr, time: Expr) -> Expr:
    """sqrt(16t^2 - 60) as 2 sqrt(4t^2 - 15), and sqrt(t^2 - 15/4) as half of that root."""
    base, order = sp.expand_mul(root.base), root.exp.q
    if not base.is_Add or abs(root.exp) > 1:
        return base**root.exp
    content, _ = base.primitive()
    above, below = (_whole_root(part, order) for part in (content.p, content.q))
    outside = sp.Rational(above, below if base.free_symbols == {time} else 1)
    return outside**root.exp.p * sp.expand_mul(base / outside**order) ** root.exp


def _without_content(root: Expr) -> Expr:
    """The number that comes out may cancel against a surd in front."""
    content, rest = root.base.primitive()
    return content**root.exp * rest**root.exp if content.q > 1 and abs(root.exp) < 1 else root


def _whole_root(whole: int, order: int) -> int:
    """That of its largest factor which has one."""
    factor, _ = (sp.Integer(whole) ** sp.Rational(1, order)).as_coeff_Mul()
    return int(factor)


def _as_hyperbolic_tangent(formula: Expr, time: Expr) -> Expr | None:
    """V (e^(2u) - 1)/(e^(2u) + 1) is V tanh u, the speed of a body that falls from rest."""
    exponentials = [part for part in formula.atoms(sp.exp) if part.has(time)]
    if len(exponentials) != 1:
        return None
    growth = sp.Dummy(positive=True)
    plain = formula.xreplace({exponentials[0]: growth})
    if plain.has(time) or not plain.is_rational_function(growth):
        return None
    size = sp.radsimp(3 * plain.subs(growth, 2))
    if not size.is_finite or sp.expand(sp.numer(sp.together(plain - size * (growth - 1) / (growth + 1)))) != 0:
        return None
    return size * sp.tanh(exponentials[0].exp / 2)
