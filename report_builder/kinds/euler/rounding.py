"""Values that are zero but for rounding, such as the sine of pi."""

from bisect import bisect_left

from report_builder.kinds.shared.runs.findings import Path

# Below these shares of the solution, a number is the rounding of arithmetic or the adaptive solver's own error.
ARITHMETIC_NOISE = 1e-13
SOLVER_NOISE = 1e-10
# A run also gathers the rounding of its times, which have 13 digits.
_RUN_NOISE = 1e-11
# What cancels falls to the noise at once, from at least this many times as high. A steady decay keeps its digits.
_SUDDEN = 1e4


def without_rounding(state: list[float], time: float, path: Path, noise: float = _RUN_NOISE) -> list[float]:
    """The `state` that `path` has at `time`, with zero for each value that is only what a cancellation left."""
    count = bisect_left(path.times, time)
    pairs = zip(state, path.values, strict=True)
    return [0.0 if _has_cancelled(value, row[:count], noise) else value for value, row in pairs]


def _has_cancelled(value: float, earlier: list[float], noise: float) -> bool:
    floor = noise * max(map(abs, earlier), default=0)
    last_clear = next((abs(before) for before in reversed(earlier) if abs(before) > floor), 0)
    return abs(value) <= floor and last_clear > _SUDDEN * floor
