"""Rewritings that may shorten an answer. Each keeps its value wherever it had one."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import sympy as sp
from sympy.simplify.fu import TR8

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.order import factors_in, is_negative

# Beyond these, multiplying out takes time and never gives the shortest form.
_MOST_TERMS = 200
_HIGHEST_POWER = 4

# The square of each, in terms of its partner.
_SQUARES = (
    (sp.sin, lambda angle: 1 - sp.cos(angle) ** 2),
    (sp.cos, lambda angle: 1 - sp.sin(angle) ** 2),
    (sp.tan, lambda angle: sp.sec(angle) ** 2 - 1),
    (sp.sec, lambda angle: sp.tan(angle) ** 2 + 1),
    (sp.cosh, lambda angle: sp.sinh(angle) ** 2 + 1),
)
_PYTHAGOREAN = dict(_SQUARES) | {
    sp.cot: lambda angle: sp.csc(angle) ** 2 - 1,
    sp.csc: lambda angle: sp.cot(angle) ** 2 + 1,
}
_QUOTIENTS = {
    sp.tan: lambda angle: sp.sin(angle) / sp.cos(angle),
    sp.cot: lambda angle: sp.cos(angle) / sp.sin(angle),
    sp.sec: lambda angle: 1 / sp.cos(angle),
    sp.csc: lambda angle: 1 / sp.sin(angle),
}
_TRIGONOMETRIC = (sp.sin, sp.cos, *_QUOTIENTS)


def multiplied_out(expr: Expr, powers: bool = False) -> Expr:
    """A sum of products, each with one exponential. Denominators and arguments stay as they are."""
    return sp.Add(*map(with_one_exponential, _terms(expr, powers)))


def _terms(expr: Expr, powers: bool) -> list[Expr]:
    if expr.is_Add:
        return [term for arg in expr.args for term in _terms(arg, powers)]
    if expr.is_Mul:
        factors = list(expr.args)
    elif powers and expr.is_Pow and expr.base.is_Add and expr.exp.is_Integer and 1 < expr.exp <= _HIGHEST_POWER:
        factors = [expr.base] * int(expr.exp)
    else:
        return [expr]
    sums = [_terms(factor, powers) for factor in factors]
    if sp.prod(map(len, sums)) > _MOST_TERMS:
        return [expr]
    return [sp.Mul(*choice) for choice in product(*sums)]


def with_one_exponential(term: Expr) -> Expr:
    exponentials, others = sp.sift(factors_in(term), lambda each: isinstance(each, sp.exp) or each == sp.E, binary=True)
    if len(exponentials) < 2:
        return term
    exponent = sp.Add(*(factor.as_base_exp()[1] for factor in exponentials))
    return sp.Mul(*others, sp.exp(sp.expand_mul(exponent)))


def trigonometric_forms(total: Expr) -> Iterator[Expr]:
    """What the usual identities make of a sum of products."""
    if not any(map(_multiplies_waves, sp.Add.make_args(total))):
        return
    in_sines = multiplied_out(in_sines_and_cosines(total))
    for start in dict.fromkeys([total, in_sines]):
        yield with_named_quotients(start)
        for function, square in _SQUARES:
            powers = [each for each in start.atoms(sp.Pow) if isinstance(each.base, function) and each.exp.is_Integer]
            changes = {
                power: square(power.base.args[0]) ** (power.exp // 2) * power.base ** (power.exp % 2)
                for power in powers
                if power.exp > 1
            }
            if changes:
                yield with_named_quotients(multiplied_out(start.xreplace(changes), powers=True))
    if len({wave.args[0] for wave in in_sines.atoms(sp.sin, sp.cos)}) > 1:
        yield multiplied_out(sp.Add(*map(products_as_sums, sp.Add.make_args(in_sines))))


def without_unit_circles(total: Expr) -> Expr:
    """2 for 2 sin^2 a + 2 cos^2 a, where a is a number, as in the determinant that fits a wave to a start."""
    squares = [each for each in total.atoms(sp.Pow) if each.is_number and isinstance(each.base, sp.sin)]
    changes = {each: 1 - sp.cos(each.base.args[0]) ** 2 for each in squares if each.exp == 2}
    if not changes:
        return total
    changed = multiplied_out(total.xreplace(changes))
    has_cancelled = not any(changed.has(1 - square) for square in changes.values())
    return changed if has_cancelled else total


def with_sums_as_squares(expr: Expr) -> Expr:
    """1/sec^2 x for 1/(1 + tan^2 x), and likewise for each whole power of a sum that an identity makes one term."""
    changes = {}
    for power in expr.atoms(sp.Pow):
        if not (power.base.is_Add and power.exp.is_Integer):
            continue
        for wave in sorted(power.base.atoms(*_TRIGONOMETRIC), key=str):
            if square := _PYTHAGOREAN.get(type(wave)):
                single = sp.expand_mul(power.base.xreplace({wave**2: square(wave.args[0])}))
                if not single.is_Add:
                    changes[power] = single**power.exp
    return expr.xreplace(changes)


def _multiplies_waves(term: Expr) -> bool:
    powers = [factor.as_base_exp() for factor in factors_in(term) if factor.free_symbols]
    exponents = [exponent for base, exponent in powers if isinstance(base, (*_TRIGONOMETRIC, sp.cosh))]
    return exponents not in ([], [1])


def in_sines_and_cosines(expr: Expr) -> Expr:
    """Only the factors of its terms change: ln|sec x + tan x| stays."""
    if expr.is_Add or expr.is_Mul:
        return expr.func(*map(in_sines_and_cosines, expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return in_sines_and_cosines(expr.base) ** expr.exp
    return _QUOTIENTS[type(expr)](expr.args[0]) if type(expr) in _QUOTIENTS else expr


def with_named_quotients(total: Expr) -> Expr:
    """tan x for sin x / cos x, and sec x for 1 / cos x."""
    return sp.Add(*map(_named, sp.Add.make_args(total)))


def _named(term: Expr) -> Expr:
    for below, above, ratio, reciprocal in ((sp.cos, sp.sin, sp.tan, sp.sec), (sp.sin, sp.cos, sp.cot, sp.csc)):
        powers = term.as_powers_dict()
        for base, exponent in list(powers.items()):
            if isinstance(base, below) and exponent.is_Integer and exponent < 0:
                (angle,) = base.args
                partner = sp.S(powers.get(above(angle), 0))
                paired = min(max(partner, 0), -exponent) if partner.is_Integer else 0
                term *= (ratio(angle) * base / above(angle)) ** paired
                term *= (reciprocal(angle) * base) ** (-exponent - paired)
    return term


def products_as_sums(term: Expr) -> Expr:
    """With each product of sines and cosines as a sum of single ones."""
    waves, others = sp.sift(factors_in(term), _is_power_of_wave, binary=True)
    total = sp.S.One
    for base, exponent in (wave.as_base_exp() for wave in waves):
        for _ in range(exponent):
            total = sp.expand_mul(sp.Add(*(TR8(part * base) for part in sp.Add.make_args(total))))
    return sp.Mul(*others) * total


def _is_power_of_wave(factor: Expr) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(isinstance(base, sp.sin | sp.cos) and exponent.is_Integer and 0 < exponent <= 2 * _HIGHEST_POWER)


def with_merged_logarithms(total: Expr) -> Expr:
    """ln(a/b) for ln a - ln b, where the two have the same multiplier."""
    arguments = defaultdict(list)
    terms = []
    for term in sp.Add.make_args(total):
        logarithms = [factor for factor in factors_in(term) if isinstance(factor, sp.log)]
        if len(logarithms) != 1:
            terms.append(term)
            continue
        sign = -1 if is_negative(term) else 1
        argument = logarithms[0].args[0]
        arguments[sign * term / logarithms[0]].append((argument, sign))
    for multiplier, signed in arguments.items():
        outer = -1 if all(sign < 0 for _, sign in signed) else 1
        terms.append(outer * multiplier * _logarithm([(argument, sign * outer) for argument, sign in signed]))
    return sp.Add(*terms)


def _logarithm(signed: list[tuple[Expr, int]]) -> Expr:
    # Each argument is positive where it has a logarithm, so bars may be put round it.
    inside = sp.Mul(*((each.args[0] if isinstance(each, sp.Abs) else each) ** sign for each, sign in signed))
    inside = min([inside, *trigonometric_forms(inside)], key=sp.count_ops)
    has_bars = any(isinstance(argument, sp.Abs) for argument, _ in signed)
    return sp.log(sp.Abs(inside, evaluate=False), evaluate=False) if has_bars else sp.log(inside)
