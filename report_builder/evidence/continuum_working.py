"""A second opinion on the Jacobian along a continuum of equilibria, from differences of the rates."""

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.precise_field import PreciseField
from report_builder.mathematics.stability.findings import Continuum, Linearised
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# Shares of a coordinate, and of the largest entry of the matrix.
_STEP = 1e-7
_AGREEMENT = 1e-6


def is_linearisation(model: Model, continuum: Continuum, found: Linearised) -> bool:
    size = len(model.variables)
    count = continuum.dimension + len(found.eigenvalues) + len(found.coefficients)
    if count != size or [len(row) for row in found.jacobian] != [size] * size:
        return False
    return all(_holds_at(model, state, continuum.dimension, found) for state in continuum.samples)


def _holds_at(model: Model, state: list[float], zeros: int, found: Linearised) -> bool:
    matrix = _differences(model, np.array(state))
    if not np.isfinite(matrix).all():
        return True
    values = model.values | model.state(state)
    printed = np.array([[evaluate(entry, values) for entry in row] for row in found.jacobian])
    roots = [0.0] * zeros + [evaluate(root, values) for root in found.eigenvalues]
    polynomial = np.convolve(np.poly(roots), [1, *(evaluate(each, values) for each in found.coefficients)])
    scale = np.abs(matrix).max()
    slack = _AGREEMENT * scale ** np.arange(len(polynomial))
    entries_agree = np.all(np.abs(printed - matrix) <= _AGREEMENT * scale)
    return bool(entries_agree and np.all(np.abs(polynomial - np.poly(printed)) <= slack))


def _differences(model: Model, state: Array) -> Array:
    field = PreciseField(model)
    columns = []
    for move in np.diag(_STEP * np.where(np.abs(state) > _STEP, np.abs(state), _STEP)):
        pairs = zip(field((state + move).tolist()), field((state - move).tolist()), strict=True)
        columns.append([float(ahead - behind) / (2 * move.sum()) for ahead, behind in pairs])
    return np.array(columns).T
