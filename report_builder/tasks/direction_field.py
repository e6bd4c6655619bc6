"""The direction field of one equation, with its equilibria and some solutions."""

from typing import Any

from .. import limits
from ..dynamics.findings import Directions, Equilibria
from ..dynamics.step_count import step_count
from ..project.fields import Positive, Span, about
from ..project.files import Files
from ..project.models import Subject
from ..record import Interval, Region, State
from . import windows
from .base import Answer, Kind, Memo, Task, TaskSettings
from .checks import Check
from .inputs import Bounds, Starts, limit_steps, require_variables
from .points import WithEquilibria, fields_of, verify_points
from .runs import Run, follow, run_answers, run_verdicts, verify_runs


class Settings(TaskSettings):
    span: Span = about("The time interval.")
    starts: Starts = about("Starting values of the solutions to draw.", [])
    window: Bounds = about("The range of the variable; it widens to show every equilibrium.", {})
    step: Positive | None = about("Draw the solutions by Euler's method with this step.", None)
    grid: int = about("Arrows across the plot.", 24, ge=4, le=limits.GRID)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_variables(subjects[0], 1, "A direction field")
        limit_steps(self.span, [self.step] if self.step else [], len(self.starts), "step")


class Slopes(WithEquilibria):
    runs: list[Run]
    window: Interval
    directions: Directions
    # If Euler's step does not divide the span: the number of steps, and the length of the last.
    last_step: tuple[int, float] | None
    # Where the last start leads if its head count is used without converting it to the model's unit.
    unconverted_limit: State | None

    def published(self) -> dict[str, Any]:
        return super().published() | {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        ranks = {point.value: rank for rank, point in enumerate(self.points, 1)}
        found = run_verdicts(self.runs)
        for key, run in zip(found, self.runs, strict=True):
            if rank := ranks.get(next(iter((run.fate.limit or {}).values()), float("nan"))):
                found[key] = f"tends to equilibrium {rank} of {len(ranks)}"
        return found

    def answers(self, task: Task[Settings]) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def _region(task: Task[Settings]) -> Region:
    """A periodic rate has equilibria without end, so only the window's are looked for."""
    waves = any(node.text in ("sin", "cos", "tan") for node in task.model.rates[0].walk() if node.op == "call")
    return task.settings.window if waves else {}


def solve(task: Task[Settings], memo: Memo) -> Slopes:
    from ..dynamics.equilibria import find_equilibria
    from ..dynamics.fate import fate_on_line
    from ..dynamics.plane import directions

    model, settings = task.model, task.settings
    found = find_equilibria(model, _region(task)) if model.autonomous else Equilibria(points=[], complete=False)
    runs = [follow(model, start, settings.span, step=settings.step) for start in settings.starts]
    needed = [point.value for point in found.points if not (task.subject.populations and point.negative)]
    needed += [x for start in settings.starts for x in start.values()]
    if settings.window:
        window = windows.widened(settings.window[model.variables[0]], needed)
    else:
        tame = [run for run in runs if run.ending == "complete" and run.fate.kind != "unbounded"]
        needed += [peak.value for run in tame for peak in (*run.highest.values(), *run.lowest.values())]
        window = windows.around(needed, task.subject.populations)
    arrows = directions(model, (settings.span, window), settings.grid, round(0.75 * settings.grid))
    division = step_count(settings.span, settings.step) if settings.step else None
    uneven = division if division and division[1] != settings.step else None
    size = task.subject.unit_size(model.variables[0])
    slip = (
        fate_on_line(model, size * runs[-1].start[model.variables[0]]).limit
        if size and runs and model.autonomous
        else None
    )
    return Slopes(
        **fields_of(found), runs=runs, window=window, directions=arrows, last_step=uneven, unconverted_limit=slip
    )


def directions_check(task: Task[Any], arrows: Directions) -> Check:
    from ..expressions.evaluate import evaluate

    model = task.model
    names = model.variables if len(model.variables) == 2 else (model.time, *model.variables)
    sampled = list(zip(arrows.x, arrows.y, arrows.dx, arrows.dy, strict=True))[::7]
    size = max((abs(slope) for *_, dx, dy in sampled for slope in (dx, dy)), default=0)
    wrong = any(
        abs(evaluate(rate, model.values | dict(zip(names, (x, y), strict=True))) - slope) > 1e-9 * size
        for x, y, *slopes in sampled
        for rate, slope in zip(reversed(model.rates), reversed(slopes), strict=False)
    )
    return Check(name="field", passed=not wrong)


def verify(task: Task[Settings], result: Slopes) -> list[Check]:
    checks = verify_points(task.model, result, _region(task)) if task.model.autonomous else []
    return [
        *checks,
        directions_check(task, result.directions),
        *verify_runs(task.model, result.runs, task.settings.span),
    ]


KIND = Kind(Settings, Slopes, solve, verify)
