"""Center or weak spiral? The question that eigenvalues ±iω leave open in the plane."""

from collections import defaultdict
from math import factorial

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Complex, DenseMatrix, Real, Undefined, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability.findings import Reason
from report_builder.mathematics.stability.linearisation import Matrix
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated

# A polynomial in z and its conjugate: {(power of z, power of conjugate): coefficient}.
Series = dict[tuple[int, int], Complex]
# The image of each variable under a reflection.
Mirror = dict[Expr, Expr]

# Degrees 4, 6 and 8 give three Lyapunov coefficients, which settle every quadratic system (Bautin).
_HIGHEST_DEGREE = 8


def proof_of_center(system: Algebra, zero: Zero) -> Reason | None:
    """Why the orbits around a point with imaginary eigenvalues are closed, if that can be shown."""
    if _has_conserved_quantity(system, zero):
        return "conserved"
    if sp.Tuple(*system.rates).has(Switch, Floor):
        return None
    if any(_reverses_flow(mirror, system) for mirror in _mirrors(system, zero)):
        return "symmetry"
    return None


def _has_conserved_quantity(system: Algebra, zero: Zero) -> bool:
    x, y = system.variables
    f, g = system.rates

    def is_divergence_free(across: Expr, up: Expr) -> bool:
        return is_zero(across.diff(x) + up.diff(y))

    if is_divergence_free(f, g):
        return True
    if separated(f, x, y) and separated(g, x, y):
        return True
    # 1/(xy) is the integrating factor of many population models, away from the axes.
    is_off_axes = bool(zero.at[x] and zero.at[y])
    return is_off_axes and is_divergence_free(f / (x * y), g / (x * y))


def _mirrors(system: Algebra, zero: Zero) -> list[Mirror]:
    """The reflections in the vertical, horizontal and diagonal lines through the point, where it is known exactly."""
    x, y = system.variables
    a = zero.exact.get(x)
    b = zero.exact.get(y)
    mirrors = []
    if a is not None:
        mirrors.append({x: 2 * a - x, y: y})
    if b is not None:
        mirrors.append({x: x, y: 2 * b - y})
    if a is not None and b is not None:
        mirrors.append({x: a + (y - b), y: b + (x - a)})
        mirrors.append({x: a - (y - b), y: b - (x - a)})
    return mirrors


def _reverses_flow(mirror: Mirror, system: Algebra) -> bool:
    """Whether reflecting the plane turns the field into its own negative."""
    x, y = system.variables
    f, g = system.rates
    for variable, rate in ((x, f), (y, g)):
        image = mirror[variable]
        rate_of_image = image.diff(x) * f + image.diff(y) * g
        if not is_zero(rate.xreplace(mirror) + rate_of_image):
            return False
    return True


def lyapunov_sign(system: Algebra, zero: Zero, matrix: Matrix) -> int:
    """The sign of the first of three Lyapunov coefficients that is not zero; negative means stable.

    In the coordinate z of the eigenvectors, a function V = |z|^2 + ... is built degree by degree so that
    its rate is a series in |z|^2 alone. The coefficients of that series are the Lyapunov coefficients.
    """
    (a, b), (c, d) = matrix
    frequency = mp.sqrt(a * d - b * c)
    eigenvectors = mp.matrix([[b, b], [1j * frequency - a, -1j * frequency - a]])
    nonlinear: Series = {}
    function: Series = {(1, 1): mp.one}
    for degree in range(3, _HIGHEST_DEGREE + 1):
        try:
            nonlinear |= _taylor_terms(system, zero, eigenvectors, degree - 1)
        except Undefined:
            return 0
        rate = _rate_terms(function, nonlinear, degree)

        if degree % 2 == 0:
            coefficient = mp.re(rate[degree // 2, degree // 2])
            noise = precise.CANCELLED * frequency * _strength(nonlinear, frequency) ** (degree - 2)
            if abs(coefficient) > noise:
                return precise.sign(coefficient)

        # Rotation multiplies a term of V by iω(j - k), so V can cancel every term of the rate but those with j = k.
        for (j, k), term in rate.items():
            if j != k and min(j, k) >= 0:
                function[j, k] = -term / (1j * frequency * (j - k))
    return 0


def _empty_series() -> Series:
    return defaultdict(lambda: mp.zero)


def _rate_terms(function: Series, nonlinear: Series, degree: int) -> Series:
    """The terms of one degree that the nonlinear part of z' gives to the rate of `function`."""
    rate = _empty_series()
    for (j, k), coefficient in function.items():
        for (m, n), term in nonlinear.items():
            if j + k + m + n - 1 == degree:
                rate[j - 1 + m, k + n] += j * coefficient * term
                rate[j + n, k - 1 + m] += k * coefficient * mp.conj(term)
    return rate


def _strength(nonlinear: Series, frequency: Real) -> Real:
    """The reciprocal of the distance at which a nonlinear term first rivals the rotation."""
    strengths = [abs(term / frequency) ** (mp.one / (m + n - 1)) for (m, n), term in nonlinear.items()]
    return max(strengths, default=0)


def _taylor_terms(system: Algebra, zero: Zero, eigenvectors: DenseMatrix, degree: int) -> Series:
    """The terms of z' of one degree."""
    x, y = system.variables
    inverse = eigenvectors**-1
    x_in_z: Series = {(1, 0): eigenvectors[0, 0], (0, 1): eigenvectors[0, 1]}
    y_in_z: Series = {(1, 0): eigenvectors[1, 0], (0, 1): eigenvectors[1, 1]}

    result = _empty_series()
    for x_power in range(degree + 1):
        y_power = degree - x_power
        slopes = [precise.value(rate.diff(x, x_power, y, y_power), zero.at) for rate in system.rates]
        slope_of_z = inverse[0, 0] * slopes[0] + inverse[0, 1] * slopes[1]
        term: Series = {(0, 0): slope_of_z / (factorial(x_power) * factorial(y_power))}
        for _ in range(x_power):
            term = _times(term, x_in_z)
        for _ in range(y_power):
            term = _times(term, y_in_z)
        for powers, coefficient in term.items():
            result[powers] += coefficient
    return result


def _times(first: Series, second: Series) -> Series:
    result = _empty_series()
    for (j, k), left in first.items():
        for (m, n), right in second.items():
            result[j + m, k + n] += left * right
    return result
