"""Center or weak spiral? The question that eigenvalues ±iω leave open in the plane."""

from collections import defaultdict
from math import factorial
from typing import Any

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, Undefined, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability.findings import Reason
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated

# A polynomial in z and its conjugate: {(power of z, power of conjugate): coefficient}.
Series = dict[tuple[int, int], Any]


def proof_of_center(system: Algebra, zero: Zero) -> Reason | None:
    """Why the orbits around a point with imaginary eigenvalues are closed, if that can be shown."""
    (x, y), (f, g) = system.variables, system.rates
    if is_zero(f.diff(x) + g.diff(y)) or (separated(f, x, y) and separated(g, x, y)):
        return "conserved"
    if zero.at[x] and zero.at[y] and is_zero((f / (x * y)).diff(x) + (g / (x * y)).diff(y)):
        return "conserved"
    a, b = zero.exact.get(x), zero.exact.get(y)
    mirrors = [{x: 2 * a - x, y: y}] if a is not None else []
    mirrors += [{x: x, y: 2 * b - y}] if b is not None else []
    if a is not None and b is not None:
        mirrors += [{x: a + side * (y - b), y: b + side * (x - a)} for side in (1, -1)]
    for mirror in mirrors if not sp.Tuple(f, g).has(Switch, Floor) else []:
        # Reversible: reflecting the plane turns the field into its own negative.
        images = [image.diff(x) * f + image.diff(y) * g for image in (mirror[x], mirror[y])]
        if all(is_zero(rate.xreplace(mirror) + image) for rate, image in zip((f, g), images, strict=True)):
            return "symmetry"
    return None


def _times(first: Series, second: Series) -> Series:
    result: Series = defaultdict(lambda: mp.zero)
    for (a, b), p in first.items():
        for (c, d), q in second.items():
            result[a + c, b + d] += p * q
    return result


def lyapunov_sign(system: Algebra, zero: Zero, matrix: list[list[Real]]) -> int:
    """The sign of the first of three Lyapunov coefficients that is not zero; negative means stable.

    In the coordinate z of the eigenvectors, a function V = |z|^2 + ... is built degree by degree so that
    its rate is a series in |z|^2 alone. The coefficients of that series are the Lyapunov coefficients.
    """
    (a, b), (c, d) = matrix
    frequency = mp.sqrt(a * d - b * c)
    basis = mp.matrix([[b, b], [1j * frequency - a, -1j * frequency - a]])
    nonlinear: Series = {}
    function: Series = {(1, 1): mp.one}
    for degree in range(3, 9):
        try:
            nonlinear |= _terms(system, zero, basis, degree - 1)
        except Undefined:
            return 0
        rate: Series = defaultdict(lambda: mp.zero)
        for (j, k), v in function.items():
            for (m, n), term in nonlinear.items():
                if j + k + m + n - 1 == degree:
                    rate[j - 1 + m, k + n] += j * v * term
                    rate[j + n, k - 1 + m] += k * v * mp.conj(term)
        size = max((abs(term / frequency) ** (mp.one / (m + n - 1)) for (m, n), term in nonlinear.items()), default=0)
        coefficient = mp.re(rate[degree // 2, degree // 2]) if degree % 2 == 0 else 0
        if abs(coefficient) > precise.CANCELLED * frequency * size ** (degree - 2):
            return precise.sign(coefficient)
        function |= {(j, k): -r / (1j * frequency * (j - k)) for (j, k), r in rate.items() if j != k and min(j, k) >= 0}
    return 0


def _terms(system: Algebra, zero: Zero, basis: Any, degree: int) -> Series:
    """The terms of z' of one degree."""
    x, y = system.variables
    inverse = basis**-1
    result: Series = defaultdict(lambda: mp.zero)
    for in_x in range(degree + 1):
        slopes = [precise.value(rate.diff(x, in_x, y, degree - in_x), zero.at) for rate in system.rates]
        weight = (inverse[0, 0] * slopes[0] + inverse[0, 1] * slopes[1]) / (factorial(in_x) * factorial(degree - in_x))
        term: Series = {(0, 0): weight}
        for row in [0] * in_x + [1] * (degree - in_x):
            term = _times(term, {(1, 0): basis[row, 0], (0, 1): basis[row, 1]})
        for powers, coefficient in term.items():
            result[powers] += coefficient
    return result
