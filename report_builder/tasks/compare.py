"""Several models of the same variables, side by side from one start."""

from typing import Any

from ..project.fields import Invalid, Span, about
from ..project.models import Subject
from .base import Kind, Memo, Result, Task, TaskSettings, subject_named
from .checks import Check
from .inputs import Start
from .points import WithEquilibria, fields_of, verify_points
from .runs import Run, follow, verify_runs


class Settings(TaskSettings):
    models: list[str] = about("The models to compare.", min_length=2, max_length=6)
    start: Start = about("The starting state that they share.")
    span: Span = about("The time interval.")

    @classmethod
    def choose_subjects(cls, data: dict[str, Any], subjects: dict[str, Subject]) -> tuple[Subject, ...]:
        names = data.get("models")
        if not isinstance(names, list) or len(names) < 2:
            raise Invalid("A comparison needs at least two models.", "Write models: [first, second].", "models")
        chosen = tuple(subject_named(name, subjects, "models", index) for index, name in enumerate(names))
        if len(set(names)) < len(names):
            raise Invalid("A model is listed twice.", "Delete the repeat.", "models")
        if len({subject.model.variables for subject in chosen}) > 1:
            raise Invalid("These models have different variables.", "Give them the same ones, in one order.", "models")
        return chosen


class Entry(WithEquilibria):
    model: str
    run: Run


class Comparison(Result):
    entries: list[Entry]

    def published(self) -> dict[str, Any]:
        return {"models": {entry.model: entry.published() | {"run": entry.run.published()} for entry in self.entries}}

    def verdicts(self) -> dict[str, str]:
        return {entry.model: entry.run.outcome for entry in self.entries}


def solve(task: Task[Settings], memo: Memo) -> Comparison:
    from ..dynamics.equilibria import find_equilibria

    return Comparison(
        entries=[
            Entry(
                **(fields_of(find_equilibria(subject.model)) if subject.model.autonomous else {}),
                model=subject.name,
                run=follow(subject.model, task.settings.start, task.settings.span),
            )
            for subject in task.subjects
        ]
    )


def verify(task: Task[Settings], result: Comparison) -> list[Check]:
    checks = []
    for subject, entry in zip(task.subjects, result.entries, strict=True):
        checks += verify_points(subject.model, entry, {}) if subject.model.autonomous else []
        checks += verify_runs(subject.model, [entry.run], task.settings.span)
    return checks


KIND = Kind(Settings, Comparison, solve, verify)
