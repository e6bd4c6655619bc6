"""A closed form at given values: the branch through a start, confirmed against numerical integration."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp

from report_builder.core.records import State
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.first_order import solve_scalar
from report_builder.mathematics.derivations.linear_system import solve_plane
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


def derive(model: Model, start_time: float) -> Solution:
    if len(model.variables) > 2:
        return Solution(method="none")
    return (solve_scalar if len(model.variables) == 1 else solve_plane)(model, start_time)


@dataclass(frozen=True)
class Particular:
    """`holds_until` is where the formula and the solution part, as when a tank has run dry."""

    branch: int
    at: Callable[[Array], Array]
    holds_until: float


def through(
    solution: Solution, model: Model, start: State, reference: Trajectory, tolerance: float = 1e-6
) -> Particular | None:
    """The branch that follows `reference` longest, if any leaves the start with it."""
    times = np.linspace(reference.start_time, reference.end_time, 201)
    expected = reference.at(times)
    scale = np.abs(expected) + 1e-3 * np.abs(expected[:, :-1]).max(axis=1, keepdims=True) + 1e-300
    best = None
    for branch, formulas in enumerate(solution.formulas):
        at = on_arrays(formulas, [model.time], model.values | dict(zip(solution.initial, start.values(), strict=False)))
        values = at(times)
        errors = (np.abs(values - expected) / scale).max(axis=0)
        if reference.ending != "complete":
            errors[-1] = errors[-2]
        # Where the formula overflows on its way to a finite value it is neither confirmed nor refuted.
        wrong = np.flatnonzero(errors > tolerance)
        good = wrong[0] if len(wrong) else len(times)
        if np.isfinite(errors[:2]).all() and good > 2 and (best is None or times[good - 1] > best.holds_until):
            until = reference.resting_from if good < len(times) and reference.resting_from else times[good - 1]
            best = Particular(branch, at, float(until))
    return best


def in_numbers(formula: Node, model: Model, initial: State) -> Node:
    """The formula with every value put in and the arithmetic done."""
    system = Algebra(model, symbolic=False)
    values = {key: number(value) for key, value in initial.items()}

    def simplify() -> Node:
        expr = to_sympy(formula.replace(values), system.names)
        expr = min((expr, sp.expand_mul(expr)), key=sp.count_ops)
        if any(max(abs(r.p), r.q) > 10**6 for r in expr.atoms(sp.Rational)):
            expr = expr.xreplace({r: sp.Float(f"{float(r):.8g}") for r in expr.atoms(sp.Rational) if r.q > 100})
        return Tidy([], [system.time], decimals=True)(expr)

    return bounded(simplify) or formula.replace(values | dict(model.parameters))
