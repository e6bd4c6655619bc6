"""A model as functions of floats and of arrays."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import ZERO, Node, name
from report_builder.model.system import Model

Array = NDArray[np.float64]
# The right side of a system, as SciPy's integrators call it: with the time and the state.
Rates = Callable[[float, Array], ArrayLike]

# A value that has decayed past the solver's tolerance may dip this far below zero, where it has no square root.
_DIP = 1e-35
# One that runs out in finite time is followed with an absolute tolerance, and so overshoots by more.
_DIP_IF_EXHAUSTIBLE = 1e-7
# Two small values of a variable. From the first to the second a smooth rate's change shrinks 1e6 times, and that of
# a square root only 1e3 times.
_SMALL_VALUES = (1e-6, 1e-12)
_SLOW_SHRINKING = 1e-5
# Near the cube root of the machine precision, where a central difference's truncation and rounding errors balance.
_DIFFERENCE_STEP = 1e-6
# The sizes of the state at which to try a rate: one small and one large, so that no zero is chance.
_PROBE_SIZES = (1, 913)
_ZERO_AT_ZERO = ("sin", "tan", "asin", "atan", "sinh", "tanh", "sqrt", "abs")
# Every integration makes a field of its own, and asks the same questions of it.
_MODELS_KEPT = 32


def on_arrays(nodes: Sequence[Node], names: Sequence[str], fixed: dict[str, float]) -> Callable[..., Array]:
    """A function of arrays for `names`. It returns one row for each node, with NaN where that is undefined."""
    constants = {key: np.float64(value) for key, value in fixed.items() if key not in names}
    function = compiled(tuple(nodes), (*names, *constants), "numpy")

    def evaluate(*arguments: ArrayLike) -> Array:
        arrays = [np.asarray(argument, dtype=float) for argument in arguments]
        shapes = {array.shape for array in arrays}
        shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        with np.errstate(all="ignore"):
            try:
                rows = function(*arrays, *constants.values())
            except ArithmeticError:
                rows = [math.nan] * len(nodes)
            # A constant expression gives one number, whatever the shape of the arguments.
            values = np.empty((len(rows), *shape))
            for index, row in enumerate(rows):
                values[index] = np.real(row)
            return values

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
            dips = np.where(self.exhaustible, _DIP_IF_EXHAUSTIBLE, _DIP)
            lifted = [0.0 if -dip < value < 0 else value for value, dip in zip(floats, dips, strict=True)]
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
        return self.jacobians(point[None], [time], scale)[0]

    def jacobians(self, states: Array, times: ArrayLike, scales: ArrayLike) -> Array:
        """One for each row of `states`."""
        steps = _DIFFERENCE_STEP * np.broadcast_to(scales, states.shape)
        shifts = np.where(np.eye(self.size, dtype=bool), steps[:, None], 0.0)

        def rates_at(moved: Array) -> Array:
            pairs = zip(np.asarray(times).tolist(), moved.tolist(), strict=True)
            return np.array([[self(time, state) for state in beside] for time, beside in pairs])

        with np.errstate(all="ignore"):
            changes = rates_at(states[:, None] + shifts) - rates_at(states[:, None] - shifts)
            return changes.transpose(0, 2, 1) / (2 * steps[:, None])

    @property
    def generic_state(self) -> Array:
        """A state that is special to no model: its values are positive, unequal and not round."""
        return 0.37 + 0.11 * np.arange(self.size, dtype=np.float64)

    @cached_property
    def proportional(self) -> NDArray[np.bool_]:
        """Which variables have a rate that vanishes with them, so that they keep their sign however small."""
        return np.array(_vanishing(self.model)) & ~self.exhaustible

    @cached_property
    def exhaustible(self) -> NDArray[np.bool_]:
        """Which variables of a system can run out in finite time while the rest go on, like one of several tanks."""
        return np.array(_exhaustible(self.model))

    def can_run_out(self, index: int) -> bool:
        """Its rate falls like a root of it, does not push it past zero, and has no value there."""
        states = np.outer(self.generic_state, np.ones(4))
        states[index] = [-_SMALL_VALUES[0], 0, *_SMALL_VALUES]
        below, at_zero, small, smaller = self.grid(self.generic_state[0], *states)[index]
        return bool(np.isnan(below) and at_zero >= 0 and at_zero - smaller > _SLOW_SHRINKING * abs(at_zero - small))

    def _vanishes(self, node: Node, index: int) -> bool:
        """Whether `node` is zero wherever one variable is. Time is not sampled, since a pulse could come at any."""
        if self.model.time not in node.names():
            return self._vanishes_at_probes(node, index)
        parts = (self._vanishes(part, index) for part in _deciding_parts(node))
        if node.op == "mul":
            return any(parts)
        return bool(_deciding_parts(node)) and all(parts)

    def _vanishes_at_probes(self, node: Node, index: int) -> bool:
        states = np.outer(self.generic_state, _PROBE_SIZES)
        states[index] = 0
        return not np.any(on_arrays([node], self.model.variables, self.model.values)(*states))


@lru_cache(maxsize=_MODELS_KEPT)
def _vanishing(model: Model) -> tuple[bool, ...]:
    field = Field(model)
    return tuple(field._vanishes(rate.expanded(), index) for index, rate in enumerate(model.rates))


@lru_cache(maxsize=_MODELS_KEPT)
def _exhaustible(model: Model) -> tuple[bool, ...]:
    field = Field(model)
    return tuple(field.size > 1 and field.can_run_out(index) for index in range(field.size))


def stopping_at_zero(model: Model) -> Model:
    """The model with rates that keep their value below zero, for each variable that can run out like a tank.

    A solver that overshoots the moment of running out then stays there.
    """
    field = Field(model)
    emptying = [variable for index, variable in enumerate(model.variables) if field.can_run_out(index)]
    floored = {variable: Node("call", (name(variable), ZERO), "max") for variable in emptying}
    return replace(model, rates=tuple(rate.expanded().replace(floored) for rate in model.rates)) if floored else model


def _deciding_parts(node: Node) -> tuple[Node, ...]:
    """The parts whose being zero makes `node` zero: any one for a product, and otherwise all."""
    if node.op in ("add", "mul", "neg") or (node.op == "call" and node.text in _ZERO_AT_ZERO):
        return node.args
    if node.op in ("div", "pow"):
        return node.args[:1]
    if node.op == "cases":
        return (*node.args[1::2], node.args[-1])
    return ()
