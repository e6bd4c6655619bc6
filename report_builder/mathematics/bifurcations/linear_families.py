"""A linear system has a whole line of equilibria where its determinant is zero."""

import numpy as np

from report_builder.mathematics import precise
from report_builder.mathematics.bifurcations.findings import LineOfEquilibria, Portrait
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import mp
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr

# The critical value is a double, so a quantity below this share of its fellows is zero.
_ZERO_SHARE = 1e-12
# The share of the range by which the parameter is moved to see the equilibrium on each side.
_STEP_SHARE = 1e-5


def is_linear(system: Algebra) -> bool:
    """In the variables, at every value of the parameter."""
    is_polynomial = all(rate.is_polynomial(*system.variables) for rate in system.rates)
    return is_polynomial and not any(entry.has(*system.variables) for row in system.jacobian for entry in row)


def line_at(system: Algebra, p: Expr, value: float, width: float) -> LineOfEquilibria | None:
    """None unless the equilibria of the linear `system` at `value` are just one line."""
    step = _STEP_SHARE * width
    try:
        (below, _), (matrix, offset), (above, _) = (_coefficients(system, p, value + k * step) for k in (-1, 0, 1))
    except ArithmeticError:
        return None
    _, sizes, directions = np.linalg.svd(matrix)
    if (sizes <= _ZERO_SHARE * np.abs(above).max()).sum() != 1:
        return None
    through = np.linalg.lstsq(matrix, -offset, rcond=_ZERO_SHARE)[0]
    if np.abs(matrix @ through + offset).max() > _ZERO_SHARE * np.abs(offset).max():
        return None
    direction = np.where(np.abs(directions[-1]) > _ZERO_SHARE, directions[-1], 0.0)
    return LineOfEquilibria(
        value=value,
        through=system.model.state(through + 0.0),
        direction=system.model.state(direction / direction[direction != 0][0] + 0.0),
        below=_portrait(below),
        above=_portrait(above),
    )


def _coefficients(system: Algebra, p: Expr, value: float) -> tuple[Array, Array]:
    at = dict.fromkeys(system.variables, mp.zero) | {p: mp.mpf(value)}
    matrix = [[float(precise.value(entry, at)) for entry in row] for row in system.jacobian]
    return np.array(matrix), np.array([float(precise.value(rate, at)) for rate in system.rates])


def _portrait(matrix: Array) -> Portrait:
    roots = np.linalg.eigvals(matrix)
    growth = roots.real.max()
    if abs(growth) <= _ZERO_SHARE * np.abs(roots).max():
        return "center" if len(roots) == 2 else "not asymptotically stable"
    if len(roots) != 2 or roots.imag.any():
        return "stable" if growth < 0 else "unstable"
    if growth < 0:
        return "stable node"
    return "saddle" if roots.real.min() < 0 else "unstable node"
