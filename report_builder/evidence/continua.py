"""Second opinions on a continuum of equilibria: on its equations, its shape and its stability."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.evidence.field_structure import is_linear, is_rational
from report_builder.evidence.probe import Probe, generic_states, probe_of
from report_builder.mathematics.stability.findings import Behaviour, Continuum
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A state that a search gave to a few digits lies on a continuum if it is within this share of it.
_NEAR_SHARE = 1e-4
# A point that meets the equations to 11 digits must be an equilibrium to 9.
_ROOT_SHARE = 1e-9
# A result computed in doubles, or at a point stored in them, is good to this share of the Jacobian or of itself.
_ROUNDING_SHARE = 1e-8
# An eigenvalue above this share of the Jacobian is not a zero that lost half its digits by being repeated.
_CLEAR_SHARE = 1e-6
# The relative step to each side of a threshold or of an interval's end.
_BESIDE = 1e-4
# Where an interval is tested, as shares of its length. None is round, so that no zero is chance.
_SHARES = (0.0013, 0.213, 0.547, 0.871, 0.9987)


def _gaps(model: Model, continuum: Continuum) -> Probe:
    """The left side of each equation less the right."""
    return probe_of([Node("add", (left, Node("neg", (right,)))) for left, right in continuum.equations], model)


def lies_on(model: Model, continuum: Continuum, state: list[float]) -> bool:
    if continuum.interval:
        low, high = continuum.interval
        return low - _NEAR_SHARE * abs(low) <= state[0] <= high + _NEAR_SHARE * abs(high)
    return not continuum.equations or _gaps(model, continuum).is_root(state, _NEAR_SHARE)


def _points(model: Model, continuum: Continuum, fixed: State) -> list[list[float]]:
    """Points that meet the equations, and at which the rates are defined."""
    probe = Probe(model)
    gaps = _gaps(model, continuum)
    return [point for point in continuum.samples_with(fixed) if gaps.is_clear_root(point) and probe.is_defined(point)]


def is_at_rest(model: Model, continuum: Continuum, searched: Interval) -> bool:
    """Whether its points are equilibria, and its shape is as described. An interval may end where `searched` does."""
    size = len(model.variables)
    if list(continuum.symbols.items()) != [(variable, model.symbols[variable]) for variable in model.variables]:
        return False
    probe = Probe(model)
    if not continuum.equations and (continuum.straight or continuum.dimension != size):
        return False
    if continuum.interval:
        ends = zip(continuum.interval, (continuum.open_low, continuum.open_high), strict=True)
        has_ends = all(_is_end_as_said(probe, end, is_open) for end, is_open in ends)
        return has_ends and _is_whole_interval(probe, continuum.interval, searched)
    if continuum.open_low or continuum.open_high:
        return False
    if not continuum.equations:
        return all(probe.vanishes_at(state) for state in generic_states(size) if probe.is_defined(state))

    points = _points(model, continuum, {})
    return all(probe.is_root(point, _ROOT_SHARE) for point in points) and _has_shape(model, continuum, points)


def _is_end_as_said(probe: Probe, end: float, is_open: bool) -> bool:
    """An end that a double does not hold exactly may lie on either side of a jump, so it says nothing."""
    is_exact = Fraction(repr(end)) == Fraction(end)
    return not is_exact or probe.vanishes_at([end]) != is_open


def _is_whole_interval(probe: Probe, interval: Interval, searched: Interval) -> bool:
    low, high = interval
    inside = [low + share * (high - low) for share in _SHARES]
    outside = []
    for end, outward in ((low, -1), (high, 1)):
        step = outward * _BESIDE * min(abs(end) or 1, high - low)
        inside.append(end - step)
        if searched[0] < end + step < searched[1]:
            outside.append(end + step)
    is_flat = all(probe.vanishes_at([x]) for x in inside if probe.is_defined([x]))
    return is_flat and not any(probe([x]) == [0] for x in outside)


def _has_shape(model: Model, continuum: Continuum, points: list[list[float]]) -> bool:
    size = len(model.variables)
    gaps = _gaps(model, continuum)
    looks_straight = is_linear(gaps, size)
    # A piecewise equation may be linear at every point tried, and yet have a corner.
    is_smooth = is_rational(side for sides in continuum.equations for side in sides)
    if continuum.straight != looks_straight and (continuum.straight or is_smooth):
        return False

    # Independent equations each take one dimension away. Dependent ones take at least their rank.
    gradients = [matrix for matrix in map(gaps.jacobian, points) if np.isfinite(matrix).all()]
    ranks = [np.linalg.matrix_rank(matrix, _ROUNDING_SHARE * np.abs(matrix).max()) for matrix in gradients]
    most = size - min(ranks, default=0)
    return max(1, size - len(continuum.equations)) <= continuum.dimension <= most


def behaves_as_said(model: Model, continuum: Continuum) -> bool:
    """Whether the growth, the thresholds and the behaviours agree with the differenced Jacobian on the continuum."""
    behaviours = continuum.behaviours
    if len(behaviours) != len(continuum.thresholds) + 1 or bool(continuum.along) != bool(continuum.thresholds):
        return False
    if not continuum.equations:
        return behaviours == ["neutral"] and continuum.growth is None
    if behaviours == ["undetermined"]:
        return continuum.growth is None
    if (continuum.growth is not None) != (len(continuum.equations) == 1) or not _has_growth(model, continuum):
        return False
    if behaviours == ["varies"]:
        return continuum.growth is not None
    if not continuum.thresholds:
        return _behaves_at(model, continuum, {}, behaviours[0])
    return continuum.along in model.variables and _has_thresholds(model, continuum)


def _has_growth(model: Model, continuum: Continuum) -> bool:
    """The other eigenvalues are zero, so the growth is the trace."""
    if continuum.growth is None:
        return True
    growth = probe_of([continuum.growth], model)
    for point in _points(model, continuum, {}):
        matrix = Probe(model).jacobian(point)
        if abs(np.trace(matrix) - float(growth(point)[0])) > _ROUNDING_SHARE * np.abs(matrix).max():
            return False
    return True


def _has_thresholds(model: Model, continuum: Continuum) -> bool:
    """Each has the value of its formula, and the behaviours hold right up to it and well away from it."""
    values = [threshold.value for threshold in continuum.thresholds]
    formulas = probe_of([threshold.formula for threshold in continuum.thresholds], model)
    by_formula = formulas(generic_states(len(model.variables))[0])
    pairs = zip(values, by_formula, strict=True)
    if not all(math.isclose(value, exact, rel_tol=_ROUNDING_SHARE) for value, exact in pairs):
        return False

    reach = 1 + 2 * max(map(abs, values))
    for (low, high), behaviour in zip(pairwise([-reach, *values, reach]), continuum.behaviours, strict=True):
        width = high - low
        beside_ends = [low + _BESIDE * min(abs(low) or 1, width), high - _BESIDE * min(abs(high) or 1, width)]
        places = [*beside_ends, *(low + share * width for share in _SHARES[1:-1])]
        if width <= 0 or not all(_behaves_at(model, continuum, {continuum.along: x}, behaviour) for x in places):
            return False
    return True


def _behaves_at(model: Model, continuum: Continuum, fixed: State, behaviour: Behaviour) -> bool:
    """By the eigenvalues that are left when one nearest to zero is put aside for each dimension of the continuum."""
    if behaviour not in ("attracts", "repels", "undetermined"):
        return False
    for point in _points(model, continuum, fixed):
        matrix = Probe(model).jacobian(point)
        if not np.isfinite(matrix).all():
            continue
        across = sorted(np.linalg.eigvals(matrix), key=abs)[continuum.dimension :]
        fastest = max(root.real for root in across)
        is_clear = abs(fastest) > _CLEAR_SHARE * np.abs(matrix).max()
        if is_clear and behaviour != ("repels" if fastest > 0 else "attracts"):
            return False
    return True
