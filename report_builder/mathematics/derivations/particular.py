"""A closed form at given values: the branch through a start, confirmed against numerical integration."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.first_order import solve_scalar
from report_builder.mathematics.derivations.linear_system import solve_plane
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A formula is compared with the solution at each half per cent of the span.
_SAMPLES = 201
# Any branch agrees at the start, and may at the next sample by chance; a third shows that it follows.
_FEWEST_AGREEING = 3
# Near a zero of the solution, errors are measured against this share of its largest size.
_SIZE_FLOOR = 1e-3
# A sensitive solution is followed until its own error is the usual share of its largest size: no fault of a formula.
_SENSITIVE_AGREEMENT = 2 * AGREEMENT / _SIZE_FLOOR


def derive(model: Model, start_time: Node) -> Solution:
    if len(model.variables) == 1:
        return solve_scalar(model, start_time)
    if len(model.variables) == 2:
        return solve_plane(model, start_time)
    return Solution(method="none")


@dataclass(frozen=True)
class Particular:
    """`holds_until` is where the formula and the solution part, as when a tank has run dry."""

    branch: int
    at: Callable[[Array], Array]
    holds_until: float


def through(solution: Solution, model: Model, start: State, reference: Trajectory) -> Particular | None:
    """The branch that follows `reference` longest, if any leaves the start with it."""
    arrival = reference.resting_from
    times = np.linspace(reference.start_time, reference.end_time if arrival is None else arrival, _SAMPLES)
    expected = reference.at(times)
    initial = dict(zip(solution.initial, start.values(), strict=False))
    tolerance = _SENSITIVE_AGREEMENT if reference.ending == "sensitive" else AGREEMENT
    best = None
    for branch, formulas in enumerate(solution.formulas):
        at = on_arrays(formulas, [model.time], model.values | initial)
        errors = _relative_errors(at(times), expected)
        if reference.ending != "complete" or arrival is not None:
            # The last sample is at the singularity itself.
            errors[-1] = errors[-2]
        agreeing = _agreeing_samples(errors, tolerance)
        if agreeing < _FEWEST_AGREEING:
            continue
        until = float(times[agreeing - 1])
        if best is None or until > best.holds_until:
            best = Particular(branch, at, until)
    return best


def _relative_errors(values: Array, expected: Array) -> Array:
    """At each time, the largest among the components."""
    sizes = np.abs(expected)
    largest = sizes[:, :-1].max(axis=1, keepdims=True)
    scale = sizes + _SIZE_FLOOR * largest + TINY
    errors: Array = (np.abs(values - expected) / scale).max(axis=0)
    return errors


def _agreeing_samples(errors: Array, tolerance: float) -> int:
    """How many samples come before the first that is wrong."""
    if not np.isfinite(errors[:2]).all():
        return 0
    # Where the formula overflows on its way to a finite value it is neither confirmed nor refuted.
    wrong = np.flatnonzero(errors > tolerance)
    return int(wrong[0]) if len(wrong) else len(errors)
