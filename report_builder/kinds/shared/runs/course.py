"""The checks of how an accurate solution ends, and of what it does in the long run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval, State
from report_builder.evidence import (
    endings,
    fates,
    late_forcing,
    linear_fates,
    resonance,
    separatrices,
    stillness,
    weak_foci,
)
from report_builder.evidence.laps import describes_its_cycle
from report_builder.evidence.solutions import Solution, closes
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.runs.findings import Path, Run
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Ending, Fate
from report_builder.model.system import Model

PERIOD = Method(
    name="period", topic=Topic.SOLUTIONS, rank=3, description="a fresh integration over one period", withdraws=True
)
LIMIT = Method(
    name="limit",
    topic=Topic.SOLUTIONS,
    rank=4,
    description="the growth or settling beyond the interval, and the rates at any equilibrium that is approached",
    withdraws=True,
)
ENDING = Method(
    name="ending",
    topic=Topic.SOLUTIONS,
    rank=5,
    description="a fresh integration up to each blow-up, extinction or other end",
    withdraws=True,
)

# A solution that ceases to exist is established until within this share of the time elapsed.
_JUST_BEFORE = 2e-6
# Or within this share, if its rate changes sign as it blows up.
_SHORTLY_BEFORE = 2e-2
# A solution that overflows has passed this size.
_ENORMOUS = 1e100
# A blow-up within so many spans after the end of the span must have been reported. The solver looks further.
_SPANS_AHEAD = 2.5
# A population below this share of its largest size is negative beyond doubt.
_BELOW_ZERO = -1e-6


@dataclass(frozen=True)
class Course:
    """What is said of an accurate solution. `end_time` is the last time at which it is established."""

    start: State
    span: Interval
    path: Path
    end_time: float
    ending: Ending
    event_time: float | None
    resting_from: float | None
    later_blow_up: float | None
    stiff: bool
    fate: Fate
    last_state: State | None = None
    # None where nothing is said of it.
    may_leave: bool | None = None

    @classmethod
    def of(cls, run: Run, span: Interval) -> "Course":
        path = run.true_path or run.path
        events = (run.ending, run.event_time, run.resting_from, run.later_blow_up)
        return cls(run.start, span, path, run.true_end, *events, run.stiff, run.fate, run.last_state, run.may_leave)

    @property
    def is_well_formed(self) -> bool:
        """Whether the path has a state at each of its times, which run in order from the start to the end."""
        times, values = self.path.times, self.path.values
        if [len(row) for row in values] != [len(times)] * len(self.start) or np.any(np.diff(times) < 0):
            return False
        # Past its established end, a sensitive solution is still drawn.
        ends = self.end_time <= times[-1] <= self.span[1] if self.ending == "sensitive" else times[-1] == self.end_time
        return ends and times[0] == self.span[0]

    @cached_property
    def solution(self) -> Solution:
        times = np.array(self.path.times)
        kept = times <= self.end_time
        start = np.array(list(self.start.values()))
        states = np.array(self.path.values)[:, kept]
        return Solution(start, times[kept], states, self.stiff, self.end_time, self.resting_from)


def course_checks(model: Model, course: Course) -> list[Check]:
    fate = course.fate
    solution = course.solution
    problem = endings.Problem(model, course.start, course.span[0], course.stiff)
    size = np.abs(solution.states).max(axis=1)
    end = solution.states[:, -1]
    known = fates.Known(model, course.span[0], solution.start, course.end_time, end, size, course.stiff)
    with np.errstate(all="ignore"):
        holds = (
            fates.is_coherent(fate)
            and _ending_holds(problem, course, known)
            and _leaving_holds(problem, course, known)
            and _extinction_holds(problem, course, known)
            and _later_blow_up_holds(problem, course, known)
            and (course.ending == "sensitive" or endings.stiffness_agrees(problem, solution.times, solution.states))
        )
        # A solution that simply gets through its span has no ending to list among the checks.
        is_eventful = course.event_time is not None or course.later_blow_up is not None or fate.extinction is not None
        is_listed = is_eventful or course.ending == "sensitive" or not holds
        checks = [ENDING.gave(holds)] if is_listed else []
        if fate.period:
            checks.append(PERIOD.gave(_is_confirmed(_repeats, course, known)))
        if fate.limit:
            checks.append(LIMIT.gave(_is_confirmed(_has_limit, course, known)))
        if fate.kind == "unbounded" and course.ending == "complete":
            checks.append(LIMIT.gave(_is_confirmed(_runs_away, course, known)))
    return checks


def _is_confirmed(test: Callable[[Course, fates.Known], bool], course: Course, known: fates.Known) -> bool:
    try:
        return test(course, known)
    except InputError:  # far past its span, a solution may be too costly to follow
        return False


def _repeats(course: Course, known: fates.Known) -> bool:
    return closes(known.model, course.fate) and describes_its_cycle(known, course.fate)


def _has_limit(course: Course, known: fates.Known) -> bool:
    fate = course.fate
    if fate.on_separatrix:
        return fate.at_rest_from is None and fate.amplitude_power is None and separatrices.leads_to_saddle(known, fate)
    if fate.at_rest_from is not None:
        return fate.amplitude_power is None and stillness.rests_after_switch(known, fate)
    if not known.model.autonomous and (fate.kind == "rest" or stillness.hides_a_rest(known, fate)):
        return False
    unforced = late_forcing.unforced(known)
    if fate.amplitude_power is not None:
        return unforced is not None and weak_foci.winds_in_slowly(unforced, fate)
    if unforced and fates.has_limit(unforced, fate, arrives=course.resting_from is not None):
        return True
    return _is_linear_fate(known, unforced, fate) or late_forcing.settles(known, fate)


def _runs_away(course: Course, known: fates.Known) -> bool:
    fate = course.fate
    if fate.forcing_period is not None:
        return resonance.grows_as_said(known, fate)
    unforced = late_forcing.unforced(known)
    is_plain = not fate.oscillates and fate.amplitude_power is None
    if is_plain and unforced and fates.runs_away(unforced, fate.infinite_limits):
        return True
    return _is_linear_fate(known, unforced, fate) or (is_plain and late_forcing.outgrows(known, fate))


def _is_linear_fate(known: fates.Known, unforced: fates.Known | None, fate: Fate) -> bool:
    """Of the whole equations or, if they have switches or impulses, of those that remain."""
    if linear_fates.confirms(known, fate):
        return True
    return unforced is not None and unforced is not known and linear_fates.confirms(unforced, fate)


def _ending_holds(problem: endings.Problem, course: Course, known: fates.Known) -> bool:
    if course.last_state is not None and course.ending != "singular":
        return False
    if course.ending in ("blow-up", "singular"):
        return course.resting_from is None and _ceases(problem, course, known)
    if course.event_time != course.resting_from:
        return False
    rest = course.resting_from
    if rest is not None and not endings.comes_to_rest(problem, rest, problem.model.state(known.end)):
        return False
    if course.ending == "complete":
        return course.end_time == course.span[1]
    # A solution on a separatrix is sensitive by its nature, and has its limit all the same.
    has_limit = course.fate.on_separatrix and course.ending == "sensitive"
    if course.fate.kind not in ("undetermined", "extinct") and not has_limit:
        return False
    if course.ending == "overflow":
        return bool(np.abs(known.end).max() > _ENORMOUS)
    return course.ending == "stopped" or endings.is_sensitive(problem, course.end_time, course.span)


def _leaving_holds(problem: endings.Problem, course: Course, known: fates.Known) -> bool:
    rest = course.resting_from
    if rest is None or len(known.start) > 1 or course.may_leave is None:
        return not course.may_leave
    return course.may_leave == endings.can_be_left(problem, known.end, known.size, (rest, course.end_time))


def _ceases(problem: endings.Problem, course: Course, known: fates.Known) -> bool:
    time = course.event_time
    fate = course.fate
    if time is None or not 0 < time - course.end_time <= _SHORTLY_BEFORE * known.duration:
        return False
    if time - course.end_time > _JUST_BEFORE * known.duration:
        return course.ending == "blow-up" and endings.grazes_infinity(problem, time, fate.infinite_limits)
    if course.ending == "singular":
        has_no_fate = fate.kind in ("undetermined", "extinct")
        return has_no_fate and endings.ceases(problem, time, course.last_state, known.size)
    if fate.oscillates:
        return False
    # After an extinction the fate does not say which way the equations go on, so the path does.
    largest = int(np.argmax(np.abs(known.end)))
    by_the_path = {problem.model.variables[largest]: np.inf * np.sign(known.end[largest])}
    return endings.blows_up(problem, time, by_the_path if fate.extinction else fate.infinite_limits)


def _extinction_holds(problem: endings.Problem, course: Course, known: fates.Known) -> bool:
    if course.fate.extinction:
        return endings.dies_out(problem, course.fate.extinction)
    if not (problem.model.populations and known.start.min() > 0):
        return True
    return bool(np.all(course.solution.states >= _BELOW_ZERO * known.size[:, None]))


def _later_blow_up_holds(problem: endings.Problem, course: Course, known: fates.Known) -> bool:
    time = course.later_blow_up
    if time is None:
        if not (course.ending == "complete" and course.fate.kind == "unbounded" and len(known.start) == 1):
            return True
        # Under forcing that goes on, the check of the growth itself follows the solution further than this.
        later = late_forcing.unforced(known)
        if later is None:
            return True
        blow_up = later.end_time + endings.time_to_infinity(Field(later.model), later.end[0])
        return blow_up > known.end_time + _SPANS_AHEAD * known.duration
    if course.ending != "complete" or time < course.end_time:
        return False
    (variable,) = problem.model.variables
    return any(endings.blows_up(problem, time, {variable: infinity}) for infinity in (np.inf, -np.inf))
