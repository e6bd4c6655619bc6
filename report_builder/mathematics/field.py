"""A model as functions of floats and of arrays."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Array = NDArray[np.float64]


def on_arrays(nodes: Sequence[Node], names: Sequence[str], fixed: dict[str, float]) -> Callable[..., Array]:
    """A function of arrays for `names`. It returns one row for each node, with NaN where that is undefined."""
    constants = {key: np.float64(value) for key, value in fixed.items() if key not in names}
    function = compiled(tuple(nodes), (*names, *constants), "numpy")

    def evaluate(*arrays: Any) -> Array:
        shape = np.broadcast_shapes(*map(np.shape, arrays))
        with np.errstate(all="ignore"):
            try:
                rows = function(*(np.asarray(array, dtype=float) for array in arrays), *constants.values())
            except ArithmeticError:
                rows = [math.nan] * len(nodes)
            return np.array([np.broadcast_to(np.real_if_close(row), shape) for row in rows], dtype=float)

    return evaluate


class Field:
    def __init__(self, model: Model) -> None:
        self.model, self.size = model, len(model.variables)
        self._names = (model.time, *model.variables)
        self._rates = compiled(model.rates, (*self._names, *model.values))
        self._values = tuple(model.values.values())

    def __call__(self, time: float, state: Any) -> list[float]:
        try:
            return self._rates(float(time), *(state.tolist() if type(state) is np.ndarray else state), *self._values)
        except (ArithmeticError, ValueError):
            # Arrays carry on through an overflow, so that 1/(1 + exp(1000)) is 0.
            # And a value that has decayed past the solver's tolerance may dip below zero, where it has no root.
            return self.grid(time, *(0.0 if -1e-35 < x < 0 else x for x in state)).tolist()

    @cached_property
    def grid(self) -> Callable[..., Array]:
        return on_arrays(self.model.rates, self._names, self.model.values)

    def jacobian(self, state: Any, time: float = 0.0, scale: Any = None) -> Array:
        """By central differences, which makes it independent of the algebra."""
        state = np.asarray(state, dtype=float)
        if scale is None:
            scale = np.where(state != 0, np.abs(state), np.abs(state).max() or 1.0)
        steps = np.diag(1e-6 * np.broadcast_to(scale, state.shape))
        with np.errstate(all="ignore"):
            columns = [np.subtract(self(time, state + h), self(time, state - h)) / (2 * h.max()) for h in steps]
        return np.array(columns).T

    @cached_property
    def proportional(self) -> NDArray[np.bool_]:
        """Which variables have a rate that vanishes with them, so that they keep their sign however small."""
        probes = 0.37 + 0.11 * np.arange(self.size)
        return np.array(
            [
                all(
                    self(time, np.where(np.arange(self.size) == index, 0, probes * size))[index] == 0
                    for time, size in ((0.61, 1), (47.3, 913))
                )
                for index in range(self.size)
            ]
        )
