"""Second opinions on what a list of equilibria says of itself: its exact values, its scope and its periods."""

import math
from fractions import Fraction

from report_builder.core.records import Interval, Region
from report_builder.evidence.probe import Probe, generic_states, probe_of
from report_builder.mathematics.precise import mp
from report_builder.mathematics.stability.findings import Equilibria, Equilibrium, Periodic
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# Two ways to one number, each rounded to a double a few times, agree to this share of it.
_SAME_SHARE = 1e-12
# A fraction with no longer a numerator or denominator than this is short enough that it must be given.
_SHORT_TERM = 1000
# What is left of a rate, as a share of it, when a period good to 120 digits is added to a variable.
_PERIOD_SHARE = 1e-80
_WAVES = ("sin", "cos", "tan")


def has_exact_values(model: Model, point: Equilibrium) -> bool:
    """Whether the formulas give the coordinates. A point whose coordinates are short fractions must have them."""
    if not point.formulas:
        return not _is_short_fraction(Probe(model), point.values)
    if len(point.formulas) != len(point.values):
        return False
    exact = probe_of(point.formulas, model)(point.values)
    return all(math.isclose(x, value, rel_tol=_SAME_SHARE) for x, value in zip(exact, point.values, strict=True))


def _is_short_fraction(probe: Probe, values: list[float]) -> bool:
    fractions = [Fraction(value).limit_denominator(_SHORT_TERM) for value in values]
    pairs = zip(fractions, values, strict=True)
    if not all(float(fraction) == value and abs(fraction.numerator) <= _SHORT_TERM for fraction, value in pairs):
        return False
    with mp.extradps(mp.dps):
        return probe.vanishes_at([mp.mpf(fraction.numerator) / fraction.denominator for fraction in fractions])


def has_scope(model: Model, found: Equilibria, region: Region, allowed: dict[str, list[Interval]]) -> bool:
    """Whether the points are where they were sought, and a search is never passed off as a proof.

    `allowed` has, for each variable, the intervals that a search may have covered.
    """
    covered = found.searched or region
    states = [tuple(point.state) for point in found.points]
    if any(state != model.variables for state in states) or not all(_is_in(p, covered) for p in found.points):
        return False
    if found.searched:
        return not found.complete and all(found.searched.get(name) in allowed[name] for name in allowed)
    # Whether a curve in space passes through a region is not decided, and is the one gap in an algebraic proof.
    is_left_open = bool(region) and len(model.variables) > 2 and any(not part.straight for part in found.continua)
    return found.complete or is_left_open


def _is_in(point: Equilibrium, region: Region) -> bool:
    for variable, (low, high) in region.items():
        if not low - _SAME_SHARE * abs(low) <= point.state[variable] <= high + _SAME_SHARE * abs(high):
            return False
    return True


def repeats_as_said(model: Model, found: Equilibria) -> bool:
    """Whether the rates have the periods given, and the members within the search are the points that it found."""
    periodic = found.periodic
    if periodic is None:
        return not _plainly_repeats(model, found)
    if not (found.searched and periodic.cell and all(_has_period(model, *pair) for pair in periodic.periods.items())):
        return False
    lengths = periodic.lengths
    if not all(0 <= point.state[name] < lengths[name] for point in periodic.cell for name in lengths):
        return False
    members = periodic.members_in(found.searched)
    return len(members) == len(found.points) and all(_is_member(point, periodic) for point in found.points)


def _plainly_repeats(model: Model, found: Equilibria) -> bool:
    """Whether some variable occurs only as the whole argument of a sine or the like, and was searched for a turn."""
    if found.continua or not found.points or not found.searched:
        return False
    nodes = [node for rate in model.rates for node in rate.expanded().walk()]
    waves = [node.args[0] for node in nodes if node.op == "call" and node.text in _WAVES]
    for variable, (low, high) in found.searched.items():
        alone = Node("name", text=variable)
        if 0 < waves.count(alone) == nodes.count(alone) and low <= 0 and math.tau <= high:
            return True
    return False


def _has_period(model: Model, variable: str, period: Node) -> bool:
    probe = Probe(model)
    index = model.variables.index(variable)
    for state in generic_states(len(model.variables)):
        (length, *_) = probe_of([period], model)(state)
        pairs = zip(probe(state), probe(state, index, length), strict=True)
        if any(abs(here - there) > _PERIOD_SHARE * (1 + abs(here)) for here, there in pairs):
            return False
    return True


def _is_member(point: Equilibrium, periodic: Periodic) -> bool:
    size = max(*periodic.lengths.values(), *map(abs, point.values))
    for member in periodic.members_beside(point.state):
        if math.dist(member.values, point.values) <= _SAME_SHARE * size:
            return member.stability == point.stability
    return False
