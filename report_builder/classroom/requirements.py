"""What must stay true of every variant: a phrase about a task's equilibria, or a template expression."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .. import numbers
from ..errors import InputError, Place, located, suggest
from ..project.loader import Project, mentioned_tasks
from ..tasks import KINDS
from ..tasks.base import Result
from ..tasks.points import WithEquilibria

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

    def holds(self, project: Project, result: Callable[[str], Result]) -> bool:
        with located(self.place):
            return self._phrase_holds(result(self.task)) if self.task else self._expression_holds(project, result)

    def _phrase_holds(self, result: Any) -> bool:
        phrase: Any = _PHRASE.fullmatch(self.text)
        wanted, kind = set(phrase["adjectives"].split()), (phrase["type"] or "").replace("centre", "center")
        count = sum(wanted <= {p.stability, "positive" * p.positive} and kind in ("", p.type) for p in result.points)
        return count >= 1 if phrase["count"] in ("a", "an") else count == numbers.from_word(phrase["count"])

    def _expression_holds(self, project: Project, result: Callable[[str], Result]) -> bool:
        from ..render.templating import Templates
        from ..render.views import ModelView, Names, TaskView

        templates = Templates(project.files, "key", "text")
        context = {
            "models": Names({name: ModelView(subject) for name, subject in project.subjects.items()}),
            "tasks": Names({key: TaskView(project.tasks[key], result(key)) for key in self.tasks}),
        }
        return templates.guarded(
            lambda: bool(templates.environment.compile_expression(self.text, undefined_to_none=False)(context))
        )


def read_requirement(task: str | None, text: str, project: Project, place: Place) -> Requirement:
    if task is None and _PHRASE.fullmatch(text.lower()):
        candidates = [key for key, found in project.tasks.items() if found.settings.kind == "equilibria"]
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
        if not issubclass(KINDS[project.tasks[task].settings.kind].result, WithEquilibria):
            raise InputError(f"The task '{task}' finds no equilibria.", "Name a task of kind equilibria.")
    return Requirement(text, task, tuple(dict.fromkeys(mentioned)), place)
