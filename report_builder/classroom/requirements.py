"""What must stay true of every variant: a phrase about a task's equilibria or verdicts, or a template expression."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from report_builder.classroom.requirement_phrases import Phrase, looks_like_phrase, parse_phrase
from report_builder.core.errors import InputError, Place, located, suggest
from report_builder.kinds.registry import KINDS, kind_of
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.project.loader import Project, mentioned_tasks

# Solves the task with this id.
Solver = Callable[[str], TaskFindings]

_NAMED = re.compile(r"\s*([\w-]+)\s*:\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Requirement(ABC):
    """`tasks` are the ones whose findings it reads."""

    text: str
    tasks: tuple[str, ...]
    place: Place

    def __str__(self) -> str:
        return self.text

    def holds(self, project: Project, result: Solver) -> bool:
        with located(self.place):
            return self._holds(project, result)

    @abstractmethod
    def _holds(self, project: Project, result: Solver) -> bool: ...


@dataclass(frozen=True)
class _InWords(Requirement):
    phrase: Phrase

    def _holds(self, project: Project, result: Solver) -> bool:
        [task] = self.tasks
        findings = result(task)
        return isinstance(findings, WithEquilibria) and self.phrase.holds(findings.points)


@dataclass(frozen=True)
class _OfVerdict(Requirement):
    verdict: tuple[str, str]

    def _holds(self, project: Project, result: Solver) -> bool:
        [task] = self.tasks
        return self.verdict in result(task).verdicts().items()


@dataclass(frozen=True)
class _Expression(Requirement):
    def _holds(self, project: Project, result: Solver) -> bool:
        from report_builder.document.templating.templates import Templates
        from report_builder.document.templating.views import model_views, task_views

        templates = Templates(project.files, "key", "text")
        findings = {key: result(key) for key in self.tasks}
        context = {"models": model_views(project), "tasks": task_views(project, findings)}

        def evaluate() -> bool:
            expression = templates.environment.compile_expression(self.text, undefined_to_none=False)
            return bool(expression(context))

        return templates.guarded(evaluate)


def read_requirement(task: str | None, text: str, project: Project, place: Place) -> Requirement:
    """`task` is the one that the author named, as in TASK: TEXT."""
    # In quotation marks, YAML leaves TASK: TEXT as one text. No expression opens with a name and a colon.
    if task is None and (named := _NAMED.fullmatch(text)):
        task, text = named.groups()
    if task is None and looks_like_phrase(text):
        task = _only(text, [key for key, each in project.tasks.items() if each.settings.answers_requirements])
    judges = [key for key, each in project.tasks.items() if text.lower() in each.settings.verdict_phrases]
    if task is None and judges:
        task = _only(text, judges)
    if task:
        return _read_words(task, text, project, place)

    mentioned = tuple(dict.fromkeys(mentioned_tasks(text)))
    for key in mentioned:
        _require_task(key, project)
    return _Expression(text, mentioned, place)


def _only(text: str, candidates: list[str]) -> str:
    if len(candidates) != 1:
        raise InputError(f"It is unclear which task '{text}' is about.", f"Write it as TASK: {text}.")
    return candidates[0]


def _require_task(key: str, project: Project) -> None:
    if key not in project.tasks:
        raise InputError(f"There is no task '{key}'.", suggest(key, project.tasks, "tasks"))


def _read_words(task: str, text: str, project: Project, place: Place) -> Requirement:
    _require_task(task, project)
    text = " ".join(text.lower().split())
    verdicts = project.tasks[task].settings.verdict_phrases
    if text in verdicts:
        return _OfVerdict(f"{task}: {text}", (task,), place, verdicts[text])
    phrase = parse_phrase(text)
    if phrase is None:
        usual = "Write a phrase such as 'three positive equilibria' or 'a stable spiral'."
        remedy = suggest(text, verdicts, "phrases") if verdicts else usual
        raise InputError(f"Cannot read the requirement '{text}'.", remedy)
    if not issubclass(kind_of(project.tasks[task]).findings, WithEquilibria):
        suitable = [name for name, kind in KINDS.items() if kind.settings.answers_requirements]
        raise InputError(f"The task '{task}' finds no equilibria.", f"Name a task of kind {' or '.join(suitable)}.")
    return _InWords(f"{task}: {text}", (task,), place, phrase)
