"""A path with no more points than are worth drawing."""

import math

import numpy as np

from report_builder.kinds.shared.runs.path import Path
from report_builder.mathematics.field import Array

# More than a figure the width of a page can resolve.
PATH_POINTS = 1500


def thinned(times: Array, values: Array, most: int = PATH_POINTS) -> Path:
    """At most about `most` points. Each stretch keeps its extremes, so that an oscillation is not aliased away."""
    if len(times) <= most:
        return Path(times=times.tolist(), values=values.tolist())
    even = np.linspace(0, len(times) - 1, most).round().astype(int)
    # With its first step kept, a path that has lost points is never evenly spaced, which is how it is known.
    kept = np.union1d(_positions_of_extremes(values, most), np.append(even, 1))
    return Path(times=times[kept].tolist(), values=values[:, kept].tolist())


def _positions_of_extremes(values: Array, most: int) -> np.ndarray:
    """Where each variable is lowest and highest in each stretch. The stretches are as short as `most` allows."""
    variables, count = values.shape
    width = math.ceil(2 * variables * count / most)
    padding = -count % width
    padded = np.pad(values, ((0, 0), (0, padding)), mode="edge")
    stretches = padded.reshape(variables, -1, width)
    offsets = width * np.arange(stretches.shape[1])
    within = np.array([stretches.argmin(axis=2), stretches.argmax(axis=2)])
    return np.minimum(offsets + within, count - 1)
