"""Constants such as pi, held as symbols so that algebra with them stays exact.

A transcendental number obeys no polynomial equation, so it behaves in every way as a symbol does. Rounding it instead
could split a double root in two, or remove it.
"""

from functools import reduce

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr

# The number for which each symbol stands.
Constants = dict[Expr, Expr]

# Powers of e share one symbol while their degree in it stays this low.
_HIGHEST_POWER = 20


def held(equations: list[Expr]) -> tuple[list[Expr], Constants]:
    """The equations with a symbol for each irrational number."""
    whole = sp.Tuple(*equations)
    numbers = sorted(filter(_is_irrational_atom, whole.atoms(sp.Expr)), key=sp.default_sort_key)
    replacements, constants = _powers_of_e(numbers)
    for number in numbers:
        if number not in replacements:
            replacements[number] = sp.Dummy(real=True)
            constants[replacements[number]] = number
    whole = whole.xreplace(replacements)
    return list(whole), {symbol: number for symbol, number in constants.items() if whole.has(symbol)}


def are_independent(constants: Constants) -> bool:
    """Whether they are known to obey no polynomial equation. That is not known even of pi and e together."""
    return len(constants) <= 1 and all(number.is_transcendental for number in constants.values())


def _is_irrational_atom(part: Expr) -> bool:
    """Whether it is a real number that is not built from others by arithmetic."""
    is_arithmetic = part.is_Rational or part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer)
    return bool(not is_arithmetic and part.is_number and part.is_real)


def _powers_of_e(numbers: list[Expr]) -> tuple[dict[Expr, Expr], Constants]:
    """Each rational power of e as a power of one symbol, and what that symbol stands for."""
    powers = {number: number.as_base_exp() for number in numbers}
    exponents = {
        number: exponent for number, (base, exponent) in powers.items() if base == sp.E and exponent.is_Rational
    }
    if not exponents:
        return {}, {}
    unit = abs(reduce(sp.gcd, exponents.values()))
    if max(map(abs, exponents.values())) > _HIGHEST_POWER * unit:
        return {}, {}
    symbol = sp.Dummy(real=True)
    return {number: symbol ** (exponent / unit) for number, exponent in exponents.items()}, {symbol: sp.exp(unit)}
