"""The long run of linear equations with constant coefficients, read exactly from the poles of the Laplace transform."""

import math
from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model

# Beyond these the algebra, or the check of its result, is slow.
_MOST_VARIABLES = 4
_MOST_POLES = 10
_WIDEST_RATES = 50
# Poles are found to so many digits, and parts of them that agree to the second number of decimals are equal.
_DIGITS = 30
_DECIMALS = 12
# An irrational constant that is rounded keeps so many digits.
_ROUNDED_DIGITS = 15
# A mode below this share of the start may come from the rounding of a start such as sqrt(2), and decides nothing.
_FAINT = 1e-9
# An oscillation below this share of the largest cannot be seen, nor told from a solver's error.
_UNSEEN = 1e-4

_S = sp.Dummy("s")


@dataclass(frozen=True)
class _Mode:
    """The term weight * t^(order - 1) * exp(pole * t) of a solution, but for a positive factor."""

    pole: complex
    order: int
    weight: complex

    @property
    def growth(self) -> tuple[float, int]:
        return self.pole.real, self.order

    @property
    def is_unbounded(self) -> bool:
        return self.growth > (0, 1)


def linear_fate(model: Model, start: list[float], start_time: float) -> Fate:
    """Undetermined for any other equations, and for a motion that stays bounded without a limit."""
    transforms = _transforms(model, start, start_time)
    if transforms is None:
        return UNDETERMINED
    modes = {variable: _modes(transform) for variable, transform in zip(model.variables, transforms, strict=True)}
    every = [mode for found in modes.values() for mode in found]
    faint = _FAINT * max(map(abs, start))
    if any(abs(mode.weight) < faint for mode in every):
        return UNDETERMINED
    if any(mode.is_unbounded for mode in every):
        return _unbounded(modes)
    passing = [mode for mode in every if mode.pole != 0]
    if not passing or any(mode.pole.real == 0 for mode in passing):
        return UNDETERMINED
    limit = [sum(mode.weight.real for mode in found if mode.pole == 0) for found in modes.values()]
    return Fate(kind="equilibrium", limit=model.state(limit), oscillates=_turns(_leading(passing)))


def undamped_frequencies(model: Model, start: list[float], start_time: float) -> list[float]:
    """In increasing order, if each variable is a constant plus oscillations of fixed size. Otherwise none."""
    transforms = _transforms(model, start, start_time, rounded=True) or []
    moving = [mode for transform in transforms for mode in _modes(transform) if mode.pole or mode.is_unbounded]
    if any(mode.growth != (0, 1) for mode in moving):
        return []
    sizes: dict[float, float] = {}
    for mode in moving:
        frequency = abs(mode.pole.imag)
        sizes[frequency] = max(sizes.get(frequency, 0), abs(mode.weight))
    return sorted(sizes) if sizes and min(sizes.values()) > _UNSEEN * max(sizes.values()) else []


def _unbounded(modes: dict[str, list[_Mode]]) -> Fate:
    growing = {name: _leading(found) for name, found in modes.items() if any(mode.is_unbounded for mode in found)}
    limits = {name: math.copysign(math.inf, lead[0].weight.real) for name, lead in growing.items() if len(lead) == 1}
    oscillates = all(map(_turns, growing.values()))
    rate, order = max(lead[0].growth for lead in growing.values())
    power = order - 1 if oscillates and rate == 0 else None
    return Fate(kind="unbounded", infinite_limits=limits, oscillates=oscillates, amplitude_power=power)


def _leading(modes: list[_Mode]) -> list[_Mode]:
    fastest = max(mode.growth for mode in modes)
    return [mode for mode in modes if mode.growth == fastest]


def _turns(modes: list[_Mode]) -> bool:
    return all(mode.pole.imag for mode in modes)


def _modes(transform: sp.Expr) -> list[_Mode]:
    numerator, denominator = sp.fraction(transform)
    modes = []
    for factor, order in sp.Poly(denominator, _S).sqf_list()[1]:
        for root in factor.nroots(n=_DIGITS, maxsteps=500):
            weight = (numerator / denominator.diff(_S, order)).evalf(_DIGITS, subs={_S: root})
            modes.append(_Mode(_rounded(root), order, complex(weight)))
    return modes


def _rounded(root: sp.Expr) -> complex:
    value = complex(root)
    return complex(round(value.real, _DECIMALS), round(value.imag, _DECIMALS))


def _transforms(model: Model, start: list[float], start_time: float, rounded: bool = False) -> list[sp.Expr] | None:
    """Of each variable, in lowest terms: a mode that the start does not excite has cancelled."""
    if len(start) > _MOST_VARIABLES:
        return None
    system = exact(model)
    rates = sp.Matrix(system.rates)
    if not all(rate.is_polynomial(*system.variables) for rate in rates):
        return None
    if rounded:
        rates = rates.applyfunc(_with_rational_constants)
    matrix = rates.jacobian(system.variables)
    if not all(entry.is_Rational for entry in matrix):
        return None
    shifted = system.time + sp.nsimplify(start_time, rational=True)
    forcing = rates.subs(dict.fromkeys(system.variables, 0)).subs(system.time, shifted)
    inputs = [_transform_of_forcing(part, system.time) for part in forcing]
    if any(part is None for part in inputs):
        return None
    resolvent = _S * sp.eye(len(start)) - matrix
    determinant = resolvent.det(method="berkowitz")
    if not _is_tractable(sp.Poly(sp.lcm_list([determinant, *map(sp.denom, inputs)]), _S)):
        return None
    given = sp.Matrix(inputs) + sp.Matrix([sp.nsimplify(value, rational=True) for value in start])
    return [sp.cancel(entry / determinant) for entry in resolvent.adjugate() * given]


def _with_rational_constants(rate: sp.Expr) -> sp.Expr:
    """Near enough for the frequencies of a bounded motion, though not to tell whether a resonance is exact."""
    irrational = [part for part in rate.atoms(sp.Pow, sp.NumberSymbol) if part.is_number and part.is_real]
    return rate.xreplace({part: sp.Rational(str(part.evalf(_ROUNDED_DIGITS))) for part in irrational})


def _is_tractable(denominator: sp.Poly) -> bool:
    if denominator.degree() > _MOST_POLES:
        return False
    poles = [_rounded(root) for root in denominator.sqf_part().nroots(n=_DIGITS, maxsteps=500)]
    rates = [abs(pole.real) for pole in poles if pole.real]
    return not rates or max(rates) <= _WIDEST_RATES * min(rates)


def _transform_of_forcing(forcing: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    """For a sum of powers times exponentials, sines and cosines, with rational numbers throughout."""
    if not all(isinstance(call, sp.exp | sp.sin | sp.cos) for call in forcing.atoms(sp.Function)):
        return None
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(forcing.rewrite([sp.sin, sp.cos], sp.exp))):
        weight, power, rate = sp.S.One, 0, sp.S.Zero
        for factor in sp.Mul.make_args(term):
            base, exponent = factor.as_base_exp()
            if base == time and exponent.is_Integer and 0 < exponent < _MOST_POLES:
                power += int(exponent)
            elif base == sp.E:
                rate += exponent / time
            else:
                weight *= factor
        if not all(part.is_Rational for number in (weight, rate) for part in number.as_real_imag()):
            return None
        total += weight * math.factorial(power) / (_S - rate) ** (power + 1)
    numerator, denominator = map(sp.expand, sp.fraction(sp.cancel(total)))
    lead = sp.LC(denominator, _S)
    return sp.expand(numerator / lead) / sp.expand(denominator / lead)
