"""All the equilibria of an autonomous model, classified."""

from functools import lru_cache

import sympy as sp

from report_builder.core.records import Interval, Region
from report_builder.mathematics.precise import CANCELLED, Real, mp
from report_builder.mathematics.roots.findings import WHOLE_LINE
from report_builder.mathematics.roots.interval_scan import Scan, TooManyZeros
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.stability.classification import classify, flow_around
from report_builder.mathematics.stability.continua import describe_continuum
from report_builder.mathematics.stability.findings import Equilibria
from report_builder.mathematics.stability.periodic import periodic_equilibria
from report_builder.mathematics.symbolic.algebra import Algebra, exact
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.system import Model


def find_equilibria(model: Model, region: Region | None = None) -> Equilibria:
    hashable_region = tuple((region or {}).items())
    return _find(model, hashable_region)


@lru_cache(maxsize=64)
def _find(model: Model, region: tuple[tuple[str, Interval], ...]) -> Equilibria:
    system = exact(model)
    box = {system.names[variable]: bounds for variable, bounds in region}
    zeros = real_zeros(system.rates, system.variables, box, system.divisors)
    covered = zeros.searched or box
    bounds = covered.get(system.variables[0], WHOLE_LINE)
    points = [classify(system, zero) for zero in zeros.points]
    return Equilibria(
        points=points,
        continua=[describe_continuum(system, family) for family in zeros.families],
        complete=zeros.complete,
        searched={symbol.name: interval for symbol, interval in zeros.searched.items()},
        breaks=_breaks(system, bounds) if len(model.variables) == 1 else [],
        periodic=periodic_equilibria(system, zeros, points),
    )


def _breaks(system: Algebra, bounds: Interval) -> list[float]:
    """Where the rate of one variable is undefined, or jumps across zero."""
    (rate,) = system.rates
    (x,) = system.variables
    if rate.is_rational_function(x) and not rate.has(Switch, Floor):
        found = _poles(system, bounds)
    else:
        found = _scanned_breaks(system, bounds)
    # A floor is taken to jump a cancelled amount early, which shows only at zero.
    return sorted({float(mp.chop(point, 2 * CANCELLED)) for point in found})


def _poles(system: Algebra, bounds: Interval) -> list[Real]:
    (rate,) = system.rates
    (x,) = system.variables
    divisors = (sp.denom(sp.together(rate)).as_content_primitive()[1], *system.divisors)
    return [pole for divisor in divisors for pole in _zeros_of(divisor, x, bounds)]


@lru_cache(maxsize=64)
def _zeros_of(divisor: Expr, x: Expr, bounds: Interval) -> list[Real]:
    """A divisor seldom changes with the parameter that is being varied."""
    return [zero.at[x] for zero in real_zeros([divisor], [x], {x: bounds}, []).points]


def _scanned_breaks(system: Algebra, bounds: Interval) -> list[Real]:
    (rate,) = system.rates
    (x,) = system.variables
    try:
        scan = Scan(rate, x, bounds)
        candidates = [*scan.corners(), *scan.holes(), *scan.sign_changes()]
    except TooManyZeros:
        return []

    def is_break(point: Real) -> bool:
        value = scan.at(point)
        if value == 0:
            return False
        below, above = flow_around(rate, x, {x: point})
        if value is None:
            # Amid a stretch where the rate is undefined, no one point is of note.
            return bool(below or above)
        return below != above

    return [point for point in candidates if is_break(point)]
