"""The solution of x' = Ax by the matrix exponential, which keeps its digits however far it has decayed."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A step is this share of the fastest time scale, and then so many terms of the series reach the rounding error.
_STEP = 0.5
_TERMS = 20
_MOST_STEPS = 5000
# The ordinary solver has digits to spare until a mode has shrunk by this factor.
_FADED = 1e-4
# A mode that grows by less than this share over the span is steady, but for rounding.
_STEADY = 1e-6
# The error, as a share of what is left of a disturbance as large as the solution; and the least that is ever left.
_NOISE = 1e-12
_LEAST_LEFT = 1e-88


@dataclass(frozen=True, eq=False, kw_only=True)
class _Decay(Trajectory):
    # The matrix exponential at each knot.
    flows: Array

    @cached_property
    def noise(self) -> Array:
        """A start on a fast mode has a rounding error on the slow one, so the error need not fade with the state."""
        steps = np.clip(np.searchsorted(self.knots, self.fine.times), 1, len(self.knots) - 1)
        left = np.abs(self.flows) @ self.scale
        largest = np.maximum.accumulate(np.abs(self.fine.states), axis=1)
        return _NOISE * np.clip(np.maximum(left[steps - 1], left[steps]).T, _LEAST_LEFT * largest, largest)


def fades(model: Model, span: Interval) -> bool:
    """Whether the model is such a system, with a mode that all but dies out within the span and none that grows."""
    # For a single variable, the ordinary solver's error is relative already.
    if len(model.variables) == 1 or model.jumps:
        return False
    # A forcing term may be switched off by a parameter.
    rates = [with_values(rate.expanded(), dict(model.parameters)) for rate in model.rates]
    if any(model.time in rate.names() or not _is_linear(rate, model) for rate in rates):
        return False
    matrix = _matrix(model)
    if not np.isfinite(matrix).all() or np.any(Field(model)(span[0], np.zeros(len(matrix)))):
        return False
    growth = np.linalg.eigvals(matrix).real * (span[1] - span[0])
    return bool(growth.min() < math.log(_FADED) and growth.max() < _STEADY and _steps(matrix, span) <= _MOST_STEPS)


def followed_closely(run: Trajectory) -> Trajectory:
    """For a model that `fades`."""
    matrix = _matrix(run.field.model)
    count = _steps(matrix, (run.start_time, run.end_time))
    knots = np.linspace(run.start_time, run.end_time, count + 1)
    step = run.duration / count
    terms = np.array([np.linalg.matrix_power(matrix * step, power) / math.factorial(power) for power in range(_TERMS)])
    one_step = terms[::-1].sum(axis=0)
    flows = [np.eye(len(matrix))]
    for _ in range(count):
        flows.append(one_step @ flows[-1])
    # By power, variable and knot.
    coefficients = terms @ (np.array(flows) @ run.start).T

    def dense(times: Array) -> Array:
        before = np.clip(np.searchsorted(knots, times, side="right") - 1, 0, count)
        share = (times - knots[before]) / step
        return np.asarray(np.polynomial.polynomial.polyval(share, coefficients[:, :, before], tensor=False))

    given = {name: getattr(run, name) for name in ("field", "start", "edges", "stiff", "end_time")}
    return _Decay(**given, knots=knots, dense=dense, flows=np.array(flows))


def _is_linear(node: Node, model: Model) -> bool:
    """But for a constant term."""
    changing = [part for part in node.args if set(part.names()) & set(model.variables)]
    is_multiple = (node.op == "mul" and len(changing) == 1) or (node.op == "div" and changing == [node.args[0]])
    if changing and not is_multiple and node.op not in ("add", "neg"):
        return False
    return all(_is_linear(part, model) for part in changing)


def _matrix(model: Model) -> Array:
    return Field(model).grid(0.0, *np.eye(len(model.variables)))


def _steps(matrix: Array, span: Interval) -> int:
    """Unlike a norm, this measure of the matrix does not depend on the units of the variables."""
    fastest = np.abs(np.linalg.eigvals(np.abs(matrix))).max()
    return math.ceil(fastest * (span[1] - span[0]) / _STEP)
