"""Branches that are distinct, but fall on one line when a single variable is drawn."""

from itertools import combinations

import numpy as np

from report_builder.mathematics.bifurcations.findings import Branch

# Lines that are closer than this share of the branches' height look like one.
_SAME_LINE = 0.005
# Branches that merely meet or cross are that close over less than this share of the parameter's range.
_LONG_STRETCH = 0.05
_SAMPLES = 201


def rows_with_overlaps(branches: list[Branch]) -> list[int]:
    """The places in the state of the variables in which two branches coincide."""
    if not branches:
        return []
    return [row for row in range(len(branches[0].states)) if _overlap_in(branches, row)]


def _overlap_in(branches: list[Branch], row: int) -> bool:
    values = [value for branch in branches for value in branch.values]
    grid = np.linspace(min(values), max(values), _SAMPLES)
    curves = []
    for branch in branches:
        order = np.argsort(branch.values)
        across, up = np.array(branch.values)[order], np.array(branch.states[row])[order]
        curves.append(np.interp(grid, across, up, left=np.nan, right=np.nan))
    # The middles, since an end may run off to infinity.
    height = np.ptp([branch.middle_state[row] for branch in branches])
    gaps = (np.abs(first - second) for first, second in combinations(curves, 2))
    return any(np.mean(gap <= _SAME_LINE * height) > _LONG_STRETCH for gap in gaps)
