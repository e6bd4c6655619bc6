"""Accurate solutions: component curves, peaks, periods, and the time at which a value is reached."""

from typing import Any

from ..project.fields import Invalid, Span, about
from ..project.files import Files
from ..project.models import Subject
from ..record import State
from .base import Answer, Kind, Memo, Result, Task, TaskSettings
from .checks import Check
from .inputs import Levels, Starts, require_starts
from .runs import Run, follow, run_answers, run_verdicts, verify_runs


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    reach: Levels = about("Values whose first time is wanted: {A: 0}.", {})
    stop: bool = about("Whether a run ends when it reaches one of them.", False)
    separate: bool = about("Whether each start gets a figure of its own.", False)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_starts(self.starts)
        if self.stop and not self.reach:
            raise Invalid("There is nothing to stop at.", "Add reach: {variable: value}.", "stop")


class Simulation(Result):
    runs: list[Run]
    levels: State

    def published(self) -> dict[str, Any]:
        return {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def answers(self, task: Task[Settings]) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span, task.settings.reach)


def solve(task: Task[Settings], memo: Memo) -> Simulation:
    model, settings = task.model, task.settings
    # A single quantity that runs out is worth a sentence even if nobody asked.
    levels = settings.reach or (dict.fromkeys(model.variables, 0.0) if len(model.variables) == 1 else {})
    runs = [follow(model, start, settings.span, reach=levels, stop=settings.stop) for start in settings.starts]
    return Simulation(runs=runs, levels=levels)


def verify(task: Task[Settings], result: Simulation) -> list[Check]:
    return verify_runs(task.model, result.runs, task.settings.span, result.levels)


KIND = Kind(Settings, Simulation, solve, verify)
