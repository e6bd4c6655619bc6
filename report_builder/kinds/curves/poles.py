"""Where a sampled curve has a pole, which a figure must neither bridge nor be scaled by."""

import math
from collections.abc import Callable, Iterator

# Each round keeps two thirds of the stretch, so this many narrow it a millionfold.
_ROUNDS = 35
# At a pole the size then grows by far more than this, and at the sharpest peak worth drawing by less.
_GROWTH = 1e3


def poles_of(function: Callable[[float], float], xs: list[float], ys: list[float]) -> list[float]:
    """Each sample that is larger in size than its neighbours is climbed, to see whether it has a top."""
    found = []
    for index, low, high in peaks_of(xs, ys):
        top = summit(function, low, high, _ROUNDS)
        # Against a point between the samples, since one of them may have fallen on the pole itself.
        inward = (xs[1] - xs[0]) / 2 * (1 if index < len(xs) / 2 else -1)
        if abs(function(top)) > _GROWTH * abs(function(top + inward)) > 0:
            found.append(top)
    return found


def peaks_of(xs: list[float], ys: list[float]) -> Iterator[tuple[int, float, float]]:
    """The index of each sample that is larger in size than its neighbours, and their arguments."""
    sizes = [0 if math.isnan(y) else abs(y) for y in ys]
    # Each end has its one neighbour on both sides.
    befores, afters = [*sizes[1:2], *sizes[:-1]], [*sizes[1:], *sizes[-2:-1]]
    for index, (before, size, after) in enumerate(zip(befores, sizes, afters, strict=False)):
        if before <= size >= after and not before == size == after:
            yield index, xs[max(index - 1, 0)], xs[min(index + 1, len(xs) - 1)]


def summit(function: Callable[[float], float], low: float, high: float, rounds: int) -> float:
    for _ in range(rounds):
        third = (high - low) / 3
        if abs(function(low + third)) < abs(function(high - third)):
            low += third
        else:
            high -= third
    return (low + high) / 2
