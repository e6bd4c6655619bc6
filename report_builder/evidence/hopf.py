"""The first Lyapunov coefficient by finite differences.

In the plane it is Guckenheimer and Holmes's formula, and beyond it a balance of the harmonics of a small orbit.
"""

import numpy as np

from report_builder.evidence.probe import Probe
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import mp

# Two relative steps. Smooth rates give the same coefficient with both, to far better than this share.
_STEPS = (1e-12, 1e-15)
_SAME_SHARE = 1e-3
# The point is known to 16 digits, so a sum below this share of its terms may be zero.
_CANCELLED_SHARE = 1e-8
# The weights, by offset, of the central differences of each order.
_STENCILS = ({0: 1}, {-1: -0.5, 1: 0.5}, {-1: 1, 0: -2, 1: 1}, {-2: -0.5, -1: 1, 1: -1, 2: 0.5})
# So many points of a circle tell apart all the harmonics of a cubic.
_ANGLES = 8


def cubic_growth(probe: Probe, state: list[float]) -> int | None:
    """At eigenvalues ±iω: 1 if small orbits grow, -1 if they shrink, 0 if neither, None if the rates are too rough."""
    roots, vectors = np.linalg.eig(probe.jacobian(state))
    index = int(np.where(roots.imag > 0, np.abs(roots.real), np.inf).argmin())
    frequency = float(roots[index].imag)
    if frequency <= 0:
        return None
    # In the coordinates of these two axes the linear part is a rotation.
    basis = np.column_stack([vectors[:, index].imag, vectors[:, index].real])
    size = max(map(abs, state)) or 1.0
    coefficient = _coefficient if len(state) == 2 else _resonant_growth
    coarse, fine = (coefficient(probe, state, basis, frequency, step * size) for step in _STEPS)
    return int(np.sign(fine)) if abs(coarse - fine) <= _SAME_SHARE * abs(fine) else None


def _coefficient(probe: Probe, state: list[float], basis: Array, frequency: float, step: float) -> float:
    axes = mp.matrix(basis.tolist())

    def derivative(across: int, up: int) -> list[float]:
        total = mp.matrix(2, 1)
        for i, first_weight in _STENCILS[across].items():
            for j, second_weight in _STENCILS[up].items():
                point = mp.matrix(state) + axes * mp.matrix([i, j]) * step
                total += first_weight * second_weight * mp.matrix(probe(list(point)))
        return [float(part) for part in axes**-1 * total / mp.mpf(step) ** (across + up)]

    f_xx, g_xx = derivative(2, 0)
    f_xy, g_xy = derivative(1, 1)
    f_yy, g_yy = derivative(0, 2)
    cubic = [derivative(3, 0)[0], derivative(1, 2)[0], derivative(2, 1)[1], derivative(0, 3)[1]]
    quadratic = [f_xy * (f_xx + f_yy), -g_xy * (g_xx + g_yy), -f_xx * g_xx, f_yy * g_yy]
    coefficient = sum(cubic) + sum(quadratic) / frequency
    second_order = max(map(abs, (f_xx, g_xx, f_xy, g_xy, f_yy, g_yy)))
    noise = _CANCELLED_SHARE * (sum(map(abs, cubic)) + second_order**2 / frequency)
    return coefficient if abs(coefficient) > noise else 0.0


def _resonant_growth(probe: Probe, state: list[float], basis: Array, frequency: float, step: float) -> float:
    """The outward push of the third-order terms on an orbit that the second-order ones have bent."""

    def derivative(order: int, direction: Array) -> Array:
        total = mp.matrix(len(state), 1)
        for offset, weight in _STENCILS[order].items():
            point = mp.matrix(state) + mp.matrix(direction.tolist()) * offset * step
            total += weight * mp.matrix(probe(list(point)))
        return np.array([float(part / mp.mpf(step) ** order) for part in total])

    jacobian = probe.jacobian(state)
    mode = basis @ [1j, 1]
    turns = np.exp(2j * np.pi * np.arange(_ANGLES) / _ANGLES)
    circle = 2 * np.outer(turns, mode).real
    harmonics = np.fft.fft([derivative(2, point) / 2 for point in circle], axis=0) / _ANGLES
    overtone = np.linalg.solve(2j * frequency * np.eye(len(state)) - jacobian, harmonics[2])
    bends = 2 * np.outer(turns**2, overtone).real - np.linalg.solve(jacobian, harmonics[0].real)
    pushes = [
        derivative(3, point) / 6 + (derivative(2, point + bend) - derivative(2, point - bend)) / 4
        for point, bend in zip(circle, bends, strict=True)
    ]
    roots, vectors = np.linalg.eig(jacobian.T)
    left = vectors[:, np.abs(roots - 1j * frequency).argmin()]
    projection = left / (left @ mode)
    growth = float((projection @ np.fft.fft(pushes, axis=0)[1]).real)
    return growth if abs(growth) > _CANCELLED_SHARE * np.abs(projection).sum() * np.abs(pushes).sum() else 0.0
