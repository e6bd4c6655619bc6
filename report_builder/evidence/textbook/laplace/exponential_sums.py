"""Sums of terms c t^n e^(kt), with c and k complex, in 120 digits.

Such a sum is zero only if each coefficient is, so an identity is tested at every time at once, however stiff it is.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from report_builder.mathematics.precise import CANCELLED, Complex, Real, mp

# Exponents that agree when multiplied by this and rounded are the same.
_GRID = mp.mpf(10) ** 45


class Term(NamedTuple):
    """`size` is how large the coefficient would be if nothing in it had cancelled."""

    coefficient: Complex
    size: Real
    power: int
    exponent: Complex

    @property
    def is_zero(self) -> bool:
        return bool(abs(self.coefficient) <= CANCELLED * self.size)


class ExponentialSum:
    def __init__(self, terms: Iterable[Term] = ()) -> None:
        gathered: dict[tuple[int, int, int], Term] = {}
        for term in terms:
            key = (term.power, *_rounded(term.exponent))
            if earlier := gathered.get(key):
                term = term._replace(coefficient=earlier.coefficient + term.coefficient, size=earlier.size + term.size)
            gathered[key] = term
        self.terms = list(gathered.values())

    @classmethod
    def of(cls, coefficient: Complex, power: int = 0, exponent: Complex = 0) -> "ExponentialSum":
        return cls([Term(mp.mpmathify(coefficient), abs(coefficient), power, exponent)])

    def __add__(self, other: "ExponentialSum") -> "ExponentialSum":
        return ExponentialSum([*self.terms, *other.terms])

    def __sub__(self, other: "ExponentialSum") -> "ExponentialSum":
        return ExponentialSum([*self.terms, *(term._replace(coefficient=-term.coefficient) for term in other.terms)])

    def __mul__(self, other: "ExponentialSum") -> "ExponentialSum":
        return ExponentialSum(
            Term(a.coefficient * b.coefficient, a.size * b.size, a.power + b.power, a.exponent + b.exponent)
            for a in self.terms
            for b in other.terms
        )

    @property
    def is_zero(self) -> bool:
        return all(term.is_zero for term in self.terms)

    @property
    def exponents(self) -> list[Complex]:
        """Those that occur, each once."""
        return list({_rounded(term.exponent): term.exponent for term in self.terms if not term.is_zero}.values())

    @property
    def number(self) -> Real:
        """The value at zero."""
        return mp.re(mp.fsum(term.coefficient for term in self.terms if term.power == 0 and not term.is_zero))

    def derivative(self) -> "ExponentialSum":
        terms = []
        for coefficient, size, power, exponent in self.terms:
            terms.append(Term(coefficient * exponent, size * abs(exponent), power, exponent))
            if power:
                terms.append(Term(coefficient * power, size * power, power - 1, exponent))
        return ExponentialSum(terms)

    def antiderivative(self) -> "ExponentialSum":
        """By parts, again and again. No exponent may be zero."""
        terms = []
        for coefficient, size, highest, exponent in self.terms:
            factor = 1 / exponent
            for power in range(highest, -1, -1):
                terms.append(Term(coefficient * factor, size * abs(factor), power, exponent))
                factor *= -power / exponent
        return ExponentialSum(terms)

    def at(self, time: Real) -> "ExponentialSum":
        """A constant, which remembers the size of its terms."""
        factors = [time**term.power * mp.exp(term.exponent * time) for term in self.terms]
        pairs = zip(self.terms, factors, strict=True)
        return ExponentialSum(Term(term.coefficient * factor, term.size * abs(factor), 0, 0) for term, factor in pairs)


@lru_cache(maxsize=256)
def _rounded(exponent: Complex) -> tuple[int, int]:
    return (int(mp.nint(mp.re(exponent) * _GRID)), int(mp.nint(mp.im(exponent) * _GRID)))
