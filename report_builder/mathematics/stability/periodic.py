"""The equilibria of rates that are periodic in some variables: those of one period stand for all."""

from functools import reduce

import sympy as sp

from report_builder.core.errors import InputError
from report_builder.mathematics import precise
from report_builder.mathematics.precise import PERIODIC
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.zero_sets import Zero, Zeros
from report_builder.mathematics.stability.classification import classify
from report_builder.mathematics.stability.findings import Equilibrium, Periodic
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr

# A period with a longer numerator or denominator would tell a reader nothing.
_LARGEST_TERM = 1000


def periodic_equilibria(system: Algebra, zeros: Zeros, points: list[Equilibrium]) -> Periodic | None:
    """`points` are the `zeros`, classified. None unless there are isolated equilibria that repeat."""
    if zeros.families or not zeros.searched:
        return None
    periods = {variable: period for variable in system.variables if (period := period_of(system, variable))}
    if not periods:
        return None
    cell = _cell(system, periods, zeros, points)
    if not cell:
        return None
    return Periodic(periods={variable.name: system.tidy(period) for variable, period in periods.items()}, cell=cell)


def period_of(system: Algebra, variable: Expr) -> Expr | None:
    """If the variable occurs only in sines and the like, at frequencies that have a common period."""
    parts = sp.Tuple(*system.rates, *system.divisors)
    waves = [wave for wave in parts.atoms(*PERIODIC) if wave.has(variable)]
    if not waves or parts.xreplace({wave: sp.Dummy() for wave in waves}).has(variable):
        return None
    frequencies = [wave.args[0].diff(variable) for wave in waves]
    if not all(frequency.is_number and frequency for frequency in frequencies):
        return None

    for unit in (sp.pi, sp.S.One):
        shares = [abs(2 * sp.pi / frequency / unit) for frequency in frequencies]
        if all(share.is_Rational for share in shares):
            share = reduce(sp.lcm, shares)
            return _halved(parts, variable, share * unit) if max(share.p, share.q) <= _LARGEST_TERM else None
    return None


def _halved(parts: Expr, variable: Expr, period: Expr) -> Expr:
    """Half of the period where that is one too, as it is for a tangent or the square of a sine."""
    moved = parts.xreplace({variable: variable + period / 2})
    return period / 2 if moved == parts else period


def _cell(system: Algebra, periods: dict[Expr, Expr], zeros: Zeros, points: list[Equilibrium]) -> list[Equilibrium]:
    def is_in_cell(zero: Zero) -> bool:
        return all(_is_in_first_period(zero, variable, period) for variable, period in periods.items())

    one_period = {variable: (0.0, float(period)) for variable, period in periods.items()}
    searched = zeros.searched
    if all(searched[key][0] <= low and high <= searched[key][1] for key, (low, high) in one_period.items()):
        return [point for zero, point in zip(zeros.points, points, strict=True) if is_in_cell(zero)]
    try:
        found = real_zeros(system.rates, system.variables, searched | one_period, system.divisors)
    except InputError:  # a whole period holds too many to list, though the region did not
        return []
    if found.families:
        return []
    return [classify(system, zero) for zero in found.points if is_in_cell(zero)]


def _is_in_first_period(zero: Zero, variable: Expr, period: Expr) -> bool:
    value = zero.at[variable]
    return bool(value >= 0 and precise.total([precise.value(period, {}), -value]) > 0)
