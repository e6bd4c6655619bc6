"""The findings of a sweep, under the names that prose, results.json and class sets use."""

import math

from report_builder.core.errors import InputError
from report_builder.core.records import Interval, Record
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.measures.answers import asked, measure_answers
from report_builder.kinds.shared.scans import quiz
from report_builder.kinds.shared.scans.findings import Point, ScanFindings, Stretch, lacking
from report_builder.kinds.sweep.settings import SweepTask
from report_builder.kinds.sweep.summits import SIGNS, End, Optimum, Place, Step, Summit, plateaus_among
from report_builder.mathematics.scans.findings import are_tied

# A longer table shows every second value, or every third, and so on.
_MOST_ROWS = 25
# A longer list of values is not asked for one by one in a quiz.
_MOST_ASKED = 12
# A value typed in prose names the point that is this near, as a share of itself.
_SAME_VALUE = 1e-9
# Beside any other lack, such as a blow-up, a student could dispute which result is the highest.
_HARMLESS = ("found", "never", "extinct")
_PEAKS = ("smooth", "sharp")


class Profile(Record):
    """One measure across the sweep: its local summits of either kind, and its abrupt changes."""

    highest: list[Summit]
    lowest: list[Summit]
    steps: list[Step]

    def summits(self, end: End) -> list[Summit]:
        return self.highest if end == "highest" else self.lowest

    @property
    def points(self) -> list[Point]:
        summits = [point for summit in self.highest + self.lowest for point in (summit.point, *summit.beside)]
        return summits + [point for step in self.steps for point in (step.before, step.after)]


class Peak(Record):
    bracket: Interval
    column: int
    sign: int


class Findings(ScanFindings):
    profiles: dict[str, Profile]

    @property
    def highest(self) -> dict[str, Optimum | None]:
        return {name: self.optimum(name, "highest") for name in self.profiles}

    @property
    def lowest(self) -> dict[str, Optimum | None]:
        return {name: self.optimum(name, "lowest") for name in self.profiles}

    def optimum(self, name: str, end: End) -> Optimum | None:
        summits = sorted(self.profiles[name].summits(end), key=lambda summit: summit.at)
        if not summits:
            return None
        poles = [summit for summit in summits if summit.shape == "unbounded"]
        top = SIGNS[end] * max(SIGNS[end] * summit.point.height(name) for summit in summits)
        best = poles or [summit for summit in summits if are_tied(summit.point.height(name), top)]
        level = [point.value for point in self.in_order if not poles and are_tied(point.height(name), top)]
        place = Place.of(best[0], name)
        others = {*(summit.at for summit in best[1:]), *(level if place.shape in ("level", "sampled") else [])}
        is_level = all(summit.shape == "level" for summit in best)
        return Optimum(
            **dict(place),
            plateaus=plateaus_among([point.value for point in self.in_order], level) if is_level else [],
            ties=sorted(others - {place.at}),
            rivals=[Place.of(summit, name) for summit in summits if summit not in best and summit.shape in _PEAKS],
            is_constant=len(level) == len(self.points) > 1,
        )

    def is_on_a_brink(self, path: tuple[str, ...]) -> bool:
        match path:
            case ("highest" | "lowest" as end, name, "at"):
                best = self.optimum(name, "highest" if end == "highest" else "lowest")
                return best is not None and best.shape in ("jump", "edge")
        return False

    def jumps(self, name: str) -> list[Step]:
        """Those in abrupt cells and those that a summit lies beside, other than across a pole."""
        profile = self.profiles[name]
        summits = profile.highest + profile.lowest
        steps = [step for step in profile.steps if step.is_jump(name, self.points)]
        steps += [Step.beside(summit) for summit in summits if summit.shape == "jump"]
        taken = [(summit.at, summit.error(name)) for summit in summits if summit.shape == "unbounded"]
        jumps = []
        for step in steps:
            if all(abs(step.at - place) > reach + step.width for place, reach in taken):
                taken.append((step.at, step.width))
                jumps.append(step)
        return sorted(jumps, key=lambda step: step.at)

    def lacking(self, name: str) -> list[Stretch]:
        return lacking(self.in_order, name)

    def at(self, value: float) -> Point:
        """For prose: the point of one of the values that were tried."""
        for point in self.points:
            if math.isclose(point.value, value, rel_tol=_SAME_VALUE):
                return point
        raise InputError(
            f"The sweep did not try the value {value:g}.", "Add it to values, or choose one that it tried."
        )

    @property
    def rows(self) -> list[Point]:
        stride = math.ceil((len(self.points) - 1) / (_MOST_ROWS - 1)) or 1
        return [*self.points[:-1:stride], self.points[-1]]

    @property
    def peaks(self) -> list[Peak]:
        """For a script: the rounded optima, on solutions that last."""
        return [
            Peak(bracket=self.bracket(best.at), column=column, sign=sign)
            for column, name in enumerate(self.profiles)
            for end, sign in SIGNS.items()
            if (best := self.optimum(name, end)) and best.shape == "smooth"
            if all(each.point.course == "complete" for each in self.profiles[name].summits(end) if each.at == best.at)
        ]

    def published(self) -> dict[str, object]:
        optima = {"highest": self.highest, "lowest": self.lowest}
        return {
            "points": [point.published() for point in self.points],
            **{end: {name: best and best.published() for name, best in found.items()} for end, found in optima.items()},
            "jumps": {name: [step.at for step in self.jumps(name)] for name in self.profiles},
        }

    def verdicts(self) -> dict[str, str]:
        optima = {f"place of {end} {name}": self.optimum(name, end) for name in self.profiles for end in SIGNS}
        return {key: self._verdict(best) for key, best in optima.items()}

    def _verdict(self, best: Optimum | None) -> str:
        if best is None:
            return "none"
        if not best.is_unique:
            return "tied" if best.is_attained else best.shape
        ends = {self.in_order[0].value: "at the low end", self.in_order[-1].value: "at the high end"}
        return ends.get(best.at, "inside")

    def _open_points(self, name: str) -> list[Point]:
        return [point for point in self.in_order if not point.explained[name].is_answered]

    def is_settled(self, name: str) -> bool:
        """Whether at each point the measure has a value, or is known to have none."""
        return not self._open_points(name)

    def unanswered(self, task: SweepTask) -> list[str]:
        open_points = {name: self._open_points(name) for name in self.profiles}
        return [
            f"the measure '{name}' has no value for {quiz.some_values(task, points)}"
            for name, points in open_points.items()
            if points
        ]

    def answers(self, task: SweepTask) -> list[Answer]:
        if task.settings.range or len(self.points) > _MOST_ASKED:
            return [answer for name in self.profiles for end in SIGNS for answer in self._best(task, name, end)]
        return [answer for point in self.points for answer in _measured(task, point)]

    def _best(self, task: SweepTask, name: str, end: End) -> list[Answer]:
        best, settings = self.optimum(name, end), task.settings
        if not (best and best.is_attained and best.value is not None) or self.unanswered(task):
            return []
        is_searched = best.shape != "sampled" or not settings.range
        if not is_searched or any(point.lack(name) not in _HARMLESS for point in self.points):
            return []
        what = asked(task.model, settings.measure[name], settings.span, quiz.from_start(task))
        listed = rf"\({quiz.symbol(task)} = {', '.join(map(quiz.typed, settings.values))}\)"
        scope = f"over {quiz.within(task, settings.range)}" if settings.range else f"among {listed}"
        if self.lacking(name):
            scope += " and leaving out any value that gives none"
        answers = [Answer(name=f"{end} {name}", ask=f"the {end} result, {scope}, for {what}", value=best.value)]
        if best.is_unique:
            ask = rf"the value of \({quiz.symbol(task)}\) that gives the {end} result, {scope}, for {what}"
            answers.append(Answer(name=f"{task.prepared.parameter} for {end} {name}", ask=ask, value=best.at))
        return answers


def _measured(task: SweepTask, point: Point) -> list[Answer]:
    settings = task.settings
    given = rf"{quiz.from_start(task)}, when \({quiz.symbol(task)} = {quiz.typed(point.value)}\)"
    prefix = f"value {settings.values.index(point.value) + 1}: "
    return measure_answers(task.model, settings.measure, point.measures, settings.span, prefix=prefix, given=given)
