"""What a phase portrait finds."""

import math

from report_builder.core import numbers
from report_builder.core.records import State
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.plane_findings import ARRIVED
from report_builder.mathematics.stability.findings import Equilibrium

# Drift is worth a warning only if it shows in this many decimals, which is how the warning prints it.
DRIFT_PLACES = 2
# Each saddle costs four orbits, and a periodic field can fill the window with saddles.
MOST_SADDLES = 12


class Findings(Plane):
    runs: list[Run]
    # Four for each saddle: first those on the plot, and then the `outer_saddles`.
    separatrices: list[Curve]
    # Saddles off the plot, some separatrix of which crosses it.
    outer_saddles: list[State] = []
    # Orbits spread over the window, drawn where the author gives no starts.
    typical: list[Curve]
    # Where a solver at its default tolerances ends, if the first orbit is closed: drift that looks like a spiral.
    careless_final: State | None

    @property
    def orbits(self) -> list[Run]:
        return self.runs

    @property
    def sketched(self) -> bool:
        return bool(self.typical)

    @property
    def all_cycle(self) -> bool:
        """Whether every orbit has a period: it is closed, or winds onto a cycle."""
        return all(run.period for run in self.runs)

    @property
    def first_is_closed(self) -> bool:
        return bool(self.runs) and is_closed(self.runs[0])

    @property
    def untraced_saddles(self) -> int:
        """How many of the saddles on the plot are drawn without their separatrices, though others have them."""
        saddles = sum(point.type == "saddle" for point in self.shown)
        return saddles - len(traced_saddles(self)) if self.separatrices else 0

    @property
    def has_cut_separatrix(self) -> bool:
        """Whether one stops on the plot before it has wound its way to a spiral or a cycle."""
        if not self.cycles and all(point.type != "spiral" for point in self.shown):
            return False
        width, height = (high - low for low, high in self.window)
        stops = [*(point.values for point in self.points), *destinations(self)]
        ends = [[x[end], y[end]] for x, y in self.separatrices for end in (0, -1)]
        gaps = (
            min(math.hypot((x - across) / width, (y - up) / height) for across, up in stops)
            for x, y in filter(self.shows, ends)
        )
        return any(gap >= ARRIVED for gap in gaps)

    @property
    def drift_shows(self) -> bool:
        """Whether the careless solver ends visibly away from the true end of the first orbit.

        A limit cycle draws a careless solver back, so there the error is one of phase, and no spiral.
        """
        if self.careless_final is None or self.cycles:
            return False
        return _rounded(self.careless_final) != _rounded(self.runs[0].final)

    def published(self) -> dict[str, object]:
        return super().published() | {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def unanswered(self, task: PhasePortraitTask) -> list[str]:
        return self.undetermined_stability + super().unanswered(task)

    def answers(self, task: PhasePortraitTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def traced_saddles(plane: Plane) -> list[Equilibrium]:
    return [point for point in plane.shown if point.type == "saddle"][:MOST_SADDLES]


def destinations(plane: Plane) -> list[list[float]]:
    """The states at which a separatrix may end: the equilibria that are no saddles, and those of the cycles."""
    on_cycles = [[x, y] for cycle in plane.cycles for x, y in zip(cycle.x, cycle.y, strict=True)]
    return [point.values for point in plane.points if point.type != "saddle"] + on_cycles


def crosses(curve: Curve, plane: Plane) -> bool:
    return any(plane.shows([x, y]) for x, y in zip(*curve, strict=True))


def is_closed(run: Run) -> bool:
    """Whether the orbit is closed, and one that an explicit solver can follow."""
    return run.fate.kind == "periodic" and not run.stiff


def _rounded(state: State) -> list[str]:
    return [numbers.decimals(value, DRIFT_PLACES) for value in state.values()]
