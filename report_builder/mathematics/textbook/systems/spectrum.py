"""The eigenvectors of an eigenvalue, with their chains, and the real solutions that they give."""

from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.systems.arithmetic import null_space, parts, rank, solved, tidied, times, whole

# An eigenvector, and then vectors that the shifted matrix maps each onto the one before.
Chain = list[Expr]


class Mode(NamedTuple):
    """The solution exp(growth t) vector, where the vector may depend on t."""

    growth: Expr
    vector: Expr


@dataclass(frozen=True)
class Space:
    """Of a complex pair, `value` is the one with positive imaginary part. `shifted` is A - value I."""

    value: Expr
    shifted: Expr
    chains: list[Chain]

    @property
    def is_complex(self) -> bool:
        return bool(self.value.has(sp.I))

    @property
    def longest_chain(self) -> int:
        return max(map(len, self.chains))

    def modes(self, time: Expr) -> list[Mode]:
        """One for each vector of each chain; for a complex value, its real and imaginary parts."""
        growth, frequency = parts(self.value)
        cosine, sine = sp.cos(frequency * time), sp.sin(frequency * time)
        vectors = []
        for chain in self.chains:
            for length in range(1, len(chain) + 1):
                real, imaginary = vector_parts(_polynomial(chain[:length], time))
                vectors.append(real * cosine - imaginary * sine)
                if self.is_complex:
                    vectors.append(real * sine + imaginary * cosine)
        return [Mode(growth, vector) for vector in vectors]


def vector_parts(vector: Expr) -> tuple[Expr, Expr]:
    real, imaginary = zip(*map(parts, vector), strict=True)
    return sp.Matrix(real), sp.Matrix(imaginary)


def _polynomial(chain: Chain, time: Expr) -> Expr:
    terms = [vector * time**power / sp.factorial(power) for power, vector in enumerate(reversed(chain))]
    return sum(terms[1:], terms[0]).applyfunc(sp.expand_mul)


def space_of(matrix: Expr, value: Expr, multiplicity: int) -> Space:
    value = tidied(value)
    shifted = (matrix - value * sp.eye(matrix.rows)).applyfunc(tidied)
    eigenvectors = list(map(whole, null_space(shifted)))
    if not eigenvectors:
        raise NotImplementedError
    if len(eigenvectors) == multiplicity:
        chains = [[vector] for vector in eigenvectors]
    elif len(eigenvectors) == 1:
        chains = [_upwards(shifted, eigenvectors[0], multiplicity)]
    else:
        chains = _downwards(shifted, multiplicity)
    return Space(value, shifted, chains)


def _upwards(shifted: Expr, eigenvector: Expr, length: int) -> Chain:
    chain = [eigenvector]
    while len(chain) < length:
        chain.append(solved(shifted, chain[-1]))
    return chain


def _downwards(shifted: Expr, multiplicity: int) -> list[Chain]:
    """Where there are several eigenvectors not all of them begin a chain, so each is found from its last vector."""
    powers = [shifted]
    while len(null_space(powers[-1])) < multiplicity:
        powers.append(times(powers[-1], shifted))
    chains: list[Chain] = []
    for length, power in reversed(list(enumerate(powers, start=1))):
        for last in map(whole, null_space(power)):
            chain = [last]
            while len(chain) < length:
                chain.insert(0, times(shifted, chain[0]))
            # Chains are independent if their eigenvectors are.
            if rank([*(other[0] for other in chains), chain[0]]) > len(chains):
                chains.append(chain)
    return chains
