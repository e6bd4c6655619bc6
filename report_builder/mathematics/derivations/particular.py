"""A closed form at given values: the branch through a start, confirmed against numerical integration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import sympy as sp

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.first_order import solve_scalar
from report_builder.mathematics.derivations.linear_system import solve_plane
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# A formula is compared with the solution at each half per cent of the span.
_SAMPLES = 201
# Any branch agrees at the start, and may at the next sample by chance; a third shows that it follows.
_FEWEST_AGREEING = 3
# Near a zero of the solution, errors are measured against this share of its largest size.
_SIZE_FLOOR = 1e-3
# Once a formula has a numerator or denominator above this, its fractions are printed as decimals...
_LONGEST_WHOLE_NUMBER = 10**6
# ...of this many digits, two more than a report promises...
_PRINTED_DIGITS = 8
# ...except those with a denominator up to this, such as exponents.
_PLAIN_DENOMINATOR = 100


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


def through(
    solution: Solution, model: Model, start: State, reference: Trajectory, tolerance: float = AGREEMENT
) -> Particular | None:
    """The branch that follows `reference` longest, if any leaves the start with it."""
    times = np.linspace(reference.start_time, reference.end_time, _SAMPLES)
    expected = reference.at(times)
    initial = dict(zip(solution.initial, start.values(), strict=False))
    best = None
    for branch, formulas in enumerate(solution.formulas):
        at = on_arrays(formulas, [model.time], model.values | initial)
        errors = _relative_errors(at(times), expected)
        if reference.ending != "complete":
            # The last sample is at the singularity itself.
            errors[-1] = errors[-2]
        agreeing = _agreeing_samples(errors, tolerance)
        if agreeing < _FEWEST_AGREEING:
            continue
        until = times[agreeing - 1]
        if best and until <= best.holds_until:
            continue
        if agreeing < _SAMPLES and reference.resting_from:
            until = reference.resting_from
        best = Particular(branch, at, float(until))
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


def beyond_decimals(typed: Node, value: float) -> Node | None:
    """A typed constant in its simplest form, or None if it is a decimal, which `value` gives as well."""
    unsigned = typed.args[0] if typed.op == "neg" else typed
    if unsigned.op == "number":
        return None

    def simplest() -> Node | None:
        exact = to_sympy(typed, {})
        return None if exact == to_sympy(number(value), {}) else Tidy()(exact)

    return bounded(simplest)


def in_numbers(formula: Node, model: Model, initial: Mapping[str, Node]) -> Node:
    """The formula with every value put in and the arithmetic done."""
    system = Algebra(model, symbolic=False)

    def simplify() -> Node:
        expr = to_sympy(formula.replace(initial), system.names)
        expr = min(expr, sp.expand_mul(expr), key=sp.count_ops)
        return Tidy([], [system.time], decimals=True)(_with_short_numbers(expr))

    return bounded(simplify) or formula.replace({**initial, **dict(model.parameters)})


def _with_short_numbers(expr: Expr) -> Expr:
    fractions = expr.atoms(sp.Rational)
    if all(max(abs(fraction.p), fraction.q) <= _LONGEST_WHOLE_NUMBER for fraction in fractions):
        return expr
    decimals = {}
    for fraction in fractions:
        if fraction.q > _PLAIN_DENOMINATOR:
            decimals[fraction] = sp.Float(f"{float(fraction):.{_PRINTED_DIGITS}g}")
    return expr.xreplace(decimals)
