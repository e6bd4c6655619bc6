"""Second searches for the equilibria that have an eigenvalue on the imaginary axis."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import sympy as sp

from report_builder.core.records import Interval
from report_builder.evidence.branches import Sweep
from report_builder.evidence.neighbourhood import descend, size_of, without_traces
from report_builder.mathematics import precise
from report_builder.mathematics.bifurcations.findings import Scope
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.system import Model

# This share of the range from a critical value, equilibria are far enough apart for doubles.
_BESIDE_SHARE = 1e-5
# On the way from there to a critical value, the smallest real part falls below this share of itself.
_FALL_SHARE = 0.1
_SAME_SHARE = 1e-7

# Shares of the usual budget. Beyond a few variables the elimination would only use it up.
_EFFORT = 0.25
_MOST_VARIABLES = 3
# Enough for the terms of an equation to cancel to the 60 digits at which a sum counts as zero.
_ROOT_DIGITS = 90


class Critical(NamedTuple):
    value: float
    state: Array
    # Whether an eigenvalue is known to be zero.
    is_singular: bool


def critical_at(sweep: Sweep, value: float, width: float, scope: Scope) -> Iterator[Critical]:
    """Those at one value, reached from the equilibria on both sides of it."""
    probe = sweep.probe(value)
    seen: list[Array] = []
    for beside, root in sweep.roots([value + side * _BESIDE_SHARE * width for side in (-1, 1)], scope):
        size = size_of(sweep, root)
        start = without_traces(root, size)
        if any(np.abs(start - other).max() <= _SAME_SHARE * size for other in seen):
            continue
        seen.append(start)
        state, _ = descend(probe, start, size)
        before = _least_growth(sweep.probe(beside).jacobian(start.tolist()))
        if _least_growth(probe.jacobian(state.tolist())) < _FALL_SHARE * before:
            yield Critical(value, state, is_singular=False)


def _least_growth(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix).real).min()) if np.isfinite(matrix).all() else np.nan


def all_critical(model: Model, parameter: str, interval: Interval, skipped: list[float]) -> list[Critical] | None:
    """Every real one in `interval` for rational rates, with those whose eigenvalues merely sum to zero in a pair.

    The `skipped` values are left out if there are infinitely many otherwise. None if the algebra does not succeed.
    """
    system = Algebra(model, symbolic=False, free=parameter)
    unknowns = [*system.variables, system.names[parameter]]
    parts = [*system.rates, *system.divisors]
    is_rational = all(part.is_rational_function(*unknowns) and not part.has(sp.Function) for part in parts)
    if len(system.variables) > _MOST_VARIABLES or not is_rational:
        return None
    return bounded(lambda: _eliminated(system, unknowns, interval, skipped), _EFFORT)


def _eliminated(
    system: Algebra, unknowns: list[Expr], interval: Interval, skipped: list[float]
) -> list[Critical] | None:
    tops, bottoms = zip(*(sp.fraction(sp.together(rate)) for rate in system.rates), strict=True)
    divisors = [*bottoms, *(sp.numer(sp.together(divisor)) for divisor in system.divisors)]
    if not all(sp.Poly(part, *unknowns).domain in (sp.ZZ, sp.QQ) for part in (*tops, *divisors)):
        return None
    elsewhere = [unknowns[-1] - sp.Rational(repr(value)) for value in skipped]
    low, high = interval
    found = []
    for test, is_singular in _tests(tops, bottoms, system.variables):
        zeros = _real_solutions([*tops, test], unknowns, divisors)
        if zeros is None:
            zeros = _real_solutions([*tops, test], unknowns, [*divisors, *elsewhere])
        if zeros is None:
            return None
        found += [Critical(value, np.array(state), is_singular) for *state, value in zeros if low <= value <= high]
    return found


def _tests(tops: tuple[Expr, ...], bottoms: tuple[Expr, ...], variables: list[Expr]) -> Iterator[tuple[Expr, bool]]:
    """At an equilibrium, the Jacobian is that of the numerators with each row over its denominator."""
    slopes = sp.Matrix(tops).jacobian(variables)
    yield sp.expand(slopes.det(method="laplace")), True
    if len(variables) == 1:
        return
    matrix = sp.diag(*(sp.cancel(sp.lcm(bottoms) / bottom) for bottom in bottoms)) * slopes
    trace = matrix.trace()
    # Two of three eigenvalues sum to zero when the third is the trace.
    pair_sum = sp.expand(trace if len(variables) == 2 else (matrix - trace * sp.eye(3)).det(method="laplace"))
    if pair_sum != 0:
        yield pair_sum, False


def _real_solutions(equations: list[Expr], unknowns: list[Expr], nonzero: list[Expr]) -> list[list[float]] | None:
    """Each unknown is a root of a polynomial of its own, and every choice of such roots is tried."""
    inverse = sp.Dummy()
    factors = dict.fromkeys(factor for part in nonzero for factor, _ in sp.factor_list(part)[1])
    symbols = [inverse, *unknowns]
    basis = sp.groebner([*equations, inverse * sp.Mul(*factors) - 1], *symbols, order="grevlex", domain=sp.QQ)
    if basis.exprs == [1]:
        return []
    if not basis.is_zero_dimensional:
        return None
    choices = product(*(_real_roots(_own_polynomial(basis, unknown)) for unknown in unknowns))
    points = (dict(zip(unknowns, choice, strict=True)) for choice in choices)
    solutions = (at for at in points if precise.all_zero(equations, at))
    return [list(map(float, at.values())) for at in solutions if all(precise.value(part, at) for part in factors)]


def _own_polynomial(basis: Expr, unknown: Expr) -> Expr:
    """The first linear relation between the remainders of the powers of `unknown`."""
    ring = sp.ring(basis.gens, sp.QQ, basis.order)[0]
    divisors = list(map(ring, basis.exprs))
    rows: list[tuple[Expr, Expr]] = []
    power, monomial = ring.one, sp.Poly(1, unknown, domain=sp.QQ)
    while True:
        rest, relation = power, monomial
        for row, row_relation in rows:
            share = rest.get(row.LM, sp.QQ.zero) / row.LC
            rest, relation = rest - row * share, relation - row_relation.mul_ground(share)
        if not rest:
            return relation
        rows.append((rest, relation))
        power, monomial = (power * ring(unknown)).rem(divisors), monomial * unknown


def _real_roots(polynomial: Expr) -> list[Real]:
    roots = []
    for factor, _ in polynomial.factor_list()[1]:
        for (low, high), _ in factor.intervals():
            if factor.degree() == 1:
                low = high = -factor.TC() / factor.LC()
            else:
                low, high = factor.refine_root(low, high, eps=sp.Rational(1, 10**_ROOT_DIGITS), fast=True)
            roots.append(mp.mpf(low.p) / low.q)
    return roots
