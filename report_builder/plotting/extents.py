"""The values that an axis must reach. A curve that has diverged is left to run off the plot."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array

# A curve has diverged if it outgrows its own beginning, and every tame curve beside it, by this factor.
_RUNAWAY = 1e12
# With nothing beside it, it may be honest exponential growth, up to a size that no model's quantity has.
ABSURD = 1e50
# A diverged curve is shown until it is so many times the size of the rest. A logarithmic axis has more room.
_SHOWN = 3
_SHOWN_IN_DECADES = 1e6


def extent_of(data: list[list[float]], logarithmic: bool = False) -> Interval:
    layers = [values for values in (_drawable(layer, logarithmic) for layer in data) if len(values)]
    if not layers:
        return 1.0, 1.0
    values = np.concatenate(layers)
    tame = [layer for layer in layers if _size(layer) <= _RUNAWAY * _beginning(layer) and _size(layer) < ABSURD]
    tame_size = max(map(_size, tame), default=0.0)
    ordinary = max(tame_size, *map(_beginning, layers))
    limit = min(_RUNAWAY * ordinary, ABSURD) if tame_size else ABSURD
    if _size(values) > limit:
        room = _SHOWN_IN_DECADES if logarithmic else _SHOWN
        values = np.clip(values, -room * ordinary, room * ordinary)
    return float(values.min()), float(values.max())


def _drawable(layer: list[float], logarithmic: bool) -> Array:
    values = np.array(layer, dtype=float)
    values = values[np.isfinite(values)]
    return values[values > 0] if logarithmic else values


def _size(values: Array) -> float:
    return float(np.abs(values).max())


def _beginning(values: Array) -> float:
    """The size of a curve's first value, taken as at least 1, since growth from next to nothing is no divergence."""
    first = abs(float(values[0]))
    return max(first, 1.0) if first < ABSURD else 1.0
