"""The first Lyapunov coefficient of a plane system, by Guckenheimer and Holmes's formula and finite differences."""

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


def cubic_growth(probe: Probe, state: list[float]) -> int:
    """1 if small orbits grow at a point with eigenvalues ±iω, -1 if they shrink, 0 if third order does not say."""
    roots, vectors = np.linalg.eig(probe.jacobian(state))
    index = int(roots.imag.argmax())
    frequency = float(roots[index].imag)
    if frequency <= 0:
        return 0
    # In these coordinates the linear part is a rotation.
    basis = np.column_stack([vectors[:, index].imag, vectors[:, index].real])
    size = max(map(abs, state)) or 1.0
    coarse, fine = (_coefficient(probe, state, basis, frequency, step * size) for step in _STEPS)
    return int(np.sign(fine)) if abs(coarse - fine) < _SAME_SHARE * abs(fine) else 0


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
