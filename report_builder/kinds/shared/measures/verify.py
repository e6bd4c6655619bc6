"""The checks of measures along an accurate solution."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from report_builder.core.records import Interval, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence.measures.claims import Claims, noise_of
from report_builder.evidence.measures.faint import faintness_holds
from report_builder.evidence.measures.steady import comes_to, settles_into
from report_builder.evidence.measures.track import Survey, Track, other_integrator, relative_multistep
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.measures.decay import fades
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.measures import Measure
from report_builder.model.system import Model

MEASURES = Method(
    name="measures",
    topic=Topic.SOLUTIONS,
    rank=30,
    description="each measure taken again on a second integrator’s solution",
)
STEADY_AMPLITUDE = Method(
    name="steady amplitude",
    topic=Topic.SOLUTIONS,
    rank=31,
    description="a second integrator’s solution followed until its amplitude is steady",
    withdraws=True,
)

# The fields that each kind of measure fills when it has a value, and why else it may have none.
_FIELDS = {"value": {"time"}, "max": {"time"}, "min": {"time"}, "first": {"time"}, "last": {"time"}}
_FIELDS |= {"duration": set(), "integral": set(), "amplitude": {"extent"}}
_OTHER_STATUSES = {"first": {"never", "unresolved"}, "last": {"never", "unresolved"}, "duration": {"unresolved"}}
# An amplitude is half of its extent, but for digits that do not hold.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Followed:
    """How far a solution was followed. It `breaks_off` unless it ends with its span or at a stop."""

    model: Model
    start: State
    span: Interval
    end_time: float
    breaks_off: bool
    stiff: bool
    # When and where it arrives at an equilibrium.
    rest: tuple[float, list[float]] | None = None

    @cached_property
    def fades(self) -> bool:
        """Whether it is a linear decay, which is measured and checked relative to what is left of it."""
        is_whole = self.end_time == self.span[1] and not self.breaks_off and self.rest is None
        return is_whole and fades(self.model, self.span)

    @cached_property
    def relative_track(self) -> Track:
        return replace(self.track, integrator=relative_multistep, fades=True) if self.fades else self.track

    @cached_property
    def track(self) -> Track:
        start = np.array(list(self.start.values()))
        rest = None if self.rest is None else (self.rest[0], np.array(self.rest[1]))
        integrator = other_integrator(self.model, start, (self.span[0], self.end_time), self.stiff)
        return Track(self.model, start, self.span[0], integrator, rest)


def verify_measures(followed: Followed, measures: dict[str, Measure], found: dict[str, Measured]) -> list[Check]:
    """The caller checks that the solution ends where `followed` says."""
    if list(measures) != list(found) or not all(map(is_well_formed, measures.values(), found.values())):
        return [MEASURES.gave(False)]
    entries = list(zip(measures.values(), found.values(), strict=True))
    within = [entry for entry in entries if not entry[0].is_steady]
    steady = [entry for entry in entries if entry[0].is_steady and entry[1].status != "unsteady"]
    with np.errstate(all="ignore"):
        return [
            *MEASURES.over(_outcomes_within_span(followed, within)),
            *STEADY_AMPLITUDE.over(is_steady_amplitude(followed, *entry) for entry in steady),
        ]


def is_well_formed(measure: Measure, found: Measured) -> bool:
    if found.status != "found":
        usual = {"ended", "unsteady"} if measure.is_steady else {"ended", "undefined"}
        return found == Measured(status=found.status) and found.status in usual | _OTHER_STATUSES.get(
            measure.kind, set()
        )
    filled = {field for field in ("time", "extent") if getattr(found, field) is not None}
    if found.value is None or filled != _FIELDS[measure.kind]:
        return False
    if (found.intervals and measure.kind != "duration") or (found.period is not None and not measure.is_steady):
        return False
    if found.is_faint and (found.value != 0 or measure.is_in_time or measure.is_steady):
        return False
    if found.again is not None and measure.kind not in ("max", "min"):
        return False
    if found.extent:
        low, high = found.extent
        return math.isclose(found.value, (high - low) / 2, rel_tol=AGREEMENT, abs_tol=_ROUNDING * abs(high))
    return not measure.gives_a_time or found.time == found.value


def _outcomes_within_span(followed: Followed, entries: list[tuple[Measure, Measured]]) -> list[bool]:
    outcomes = []
    by_window: dict[Interval, list[tuple[Measure, Measured]]] = {}
    for measure, found in entries:
        begin, end = measure.window(followed.model, followed.span)
        if found.value == 0 and not measure.is_in_time:
            time = min(end, followed.end_time) if found.time is None else found.time
            outcomes.append(faintness_holds(followed.relative_track, measure.subject, time, found.is_faint))
        if begin > followed.end_time or (begin == followed.end_time and measure.kind != "value"):
            outcomes.append(found.status == "ended")
        elif measure.kind == "value":
            outcomes.append(_is_value(followed, measure, found, begin))
        else:
            by_window.setdefault((begin, end), []).append((measure, found))
    for (begin, end), sharing in by_window.items():
        cut_short = followed.breaks_off and end > followed.end_time
        outcomes.append(
            Claims(followed.relative_track, (begin, min(end, followed.end_time)), cut_short, sharing).hold()
        )
    return outcomes


def _is_value(followed: Followed, measure: Measure, found: Measured, time: float) -> bool:
    track = followed.relative_track
    if time == followed.span[0]:
        again = float(track.read(measure.subject, [time], track.states([time]))[0])
        noise = 0.0
    else:
        survey = Survey(track, (followed.span[0], time))
        again = float(survey.values(measure.subject)[-1])
        noise = float(noise_of(survey, measure.subject)[-1])
    if found.value is None:
        return found.status == "undefined" and not math.isfinite(again)
    return found.time == time and math.isclose(found.value, again, rel_tol=AGREEMENT, abs_tol=noise)


def is_steady_amplitude(followed: Followed, measure: Measure, found: Measured) -> bool:
    is_whole = followed.end_time == followed.span[1] and not followed.breaks_off
    if found.extent is None or not is_whole:
        return found.status == "ended" and not is_whole
    if found.period is None:
        low, high = found.extent
        return low == high and comes_to(followed.track, measure.subject, low, followed.span)
    return found.period > 0 and settles_into(followed.track, measure.subject, found.extent, found.period, followed.span)
