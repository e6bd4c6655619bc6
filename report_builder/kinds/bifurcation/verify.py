"""Tests the bifurcations, the branches and the counts against the equations and against each other."""

import math
from itertools import pairwise

import numpy as np

from report_builder.evidence.branch_ends import carries_on, changes, end_of
from report_builder.evidence.branches import Sweep, without_noise
from report_builder.evidence.probe import generic_states
from report_builder.kinds.bifurcation.findings import Findings, Regime
from report_builder.kinds.bifurcation.scope import is_transcendental
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.bifurcation.verify_lines import verify_lines
from report_builder.kinds.bifurcation.verify_omissions import verify_omissions
from report_builder.kinds.bifurcation.verify_points import verify_bifurcations
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.once import once, with_model
from report_builder.mathematics.bifurcations.findings import BRANCH_SAMPLES, Branch, sample_values

BRANCHES = Method(
    name="branches", topic=Topic.BIFURCATIONS, rank=4, description="every plotted point of each branch substituted"
)
BRANCH_STABILITY = Method(
    name="branch stability",
    topic=Topic.BIFURCATIONS,
    rank=5,
    description="its stability against a Jacobian by finite differences",
)
COUNTS = Method(
    name="regime counts",
    topic=Topic.BIFURCATIONS,
    rank=6,
    description="the counts against the branches, and a second search for equilibria at eleven values in each range",
)
EDGES = Method(
    name="branch ends",
    topic=Topic.BIFURCATIONS,
    rank=7,
    description="the critical values against the places where branches meet, end or change stability",
)

# The samples at which the second search is made.
_SEARCHED = slice(5, BRANCH_SAMPLES - 5, 5)
# Branches that look as if they met at an edge may meet this share of the range beyond it.
_NEARBY_SHARE = 5e-3
# A pole is a double, so the rates there are undefined or this many times what they are a small step away.
_POLE_STEP = 1e-6
_POLE_FACTOR = 1e3


def verify(task: BifurcationTask, result: Findings) -> list[Check]:
    _, high = task.settings.range
    model = task.model.with_values({task.prepared: high})
    return _verify_diagram(with_model(task, model), result.model_copy(update={"current": high}))


@once
def _verify_diagram(task: BifurcationTask, result: Findings) -> list[Check]:
    sweep = Sweep(task.model, task.prepared, result.branches, result.scope.lengths)
    return [
        *verify_bifurcations(task, sweep, result),
        *BRANCHES.over(_is_sampled(branch, result) and sweep.is_at_rest(branch) for branch in result.branches),
        *BRANCH_STABILITY.over(map(sweep.has_stability, result.branches)),
        COUNTS.gave(_covers_range(task, result) and _periods_hold(sweep, result) and _counts_hold(sweep, result)),
        EDGES.gave(_lists_hold(task, sweep, result) and _edges_hold(task, sweep, result)),
        *verify_lines(sweep, result),
        *verify_omissions(task, sweep, result),
    ]


def _is_sampled(branch: Branch, result: Findings) -> bool:
    """Whether the branch has a state at each of a run of its regime's values."""
    homes = [sample_values(regime.low, regime.high) for regime in result.regimes if regime.holds(branch)]
    if not homes or branch.values[0] not in homes[0]:
        return False
    first = homes[0].index(branch.values[0])
    expected = homes[0][first : first + len(branch.values)]
    return branch.values == expected and all(len(row) == len(expected) for row in branch.states)


def _covers_range(task: BifurcationTask, result: Findings) -> bool:
    low, high = task.settings.range
    lows = [regime.low for regime in result.regimes]
    highs = [regime.high for regime in result.regimes]
    return [*lows, high] == [low, *highs]


def _periods_hold(sweep: Sweep, result: Findings) -> bool:
    """Whether the rates are the same one period on, so that a count in one period stands for all."""
    for variable, length in result.scope.lengths.items():
        shift = length * np.array([name == variable for name in sweep.model.variables])
        for regime in result.regimes:
            probe = sweep.probe(regime.sample)
            states = np.array(generic_states(len(shift)))
            here, there = (np.array(list(map(probe, rows.tolist())), dtype=float) for rows in (states, states + shift))
            if not np.allclose(here, there, equal_nan=True):
                return False
    return True


def _counts_hold(sweep: Sweep, result: Findings) -> bool:
    values = [value for regime in result.regimes for value in sample_values(regime.low, regime.high)[_SEARCHED]]
    if next(sweep.strays(values, result.branches, result.scope), None) is not None:
        return False
    return all(_matches(regime, list(filter(regime.holds, result.branches)), sweep) for regime in result.regimes)


def _matches(regime: Regime, branches: list[Branch], sweep: Sweep) -> bool:
    stable = sum(branch.stable is True for branch in branches)
    undecided = sum(branch.stable is None for branch in branches)
    if regime.equilibria != len(branches) or not stable <= regime.stable <= stable + undecided:
        return False
    rows = [row for row, period in enumerate(sweep.periods) if not period]
    signs = [_is_positive(branch, rows, regime.sample) for branch in branches]
    return signs.count(True) <= regime.positive <= len(signs) - signs.count(False)


def _is_positive(branch: Branch, rows: list[int], value: float) -> bool | None:
    """None if the samples on the two sides of `value` differ, or a coordinate is too small to have a sign."""
    after = int(np.searchsorted(branch.values, value))
    beside = np.array(branch.states)[:, max(after - 1, 0) : after + 1]
    if (without_noise(beside)[rows] > 0).all():
        return True
    return False if (beside[rows] <= 0).all(axis=1).any() else None


def _lists_hold(task: BifurcationTask, sweep: Sweep, result: Findings) -> bool:
    """Whether each critical value bounds a regime, each pole is one, and no proof is claimed beyond algebra."""
    low, high = task.settings.range
    critical = [*(point.value for point in result.shown), *result.unnamed, *result.poles]
    bounds = [low, *result.edges, high]
    return (
        all(any(math.isclose(value, bound) for bound in bounds) for value in critical)
        and all(_is_pole(sweep, value, _POLE_STEP * (high - low)) for value in result.poles)
        and is_transcendental(task) == (result.doubt == "transcendental")
    )


def _is_pole(sweep: Sweep, value: float, step: float) -> bool:
    state = [math.sqrt(2 + index) / math.pi for index in range(len(sweep.model.variables))]
    pairs = zip(sweep.probe(value)(state), sweep.probe(value + step)(state), strict=True)
    return not all(abs(rate) <= _POLE_FACTOR * abs(beside) for rate, beside in pairs)


def _edges_hold(task: BifurcationTask, sweep: Sweep, result: Findings) -> bool:
    low, high = task.settings.range
    room = _NEARBY_SHARE * (high - low)
    return all(_is_accounted_for(sweep, result, before, after, room) for before, after in pairwise(result.regimes))


def _is_accounted_for(sweep: Sweep, result: Findings, before: Regime, after: Regime, room: float) -> bool:
    """Whether each change at the edge between two regimes is a listed point, and the edge has a reason at all."""
    edge = after.low
    if edge in result.unnamed or edge in result.poles:
        return True
    beside = [branch for branch in result.branches if before.holds(branch) or after.holds(branch)]
    finite = [branch for branch in beside if not branch.runs_away_at(edge)]
    ends = [end_of(sweep, branch, edge) for branch in finite]
    nearby = [list(point.state.values()) for point in result.shown if abs(point.value - edge) <= room]
    if not all(any(map(end.is_near, nearby)) for end in changes(ends)):
        return False
    return bool(nearby) or len(finite) < len(beside) or not all(carries_on(end, ends) for end in ends)
