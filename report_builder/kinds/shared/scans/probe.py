"""Solving for one value of the parameter. Each value is cached with its checks, so a longer list repeats no work."""

from dataclasses import dataclass, field, replace

from report_builder.core.digest import digest
from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.core.records import State
from report_builder.kinds.shared.caution import cautiously
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.measures.findings import Trial
from report_builder.kinds.shared.measures.settings import require_within
from report_builder.kinds.shared.measures.trial import trial, verify_trial
from report_builder.kinds.shared.runs.absences import Absent, explained
from report_builder.kinds.shared.scans.findings import Absence, Course, Point
from report_builder.kinds.shared.scans.settings import ScanTask
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.measures import Measure
from report_builder.model.system import Model
from report_builder.project.fields import Invalid

SAME_POINTS = Method(
    name="scanned values",
    topic=Topic.SOLUTIONS,
    rank=32,
    description="each parameter value’s results matched with those that were checked",
)
_COURSES: dict[str, Course] = {"complete": "complete", "stopped": "extinct", "blow-up": "blow-up"}


@dataclass(frozen=True)
class Probe:
    """With `past_zero`, a value that is wanted after a population has died out is taken from the bare equations."""

    task: ScanTask
    past_zero: bool = False
    _known: dict[float, Point] = field(default_factory=dict)

    def checked(self, value: float, memo: Memo) -> Point:
        if value not in self._known or not self._known[value].seal:
            self._known[value] = memo(self._key(value), Point, lambda: self._sealed(self._point(value, check=True)))
        return self._known[value]

    def unchecked(self, value: float, memo: Memo) -> Point:
        """For a search, most of whose points are thrown away."""
        if value not in self._known:
            self._known[value] = memo(("unchecked", self._key(value)), Point, lambda: self._point(value, check=False))
        return self._known[value]

    def grid(self, memo: Memo) -> list[Point]:
        points = [self.checked(value, memo) for value in self.task.prepared.values]
        if all(point.refusal for point in points):
            raise InputError(points[0].refusal, f"No value of {self.task.prepared.parameter} helps: change the task.")
        return points

    def is_confirmed(self, value: float, memo: Memo) -> bool:
        return all(check.passed for check in self.checked(value, memo).checks)

    def checks_of(self, points: list[Point]) -> list[Check]:
        """The checks that the points went through, which count only if nothing has changed since."""
        made = dict.fromkeys(check for point in points for check in point.checks)
        return [SAME_POINTS.gave(all(self._sealed(point) == point for point in points)), *made]

    def _model(self, value: float) -> Model:
        return self.task.model.with_values({self.task.prepared.parameter: value})

    def _key(self, value: float) -> object:
        settings = self.task.settings
        measures = [(name, measure.model_dump_json(exclude={"label"})) for name, measure in settings.measure.items()]
        return self._model(value), self.task.exact.lettered_starts, settings.span, measures, self.past_zero

    def _sealed(self, point: Point) -> Point:
        seal = digest((self._key(point.value), point.model_dump_json(exclude={"seal"})))
        return point.model_copy(update={"seal": seal})

    def _point(self, value: float, check: bool) -> Point:
        settings, model = self.task.settings, self._model(value)
        try:
            model.check_values()
            check_constants([measure.gap for measure in settings.measure.values()], model.values)
            require_within(settings.measure, model, settings.span)
            start = self.task.exact.start_for(model)
            found, checks = self._trial(model, start, settings.measure, check)
        except (InputError, Invalid) as error:
            ended = dict.fromkeys(settings.measure, Measured(status="ended"))
            return Point(
                value=value, measures=ended, course="broken off", end_time=settings.span[0], refusal=error.cause
            )
        run = found.short_run
        point = Point(
            value=value,
            measures=found.measures,
            absences=self._absences(model, found),
            course=_COURSES.get(run.ending, "broken off") if run else "complete",
            end_time=run.end_time if run else settings.span[1],
            stiff=found.stiff,
            checks=checks,
        )
        return self._continued(point, start, check) if self.past_zero and point.course == "extinct" else point

    def _absences(self, model: Model, found: Trial) -> dict[str, Absence]:
        if found.short_run is None:
            return {}
        run = found.short_run.model_copy(update={"measures": found.measures})
        return {
            name: Absence(cause=result.cause, ends_at=result.ends_at, infinite_limits=result.infinite_limits)
            for name, result in explained(model, run, self.task.settings.span, self.task.settings.measure).items()
            if isinstance(result, Absent)
        }

    def _continued(self, point: Point, start: State, check: bool) -> Point:
        late = {
            name: measure
            for name, measure in self.task.settings.measure.items()
            if measure.kind == "value" and point.measures[name].status == "ended"
        }
        if not late:
            return point
        found, checks = self._trial(replace(self._model(point.value), populations=False), start, late, check)
        measures = point.measures | found.measures
        absences = {name: why for name, why in point.absences.items() if measures[name].value is None}
        return point.model_copy(update={"measures": measures, "absences": absences, "checks": point.checks + checks})

    def _trial(
        self, model: Model, start: State, measures: dict[str, Measure], check: bool
    ) -> tuple[Trial, list[Check]]:
        problem = (model, start, self.task.settings.span, measures)
        found = trial(*problem)
        checks = verify_trial(*problem, found) if check else []
        if doubted := [made.method for made in checks if made.method.withdraws and not made.passed]:
            with cautiously(doubted):
                found = trial(*problem)
                checks = verify_trial(*problem, found)
        return found, checks
