"""What the branches themselves show at a value where they end: which of them meet, and which go no further."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from report_builder.evidence.branches import Sweep, gaps
from report_builder.mathematics.bifurcations.findings import Branch
from report_builder.mathematics.field import Array

# The last sample is nearer to the branch's limit than this many times its last move, even for a fourth root.
_MOVES_TO_LIMIT = 1.5
# A level branch makes no move, so this share of a coordinate's scale is added.
_LEAST_REACH = 1e-6


@dataclass(frozen=True)
class End:
    """The limit of a branch is within `reach` of `state`. `growing` counts eigenvalues with positive real part."""

    state: Array
    reach: Array
    growing: int
    from_below: bool
    periods: list[float | None]

    def is_near(self, state: Array | list[float], room: Array | float = 0.0) -> bool:
        return bool((gaps(self.state, state, self.periods) <= self.reach + room).all())

    def meets(self, other: "End") -> bool:
        return self.is_near(other.state, other.reach)


def end_of(sweep: Sweep, branch: Branch, edge: float) -> End:
    from_below = branch.middle_value < edge
    states = np.array(branch.states)
    last, *earlier = (states.T[::-1] if from_below else states.T)[:3]
    move = np.abs(np.array([last, *earlier]) - last).max(axis=0)
    reach = _MOVES_TO_LIMIT * move + _LEAST_REACH * sweep.scales(last[:, None])[:, 0]
    growing = sweep.count_growing(branch.middle_value, np.array(branch.middle_state))
    return End(last, reach, growing, from_below, sweep.periods)


def changes(ends: list[End]) -> list[End]:
    """The ends at which something bifurcates: they have no like partner across the edge, and meet an unlike one."""
    unlike = [pair for pair in combinations(ends, 2) if pair[0].growing != pair[1].growing and pair[0].meets(pair[1])]
    return [end for pair in unlike for end in pair if not carries_on(end, ends)]


def carries_on(end: End, ends: list[End]) -> bool:
    """Whether a branch of the same stability takes up where this one ends."""
    across = (other for other in ends if other.from_below != end.from_below)
    return any(other.growing == end.growing and end.meets(other) for other in across)
