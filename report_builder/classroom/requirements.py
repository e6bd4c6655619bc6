"""What must stay true of every variant: a phrase about a task's equilibria, or a template expression."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from report_builder.core import numbers
from report_builder.core.errors import InputError, Place, located, suggest
from report_builder.kinds.registry import kind_of
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.project.loader import Project, mentioned_tasks

_PHRASE = re.compile(
    r"(?:exactly )?(?P<count>\w+) (?P<adjectives>(?:(?:positive|stable|unstable|semi-stable|neutral) )*)"
    r"(?:equilibri(?:um|a)|(?P<type>node|spiral|saddle|center|centre)s?)"
)


@dataclass(frozen=True)
class Requirement:
    text: str
    task: str | None
    tasks: tuple[str, ...]
    place: Place

    def __str__(self) -> str:
        return f"{self.task}: {self.text}" if self.task else self.text

    def holds(self, project: Project, result: Callable[[str], TaskFindings]) -> bool:
        with located(self.place):
            return self._phrase_holds(result(self.task)) if self.task else self._expression_holds(project, result)

    def _phrase_holds(self, result: Any) -> bool:
        phrase: Any = _PHRASE.fullmatch(self.text)
        wanted, kind = set(phrase["adjectives"].split()), (phrase["type"] or "").replace("centre", "center")
        count = sum(wanted <= {p.stability, "positive" * p.positive} and kind in ("", p.type) for p in result.points)
        return count >= 1 if phrase["count"] in ("a", "an") else count == numbers.from_word(phrase["count"])

    def _expression_holds(self, project: Project, result: Callable[[str], TaskFindings]) -> bool:
        from report_builder.document.templating.templates import Templates
        from report_builder.document.templating.views import ModelView, Names, TaskView

        templates = Templates(project.files, "key", "text")
        context = {
            "models": Names({name: ModelView(described) for name, described in project.models.items()}),
            "tasks": Names({key: TaskView(project.tasks[key], result(key)) for key in self.tasks}),
        }
        return templates.guarded(
            lambda: bool(templates.environment.compile_expression(self.text, undefined_to_none=False)(context))
        )


def read_requirement(task: str | None, text: str, project: Project, place: Place) -> Requirement:
    if task is None and _PHRASE.fullmatch(text.lower()):
        candidates = [key for key, found in project.tasks.items() if found.settings.answers_requirements]
        if len(candidates) != 1:
            raise InputError(f"It is unclear which task '{text}' is about.", f"Write it as TASK: {text}.")
        task = candidates[0]
    mentioned = [task] if task else mentioned_tasks(text)
    for key in mentioned:
        if key not in project.tasks:
            raise InputError(f"There is no task '{key}'.", suggest(key, project.tasks, "tasks"))
    if task:
        text = " ".join(text.lower().split())
        phrase = _PHRASE.fullmatch(text)
        if not phrase or numbers.from_word(phrase["count"]) is None:
            remedy = "Write a phrase such as 'three positive equilibria' or 'a stable spiral'."
            raise InputError(f"Cannot read the requirement '{text}'.", remedy)
        if not issubclass(kind_of(project.tasks[task]).findings, WithEquilibria):
            raise InputError(f"The task '{task}' finds no equilibria.", "Name a task of kind equilibria.")
    return Requirement(text, task, tuple(dict.fromkeys(mentioned)), place)
