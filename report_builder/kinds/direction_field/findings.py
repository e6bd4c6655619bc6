"""What a direction field finds."""

import math

from report_builder.core.records import Interval, Record, State
from report_builder.kinds.direction_field.settings import DirectionFieldTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.runs.findings import Run, run_answers, run_verdicts
from report_builder.mathematics.solutions.findings import Directions
from report_builder.mathematics.solutions.plane_findings import StraightLine
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.evaluate import evaluate

# What doubles lose in working out the height of a line.
_ROUNDING = 1e-14


class CloseUp(Record):
    """The field over a part of the span, where columns across the whole would miss the changes of slope."""

    span: Interval
    directions: Directions


class Findings(WithEquilibria):
    runs: list[Run]
    # If the slope depends on time: the values that were found to solve the equation throughout the span.
    constants: list[float] = []
    # And the sloping straight lines that were found to solve it.
    lines: list[StraightLine] = []
    window: Interval
    # Whether the author's window was stretched to show a start or an equilibrium.
    widened: bool
    directions: Directions
    # The number of columns in `directions`, and in a close-up.
    columns: int
    close_up: CloseUp | None = None
    # Whether the slope changes too fast for the columns, even in a close-up.
    too_coarse: bool = False
    # If Euler's step does not divide the span: the number of steps, and the length of the last.
    last_step: tuple[int, float] | None
    # Where the last start leads if its head count is used without converting it to the model's unit.
    unconverted_limit: State | None
    # The time and the size of each jump in the span. The arrows and the levels are those between the impulses.
    jumps: list[tuple[float, float]] = []
    # Whether it is only through its impulses that the equation depends on time.
    steady_between: bool = False

    @property
    def finals(self) -> list[State | None]:
        """For each run, its state at the end of the span; None if the solution does not last that long."""
        return [run.final if run.covers_span and not run.breakdown else None for run in self.runs]

    @property
    def true_runs(self) -> list[Run]:
        """The runs with their true final values, from which their shapes are read, in place of Euler's."""
        runs = []
        for run in self.runs:
            final = dict.fromkeys(run.start, run.true_path.values[0][-1]) if run.true_path else run.final
            runs.append(run.model_copy(update={"final": final}))
        return runs

    @property
    def shown(self) -> list[Equilibrium]:
        """The equilibria on the plot, which leaves out those of a population that are negative."""
        low, high = self.window
        return [point for point in self.points if low <= point.value <= high]

    @property
    def shown_constants(self) -> list[float]:
        low, high = self.window
        return [value for value in self.constants if low <= value <= high]

    @property
    def guide(self) -> StraightLine | None:
        """The line that every other solution is known to approach, or to leave."""
        return next((line for line in self.lines if line.growth), None)

    def side_of_guide(self, run: Run) -> int:
        """1 for a solution above that line, -1 for one below it, and 0 for the line itself."""
        height = height_of(self.guide, run.path.times[0]) if self.guide else math.nan
        start = _level(run.start)
        if math.isclose(start, height, rel_tol=_ROUNDING, abs_tol=_ROUNDING * abs(run.path.times[0])):
            return 0
        return 1 if start > height else -1

    @property
    def above_threshold(self) -> list[Run]:
        """On a bistable phase line, the solutions that start above the threshold."""
        threshold = self.threshold
        if threshold is None:
            return []
        return [run for run in self.runs if _level(run.start) > threshold.value]

    @property
    def below_threshold(self) -> list[Run]:
        """On a bistable phase line, the solutions that start between zero and the threshold."""
        threshold = self.threshold
        if threshold is None:
            return []
        return [run for run in self.runs if 0 < _level(run.start) < threshold.value]

    def published(self) -> dict[str, object]:
        return super().published() | {
            "runs": [run.published() for run in self.runs],
            "constant_solutions": self.constants,
            "straight_line_solutions": [plain(line.formula) for line in self.lines],
        }

    def verdicts(self) -> dict[str, str]:
        """A solution that tends to an equilibrium is told by the equilibrium's rank, which a variant can change."""
        ranks = {point.value: rank for rank, point in enumerate(self.points, 1)}
        found = run_verdicts(self.runs)
        for name, run in zip(found, self.runs, strict=True):
            limit = run.fate.limit
            if limit and _level(limit) in ranks:
                found[name] = f"tends to equilibrium {ranks[_level(limit)]} of {len(ranks)}"
        return found

    def unanswered(self, task: DirectionFieldTask) -> list[str]:
        coarse = f"the arrows are too far apart to show how the slope changes with {task.model.time} (shorten the span)"
        return ([coarse] if self.too_coarse else []) + super().unanswered(task)

    def answers(self, task: DirectionFieldTask) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def height_of(line: StraightLine, time: float) -> float:
    return evaluate(line.formula, dict.fromkeys(line.formula.names(), time))


def _level(state: State) -> float:
    (value,) = state.values()
    return value
