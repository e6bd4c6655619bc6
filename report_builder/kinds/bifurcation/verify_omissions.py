"""Looks for critical points that the findings lack."""

import math

import numpy as np

from report_builder.evidence.branches import Sweep, gaps
from report_builder.evidence.critical_states import Critical, all_critical, critical_at
from report_builder.evidence.neighbourhood import Neighbourhood, size_of
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.bifurcation.scope import may_have_corners
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.bifurcations.findings import Branch

RANGE_ENDS = Method(
    name="range ends",
    topic=Topic.BIFURCATIONS,
    rank=9,
    description="a second search for bifurcations at the two ends of the range",
)
ELIMINATION = Method(
    name="second elimination",
    topic=Topic.BIFURCATIONS,
    rank=10,
    description="the list of critical points against a second exact elimination",
)

# Two values, each rounded once from an exact one, agree to this share.
_SAME_VALUE = 1e-12
# Newton's method finds a triple root only to about this share of the state.
_SAME_STATE = 1e-4
# At a multiple root, the determinant is below this share of what it is that far away.
_SINGULAR_SHARE = 1e-3


def verify_omissions(task: BifurcationTask, sweep: Sweep, result: Findings) -> list[Check]:
    low, high = task.settings.range
    checks = []
    # A corner can pass for a fold, which the findings would rightly leave unnamed.
    if not may_have_corners(task):
        at_ends = (point for end in (low, high) for point in critical_at(sweep, end, high - low, result.scope))
        checks.append(RANGE_ENDS.gave(not any(_is_omitted(task, sweep, result, point) for point in at_ends)))
    if not result.complete:
        return checks
    # Along such a branch every point is critical, so no list of them is complete.
    if any(_is_singular(sweep, branch) for branch in result.branches):
        return [*checks, ELIMINATION.gave(False)]
    found = all_critical(task.model, task.prepared, (low, high), [low, high, *result.unnamed])
    if found is not None:
        checks.append(ELIMINATION.gave(not any(_is_omitted(task, sweep, result, point) for point in found)))
    return checks


def _is_singular(sweep: Sweep, branch: Branch) -> bool:
    if branch.stable is not None:
        return False
    probe = sweep.probe(branch.middle_value)
    state = np.array(branch.middle_state)
    nudged = state + _SAME_STATE * size_of(sweep, state)
    here, beside = (abs(np.linalg.det(np.nan_to_num(probe.jacobian(at.tolist())))) for at in (state, nudged))
    return bool(here <= _SINGULAR_SHARE * beside)


def _is_omitted(task: BifurcationTask, sweep: Sweep, result: Findings, point: Critical) -> bool:
    """A singular point inside the diagram must be listed, if only as unnamed. Any other must be if it has a name."""
    low, high = task.settings.range
    state = task.model.state(point.state)
    is_in_region = all(first <= state[name] <= last for name, (first, last) in result.scope.limits.items())
    if not is_in_region or _is_listed(sweep, result, point):
        return False
    if point.is_singular and low < point.value < high and result.scope.allows_signs(state):
        return not any(math.isclose(point.value, value, rel_tol=_SAME_VALUE) for value in result.unnamed)
    return Neighbourhood(sweep, point.value, point.state, high - low).plain_type() is not None


def _is_listed(sweep: Sweep, result: Findings, point: Critical) -> bool:
    there = (other for other in result.points if math.isclose(other.value, point.value, rel_tol=_SAME_VALUE))
    room = _SAME_STATE * size_of(sweep, point.state)
    return any(gaps(point.state, list(other.state.values()), sweep.periods).max() <= room for other in there)
