"""The order in which the variables peak on a cycle."""

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.mathematics.solutions.findings import Fate


class Succession(Record):
    """On a cycle, each peak of the `leader` is followed by one of the `follower` after `lag`."""

    leader: str
    follower: str
    lag: float


class UnevenSuccession(Record):
    """Where both peak several times in a cycle: the different lags from a peak of `leader` to one of `follower`."""

    leader: str
    follower: str
    lags: list[float]


def lag(fate: Fate, first: str, second: str) -> float | None:
    """The time from a peak of `first` to the next peak of `second`."""
    phases = fate.phases
    if fate.period is None or first not in phases or second not in phases:
        return None
    return (phases[second] - phases[first]) % fate.period


def even(fate: Fate, variables: list[str]) -> Succession | None:
    """For two variables, their peaks in the order that makes the lag at most half a period."""
    if len(variables) != 2 or fate.period is None:
        return None
    first, second = variables
    forward = lag(fate, first, second)
    backward = lag(fate, second, first)
    if forward is None or backward is None:
        return None
    if forward <= fate.period / 2:
        return Succession(leader=first, follower=second, lag=forward)
    return Succession(leader=second, follower=first, lag=backward)


def uneven(fate: Fate, variables: list[str]) -> UnevenSuccession | None:
    """For two variables that peak equally often but more than once, the order with the shorter lags."""
    counts = {len(times) for times in fate.peak_times.values()}
    if len(variables) != 2 or len(counts) != 1 or min(counts) < 2:
        return None
    first, second = variables
    orders = [(first, second), (second, first)]
    leader, follower = min(orders, key=lambda order: sum(_lags(fate, *order)))
    different = {numbers.plain(delay): delay for delay in sorted(_lags(fate, leader, follower))}
    return UnevenSuccession(leader=leader, follower=follower, lags=list(different.values()))


def _lags(fate: Fate, leader: str, follower: str) -> list[float]:
    times = fate.peak_times
    period = fate.period or 0.0
    return [min((later - peak) % period for later in times[follower]) for peak in times[leader]]
