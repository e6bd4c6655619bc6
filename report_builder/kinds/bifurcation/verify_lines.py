"""Tests what is said of a linear system: that it is linear, and its lines of equilibria."""

import numpy as np

from report_builder.evidence.branches import Sweep
from report_builder.evidence.probe import generic_states
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.bifurcations.findings import LineOfEquilibria, Portrait
from report_builder.mathematics.field import Array

LINES = Method(
    name="lines of equilibria",
    topic=Topic.BIFURCATIONS,
    rank=8,
    description="linearity, points of each line of equilibria substituted, and the eigenvalues on either side of it",
)

# Far above the rounding of a double, and far below any true difference.
_SAME_SHARE = 1e-10
# The share of the range by which the parameter is moved to each side.
_STEP_SHARE = 2e-5


def verify_lines(sweep: Sweep, result: Findings) -> list[Check]:
    if not (result.linear or result.lines):
        return []
    step = _STEP_SHARE * (result.regimes[-1].high - result.regimes[0].low)
    is_linear = result.linear and all(_is_linear(sweep, regime.sample) for regime in result.regimes)
    singular = [value for value in result.unnamed if _rests_on_a_line(sweep, value, step)]
    are_listed = [line.value for line in result.lines] == singular
    return [LINES.gave(is_linear and are_listed and all(_holds(sweep, line, step) for line in result.lines))]


def _is_linear(sweep: Sweep, value: float) -> bool:
    first, *others = map(sweep.probe(value).jacobian, generic_states(len(sweep.model.variables)))
    return all(np.abs(other - first).max() <= _SAME_SHARE * np.abs(first).max() for other in others)


def _rests_on_a_line(sweep: Sweep, value: float, step: float) -> bool:
    """Whether the linear equations have solutions, and just one free direction."""
    origin = [0.0] * len(sweep.model.variables)
    probe = sweep.probe(value)
    matrix = probe.jacobian(origin)
    augmented = np.column_stack([matrix, np.array(probe(origin), dtype=float)])
    if not np.isfinite(augmented).all():
        return False
    tolerance = _SAME_SHARE * np.abs(sweep.probe(value + step).jacobian(origin)).max()
    return all(np.linalg.matrix_rank(rows, tolerance) == len(origin) - 1 for rows in (matrix, augmented))


def _holds(sweep: Sweep, line: LineOfEquilibria, step: float) -> bool:
    through = np.array(list(line.through.values()))
    direction = np.array(list(line.direction.values()))
    below, above = (sweep.probe(line.value + side * step).jacobian(through.tolist()) for side in (-1, 1))
    states = np.array([through, through + direction])
    rates = np.array([sweep.probe(line.value)(state) for state in states.tolist()], dtype=float)
    is_at_rest = np.abs(rates).max() <= _SAME_SHARE * np.abs(above).max() * np.abs(states).max()
    # The printed point is the one nearest to the origin, and the direction starts with 1.
    is_nearest = abs(through @ direction) <= _SAME_SHARE * np.abs(through).max() * np.abs(direction).max()
    is_standard = is_nearest and next(filter(None, direction), 0) == 1
    return bool(is_at_rest and is_standard and _looks_like(below, line.below) and _looks_like(above, line.above))


def _looks_like(matrix: Array, portrait: Portrait) -> bool:
    roots = np.linalg.eigvals(matrix)
    margin = _SAME_SHARE * np.abs(roots).max()
    growing = int((roots.real > margin).sum())
    decaying = int((roots.real < -margin).sum())
    is_real_pair = len(roots) == 2 and not roots.imag.any()
    facts = {
        "stable node": is_real_pair and decaying == 2,
        "unstable node": is_real_pair and growing == 2,
        "saddle": is_real_pair and growing == decaying == 1,
        "center": len(roots) == 2 and growing == decaying == 0,
        "stable": decaying == len(roots),
        "unstable": growing > 0,
        "not asymptotically stable": decaying < len(roots),
    }
    return facts.get(portrait, False)
