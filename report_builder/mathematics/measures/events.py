"""First and last times, and how long an inequality holds."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.measures.findings import Measured, Status
from report_builder.mathematics.measures.meetings import Meeting, meetings
from report_builder.mathematics.measures.signal import SAME_TIME, Signal
from report_builder.mathematics.solutions.trajectory import Trajectory
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, comparisons, difference, divisors


@dataclass(frozen=True)
class Doubt:
    """A stretch of time in which it is not known whether the equation or inequality holds, and why not."""

    begin: float
    end: float
    status: Status


def timed(run: Trajectory, measure: Measure, window: Interval, cut_short: bool) -> Measured:
    """`cut_short` says that the solution ends with `window`, though more of it was asked for."""
    find = _where_true if measure.level is None else _where_equal
    holds, doubts = find(run, measure.gap.expanded(), window)
    if cut_short:
        doubts.append(Doubt(window[1], math.inf, "ended"))
    clock = Signal(run, Node("name", text=run.field.model.time), window)
    holds = [(clock.reported_time(begin), clock.reported_time(end)) for begin, end in holds]
    doubts.sort(key=lambda doubt: doubt.begin)
    if measure.kind == "first" and holds:
        doubts = [doubt for doubt in doubts if doubt.begin < holds[0][0]]
    if measure.kind == "last" and holds:
        doubts = [doubt for doubt in doubts if doubt.end > holds[-1][1]]
    if doubts:
        return Measured(status=doubts[0].status)
    if measure.kind == "duration":
        lasting = [(begin, end) for begin, end in holds if begin < end]
        return Measured(value=math.fsum(end - begin for begin, end in lasting), intervals=lasting)
    if not holds:
        return Measured(status="never")
    time = holds[0][0] if measure.kind == "first" else holds[-1][1]
    return Measured(value=time, time=time)


def poles(run: Trajectory, node: Node, window: Interval) -> list[Meeting]:
    """Where a divisor of `node` is zero, or may be."""
    return [found for part in divisors(node, run.field.model) for found in meetings(Signal(run, part, window))]


def _where_equal(run: Trajectory, gap: Node, window: Interval) -> tuple[list[Interval], list[Doubt]]:
    """What holds only because the solution starts there is no event, and a change of sign at a pole is none."""
    signal = Signal(run, gap, window)
    found, doubts = _meetings_and_doubts(signal)
    jumps_at_once = window[0] in run.field.model.jumps and signal.values[0] != 0
    near = math.sqrt(SAME_TIME) * (window[1] - window[0])
    infinite = [pole.begin for pole in poles(run, gap, window)]
    events = [meeting for meeting in found if all(abs(meeting.begin - time) > near for time in infinite)]
    return [(event.begin, event.end) for event in events if event.end > window[0] or jumps_at_once], doubts


def _meetings_and_doubts(gap: Signal) -> tuple[list[Meeting], list[Doubt]]:
    found = meetings(gap)
    doubts = [Doubt(meeting.begin, meeting.end, "unresolved") for meeting in found if meeting.kind == "unresolved"]
    undefined = gap.times[~np.isfinite(gap.values)]
    if len(undefined):
        doubts.append(Doubt(float(undefined[0]), math.inf, "undefined"))
    return [meeting for meeting in found if meeting.kind != "unresolved"], doubts


def _where_true(run: Trajectory, condition: Node, window: Interval) -> tuple[list[Interval], list[Doubt]]:
    gaps = {part: Signal(run, difference(*part.args), window) for part in comparisons(condition)}
    equal: dict[Node, list[Meeting]] = {}
    doubts = []
    for part, gap in gaps.items():
        equal[part], more = _meetings_and_doubts(gap)
        doubts += more

    def holds(node: Node, time: float) -> bool:
        if node.op != "compare":
            return (all if node.op == "and" else any)(holds(part, time) for part in node.args)
        if any(meeting.begin <= time <= meeting.end for meeting in equal[node]):
            return node.text in ("<=", ">=")
        return _side(gaps[node], equal[node], time) == (1 if node.text.startswith(">") else -1)

    stretches: list[Doubt | Meeting] = [*doubts, *(meeting for found in equal.values() for meeting in found)]
    ends = {time for stretch in stretches for time in (stretch.begin, stretch.end) if math.isfinite(time)}
    times = sorted(ends | set(window))
    pieces = [(low, high) for low, high in pairwise(times) if holds(condition, (low + high) / 2)]
    instants = [(time, time) for time in times if holds(condition, time)]
    return _joined(sorted(pieces + instants)), doubts


def _side(gap: Signal, equal: list[Meeting], time: float) -> float:
    """The sign between two meetings, read where it is clearest: a value that levels off has none at its end."""
    low = max((meeting.end for meeting in equal if meeting.end < time), default=-math.inf)
    high = min((meeting.begin for meeting in equal if meeting.begin > time), default=math.inf)
    margin = math.sqrt(SAME_TIME) * (gap.window[1] - gap.window[0])
    between = gap.values[(low + margin < gap.times) & (gap.times < high - margin)]
    values = np.nan_to_num(np.append(between, gap.at(time)))
    return float(np.sign(values[np.argmax(np.abs(values))]))


def _joined(pieces: list[Interval]) -> list[Interval]:
    joined: list[Interval] = []
    for begin, end in pieces:
        if joined and begin <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((begin, end))
    return joined
