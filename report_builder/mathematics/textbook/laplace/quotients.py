"""Rational functions of s, with their denominators kept in factors."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.precise import mp, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.integrals.partial_fractions import partial_fractions

# It is given its letter when it is printed. No model can have this name.
S = sp.Symbol("(s)", real=True)
# Two roots that agree to this many digits are one, however they are written.
_SAME_DIGITS = 50


@dataclass(frozen=True)
class Pole:
    """A real root of a denominator or, with a positive `imaginary` part, a conjugate pair."""

    real: Expr = field(compare=False)
    imaginary: Expr = field(compare=False)
    digits: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        digits = tuple(mp.nstr(value(part, {}), _SAME_DIGITS) for part in (self.real, self.imaginary))
        object.__setattr__(self, "digits", digits)

    @property
    def is_real(self) -> bool:
        return bool(self.imaginary == 0)

    @property
    def square(self) -> Expr:
        """The factor of a pair, with its square completed."""
        return (S - self.real) ** 2 + sp.expand(self.imaginary**2)

    @property
    def factor(self) -> Expr:
        return S - self.real if self.is_real else sp.expand(self.square)

    @property
    def rank(self) -> tuple[float, ...]:
        """s, then s - 1, s + 1, s - 2, and last the quadratics."""
        return (float(self.imaginary), abs(float(self.real)), -float(self.real))


class Fraction(NamedTuple):
    """top / factor^power, where the top is of lower degree than the pole's factor."""

    top: Expr
    pole: Pole
    power: int


@dataclass(frozen=True)
class Quotient:
    """`top` over the product of the poles' factors, which is of higher degree."""

    top: Expr
    poles: Counter[Pole]

    def in_lowest_terms(self) -> "Quotient":
        top, poles = sp.expand(self.top), self.poles.copy()
        for pole in self.poles:
            while poles[pole]:
                quotient, remainder = _divided(top, pole.factor)
                if remainder != 0:
                    break
                top = quotient
                poles[pole] -= 1
        return Quotient(top, +poles)

    def is_multiple_of(self, other: "Quotient") -> bool:
        if self.poles != other.poles:
            return False
        mine, theirs = coefficients_of(self.top)[-1], coefficients_of(other.top)[-1]
        return bool((mine / theirs).is_number and sp.expand(self.top * theirs - other.top * mine) == 0)

    def fractions(self) -> list[Fraction]:
        """One for each power of each factor, even if its top is zero."""
        poles = sorted(self.poles, key=lambda pole: pole.rank)
        tops = self._tops()
        return [Fraction(tops[pole, power], pole, power) for pole in poles for power in range(1, self.poles[pole] + 1)]

    def _tops(self) -> dict[tuple[Pole, int], Expr]:
        # The split has to find the factors again, which it cannot among numbers such as pi and sqrt(2) together.
        letters: dict[Expr, Expr] = defaultdict(sp.Dummy)
        factors = {_in_letters(pole.factor, letters): pole for pole in self.poles}
        numbers = {letter: number for number, letter in letters.items()}
        bottom = sp.Mul(*(factor ** self.poles[pole] for factor, pole in factors.items()))
        tops = defaultdict(list)
        for unit, polynomial in _by_units(self.top).items():
            for top, base, power in partial_fractions(polynomial / bottom, S).fractions:
                leading = coefficients_of(base)[-1]
                share = _tidy((top / leading**power).xreplace(numbers))
                tops[factors[sp.expand(base / leading)], power].append(unit * share)
        return defaultdict(lambda: sp.S.Zero, {key: sp.expand_mul(sp.Add(*parts)) for key, parts in tops.items()})


def total(quotients: Iterable[Quotient]) -> Quotient:
    terms = list(quotients)
    common: Counter[Pole] = Counter()
    for term in terms:
        common |= term.poles
    tops = [term.top * product_of(common - term.poles) for term in terms]
    return Quotient(sp.Add(*tops), common).in_lowest_terms()


def product_of(poles: Counter[Pole]) -> Expr:
    return sp.Mul(*(pole.factor**power for pole, power in poles.items()))


def coefficients_of(polynomial: Expr) -> list[Expr]:
    """In rising powers of s, of a polynomial that is multiplied out."""
    terms = [term.as_coeff_exponent(S) for term in sp.Add.make_args(polynomial)]
    degree = max(power for _, power in terms)
    return [sp.Add(*(size for size, power in terms if power == wanted)) for wanted in range(degree + 1)]


def _divided(top: Expr, factor: Expr) -> tuple[Expr, Expr]:
    """The quotient and the remainder. SymPy's division first builds a field for the coefficients, which is slow."""
    rest, divisor = coefficients_of(top), coefficients_of(factor)[:-1]
    terms = []
    while len(rest) > len(divisor):
        leading = rest.pop()
        power = len(rest) - len(divisor)
        terms.append(leading * S**power)
        for index, coefficient in enumerate(divisor, power):
            rest[index] = sp.expand(rest[index] - leading * coefficient)
    return sp.expand(sp.Add(*terms)), sp.Add(*(size * S**power for power, size in enumerate(rest)))


def _in_letters(factor: Expr, letters: dict[Expr, Expr]) -> Expr:
    sizes = [size if size.is_Rational else letters[size] for size in coefficients_of(factor)]
    return sp.Add(*(size * S**power for power, size in enumerate(sizes)))


def _by_units(top: Expr) -> dict[Expr, Expr]:
    """Each constant or irrational number in it, with the rational polynomial that it multiplies."""
    groups = defaultdict(list)
    for term in sp.Add.make_args(top):
        coefficient, power = term.as_coeff_exponent(S)
        size, unit = coefficient.as_coeff_Mul()
        groups[unit].append(size * S**power)
    return {unit: sp.Add(*terms) for unit, terms in groups.items()}


def _tidy(top: Expr) -> Expr:
    """With no surds below the line, and each coefficient in lowest terms."""
    if all(atom.is_Rational or atom == S for atom in top.atoms()) and not top.has(sp.Pow, sp.Function):
        return top
    sizes = [top.xreplace({S: sp.S.Zero}), top.diff(S)]
    return sp.Add(*(_tidy_number(size) * S**power for power, size in enumerate(sizes)))


def _tidy_number(number: Expr) -> Expr:
    above, below = map(sp.expand, sp.together(number).as_numer_denom())
    if below.is_algebraic:
        return sp.expand(above * sp.radsimp(1 / below))
    return sp.factor(above / below)
