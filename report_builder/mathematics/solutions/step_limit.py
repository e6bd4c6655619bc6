"""The stability of a fixed-step method: what a step does to a disturbance that the equation damps."""

import math

import numpy as np
from numpy.polynomial import Polynomial

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.methods import METHODS

# A real part below this share of its eigenvalue is an error of the differences that gave the Jacobian.
_UNDAMPED = 1e-6
# A root is real if its imaginary part is below this share of it.
_REAL = 1e-9


def damped_modes(jacobian: Array) -> list[complex]:
    """The eigenvalues whose disturbances die away."""
    if not np.isfinite(jacobian).all():
        return []
    return [complex(value) for value in np.linalg.eigvals(jacobian) if value.real < -_UNDAMPED * abs(value)]


def amplification(method: str, step: float, modes: list[complex]) -> float:
    """The largest factor by which one step multiplies any of the modes."""
    factor = _step_factor(method)
    return max((float(abs(factor(step * mode))) for mode in modes), default=0.0)


def step_limit(method: str, modes: list[complex]) -> float:
    """The step up to which the method damps every one of the modes."""
    return min((_reach(method, mode / abs(mode)) / abs(mode) for mode in modes), default=math.inf)


def _step_factor(method: str) -> Polynomial:
    """What a step multiplies y by when y' = ky, as a polynomial in hk: 1 + hk for Euler's method."""
    tableau = METHODS[method]
    product = Polynomial([0, 1])
    slopes: list[Polynomial] = []
    for row in [*tableau.exact_rows, tableau.exact_weights]:
        state = sum((float(share) * slope for share, slope in zip(row, slopes, strict=True)), Polynomial([1]))
        slopes.append(product * state)
    return state


def _reach(method: str, direction: complex) -> float:
    """How far the region of stability extends from the origin in a direction of the left half plane."""
    coefficients = _step_factor(method).coef.astype(complex)
    along = coefficients * direction ** np.arange(len(coefficients))
    squared_size = np.convolve(along, along.conj()).real
    # The factor is 1 at the origin. Dropping the constant subtracts that and divides by the root there.
    roots = Polynomial(squared_size[1:]).roots().astype(complex)
    return min(float(root.real) for root in roots if root.real > 0 and abs(root.imag) <= _REAL * abs(root))
