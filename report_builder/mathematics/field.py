"""A model as functions of floats and of arrays."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Array = NDArray[np.float64]
# The right side of a system, as SciPy's integrators call it: with the time and the state.
Rates = Callable[[float, Array], ArrayLike]

# A value that has decayed past the solver's tolerance may dip this far below zero, where it has no square root.
_DIP = 1e-35
# Near the cube root of the machine precision, where a central difference's truncation and rounding errors balance.
_DIFFERENCE_STEP = 1e-6
# A time and a size at which to try a rate: one small and one large, and neither round, so that no zero is chance.
_PROBES = ((0.61, 1), (47.3, 913))


def on_arrays(nodes: Sequence[Node], names: Sequence[str], fixed: dict[str, float]) -> Callable[..., Array]:
    """A function of arrays for `names`. It returns one row for each node, with NaN where that is undefined."""
    constants = {key: np.float64(value) for key, value in fixed.items() if key not in names}
    function = compiled(tuple(nodes), (*names, *constants), "numpy")

    def evaluate(*arguments: ArrayLike) -> Array:
        arrays = [np.asarray(argument, dtype=float) for argument in arguments]
        shape = np.broadcast_shapes(*map(np.shape, arrays))
        with np.errstate(all="ignore"):
            try:
                rows = function(*arrays, *constants.values())
            except ArithmeticError:
                rows = [math.nan] * len(nodes)
            # A constant expression gives one number, whatever the shape of the arguments.
            full_rows = [np.broadcast_to(np.real_if_close(row), shape) for row in rows]
            return np.array(full_rows, dtype=float)

    return evaluate


class Field:
    """The rates of a model. Call it with one state, which is fast, or call `grid` with an array for each variable."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.size = len(model.variables)
        self._names = (model.time, *model.variables)
        self._rates = compiled(model.rates, (*self._names, *model.values))
        self._values = tuple(model.values.values())

    def __call__(self, time: float, state: Sequence[float] | Array) -> list[float]:
        # Python's floats are faster than NumPy's, and raise an error where those would only warn.
        floats = state.tolist() if type(state) is np.ndarray else state
        try:
            return self._rates(float(time), *floats, *self._values)
        except (ArithmeticError, ValueError):
            # Arrays carry on through an overflow, so that 1/(1 + exp(1000)) is 0.
            lifted = [0.0 if -_DIP < value < 0 else value for value in floats]
            return self.grid(time, *lifted).tolist()

    @cached_property
    def grid(self) -> Callable[..., Array]:
        return on_arrays(self.model.rates, self._names, self.model.values)

    def jacobian(self, state: ArrayLike, time: float = 0.0, scale: ArrayLike | None = None) -> Array:
        """By central differences, which makes it independent of the algebra."""
        point = np.asarray(state, dtype=float)
        if scale is None:
            largest = np.abs(point).max() or 1.0
            scale = np.where(point != 0, np.abs(point), largest)
        shifts = np.diag(_DIFFERENCE_STEP * np.broadcast_to(scale, point.shape))
        columns = []
        with np.errstate(all="ignore"):
            for shift in shifts:
                change = np.subtract(self(time, point + shift), self(time, point - shift))
                columns.append(change / (2 * shift.max()))
        return np.array(columns).T

    @property
    def generic_state(self) -> Array:
        """A state that is special to no model: its values are positive, unequal and not round."""
        return 0.37 + 0.11 * np.arange(self.size, dtype=np.float64)

    @cached_property
    def proportional(self) -> NDArray[np.bool_]:
        """Which variables have a rate that vanishes with them, so that they keep their sign however small."""
        return np.array([self._vanishes_with_itself(index) for index in range(self.size)])

    def _vanishes_with_itself(self, index: int) -> bool:
        for time, size in _PROBES:
            state = size * self.generic_state
            state[index] = 0
            if self(time, state)[index] != 0:
                return False
        return True
