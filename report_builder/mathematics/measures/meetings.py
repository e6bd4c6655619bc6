"""Where an expression is zero along a solution: it crosses, touches, stays, or comes too close to tell."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.measures.signal import Signal
from report_builder.mathematics.solutions.events import root_between

# A value lies on one side of zero if it is this many times its error.
_CLEARANCE = 100
# A touch is this many times the clearance from zero, this share of the window away. A value that levels off is not.
_TOUCH_CONTRAST = 100
_TOUCH_ASIDE = 3e-3
# A crossing is located if the two sides are apart this share of the window away: the digits that are printed.
_CROSSING_ASIDE = 1e-6
_STAY_SAMPLES = 50


@dataclass(frozen=True)
class Meeting:
    """It is an instant if `begin` equals `end`."""

    begin: float
    end: float
    kind: Literal["instant", "stay", "unresolved"] = "instant"


def meetings(gap: Signal) -> list[Meeting]:
    """In order, and only as far as the expression has a value."""
    turns = _turns_near_zero(gap)
    times = np.union1d(gap.times, turns)
    values = gap.at(times)
    defined = len(times) if np.isfinite(values).all() else int(np.argmin(np.isfinite(values)))
    times = times[:defined]
    signs = _signs(gap, times)
    groups = [list(group) for _, group in groupby(range(defined), key=signs.__getitem__)]
    found = []
    for before, after in pairwise(groups):
        if signs[before[0]] and signs[after[0]]:
            found.append(_crossing(gap, times[before[-1]], times[after[0]]))
    for group in groups:
        if not signs[group[0]]:
            found += _while_close(gap, times, signs, group, turns)
    return sorted(found, key=lambda meeting: meeting.begin)


def _signs(gap: Signal, times: Array) -> Array:
    if not len(times):
        return times
    values = gap.at(times)
    return np.where(np.abs(values) > _CLEARANCE * gap.error_at(times), np.sign(values), 0)


def _turns_near_zero(gap: Signal) -> list[float]:
    """Such a turn may touch zero, or cross it twice, between two samples."""
    return [
        gap.turn_near(position, direction)
        for direction in (1, -1)
        for position in gap.summits(direction)
        if abs(gap.values[position]) <= gap.variation(position)
    ]


def _crossing(gap: Signal, low: float, high: float) -> Meeting:
    time = root_between(lambda moment: float(gap.at(moment)), low, high)
    begin, end = gap.window
    beside = time + _CROSSING_ASIDE * (end - begin) * np.array([-1, 1])
    if (np.abs(gap.at(beside)) <= gap.error_at(beside)).all():
        return Meeting(low, high, "unresolved")
    return Meeting(time, time)


def _while_close(gap: Signal, times: Array, signs: Array, group: list[int], turns: list[float]) -> list[Meeting]:
    """What happens over a run of samples that cannot be told from zero."""
    first, last = float(times[group[0]]), float(times[group[-1]])
    aside = _TOUCH_ASIDE * (gap.window[1] - gap.window[0])
    if last - first > aside and (stay := _stay(gap, first, last, aside)):
        return [stay]
    if last - first > aside or not _is_sharp(gap, first - aside, last + aside):
        return [] if _only_levels_off(gap, group, len(times)) else [Meeting(first, last, "unresolved")]
    if group[0] == 0 or group[-1] == len(times) - 1:
        time = first if group[0] == 0 else last
        return [Meeting(time, time)]
    if signs[group[0] - 1] != signs[group[-1] + 1]:
        return [_crossing(gap, times[group[0] - 1], times[group[-1] + 1])]
    time = next((turn for turn in turns if first <= turn <= last), first)
    return [Meeting(time, time)]


def _stay(gap: Signal, first: float, last: float, aside: float) -> Meeting | None:
    """An expression that is constant from one switch to another has arrived, and does not merely come close."""
    corners = [*gap.window, *gap.switches]
    begin = min(corners, key=lambda time: abs(time - first))
    end = min(corners, key=lambda time: abs(time - last))
    if abs(begin - first) > aside or abs(end - last) > aside:
        return None
    inner = gap.at(np.linspace(begin, end, _STAY_SAMPLES)[1:-1])
    return None if np.ptp(inner) else Meeting(begin, end, "stay")


def _is_sharp(gap: Signal, low: float, high: float) -> bool:
    """Whether the expression is far from zero on each side of the middle of [low, high] that lies in the window."""
    begin, end = gap.window
    middle = (low + high) / 2
    for outer in (time for time in (low, high) if begin <= time <= end):
        times = np.append(gap.times[(gap.times - middle) * (gap.times - outer) < 0], outer)
        if not (np.abs(gap.at(times)) > _TOUCH_CONTRAST * _CLEARANCE * gap.error_at(times)).any():
            return False
    return True


def _only_levels_off(gap: Signal, group: list[int], count: int) -> bool:
    """The solution of one autonomous equation is monotone, so it stays on one side of the value that it nears."""
    field = gap.run.field
    is_monotone = field.size == 1 and field.model.autonomous and gap.run.resting_from is None
    return is_monotone and gap.run.ending == "complete" and group[0] > 0 and group[-1] == count - 1
