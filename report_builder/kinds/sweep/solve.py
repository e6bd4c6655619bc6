"""The measures at each value, and then the search between the values."""

from functools import partial

from report_builder.core.memo import Memo
from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.shared.scans.probe import Probe
from report_builder.kinds.sweep.findings import Findings, Profile
from report_builder.kinds.sweep.settings import SweepTask
from report_builder.kinds.sweep.summits import Step, Summit
from report_builder.mathematics.scans.findings import MOST_SEARCHES, Curve, Turn, abrupt_cells, crests
from report_builder.mathematics.scans.jumps import narrowed
from report_builder.mathematics.scans.summits import Climb


def solve(task: SweepTask, memo: Memo) -> Findings:
    probe = Probe(task)
    points = probe.grid(memo)
    samples = sorted(points, key=lambda point: point.value)
    search = _Search(probe, memo, samples, between=task.settings.range is not None)
    return Findings(points=points, profiles={name: search.profile(name) for name in task.settings.measure})


class _Search:
    def __init__(self, probe: Probe, memo: Memo, samples: list[Point], between: bool) -> None:
        self._unchecked = partial(probe.unchecked, memo=memo)
        self._checked = partial(probe.checked, memo=memo)
        self._is_confirmed = partial(probe.is_confirmed, memo=memo)
        self._samples = samples
        self._places = [point.value for point in samples]
        self._between = between

    def profile(self, name: str) -> Profile:
        return Profile(highest=self._summits(name, 1), lowest=self._summits(name, -1), steps=self._steps(name))

    def _curve(self, name: str, sign: int) -> Curve:
        return lambda value: sign * self._unchecked(value).height(name)

    def _summits(self, name: str, sign: int) -> list[Summit]:
        climb = Climb(self._curve(name, sign), self._is_confirmed, self._places)
        summits = []
        for rank, (first, last) in enumerate(crests([sign * point.height(name) for point in self._samples])):
            # Where motions do not repeat, those that do lie scattered among them, and a search has nothing to follow.
            around = self._samples[max(first - 1, 0) : last + 2]
            is_scattered = any(point.measures[name].status == "unsteady" for point in around)
            is_searched = self._between and rank < MOST_SEARCHES and not is_scattered
            turn = climb.from_crest(first, last) if is_searched else Turn("sampled", self._places[first])
            beside = list(map(self._checked, turn.beside))
            summits.append(Summit(shape=turn.shape, point=self._checked(turn.at), beside=beside))
        return summits

    def _steps(self, name: str) -> list[Step]:
        cells = abrupt_cells([point.height(name) for point in self._samples]) if self._between else []
        height, places = self._curve(name, 1), self._places
        parts = [narrowed(height, self._is_confirmed, (places[cell], places[cell + 1])) for cell in cells]
        return [Step(before=self._checked(low), after=self._checked(high)) for low, high in parts]
