"""Tasks set as numbered problems, one after another, each stating its own equation."""

import re
from collections.abc import Callable, Mapping, Sequence

from report_builder.core.errors import InputError, Place
from report_builder.document.editions import without_blocks
from report_builder.document.sourced import concatenated
from report_builder.document.templating.given import WithConditions
from report_builder.document.templating.in_numbers import in_numbers
from report_builder.document.templating.parts import Show
from report_builder.document.templating.views import TaskView
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask

_CALL = re.compile(r"\{\{-?\s*problem_set\s*\(")
_NEXT_ITEM = re.compile(r"\n(?=- )")
_CRITERION = re.compile(r"- (?P<points>\d+(?:\.\d+)?): (?P<words>.*)", re.DOTALL)
# The part in which a kind gives the note that holds for any task of that kind.
_GENERAL_NOTE = "other_forms"


def is_problem(task: AnyTask, project: Project) -> bool:
    """Whether it has no title, and equations of its own or of the task that it is like."""
    settings = task.settings
    names_a_model = bool(settings.model) or len(task.described_models) > 1
    return not (settings.title or names_a_model or task.described.name in project.settings.models)


def require_calls_in_background(texts: Mapping[str, str]) -> None:
    """From anywhere else the problems would not reach every edition."""
    for file, text in texts.items():
        for number, line in enumerate(without_blocks(text, ("background",)).split("\n"), 1):
            if _CALL.search(line):
                remedy = "Put it, with its heading, between a line ::: background and a line of three colons."
                place = Place.in_text(file, text, number)
                raise InputError("problem_set must stand in a background block.", remedy, place)


class ProblemSet:
    """Numbers the problems of one edition, and remembers which tasks it has set and which notes it has given."""

    def __init__(
        self,
        project: Project,
        findings: Mapping[str, TaskFindings],
        show: Show,
        render: Callable[..., str],
        is_key: bool,
    ) -> None:
        self._project = project
        self._findings = findings
        self._show = show
        self._render = render
        self._is_key = is_key
        self._general_notes_given: set[str] = set()
        self.placed: list[str] = []

    def in_prose(self, *tasks: object, through: object = None) -> str:
        """`problem_set(...)`. Blocks do not nest, so it leaves the author's background block and then returns to it."""
        return concatenated(["", ":::", self.write(self._chosen(tasks, through)), "::: background", ""], "\n")

    def write(self, keys: Sequence[str], needs_heading: bool = False) -> str:
        tasks = [TaskView(in_numbers(self._project.tasks[key]), self._findings.get(key)) for key in keys]
        notes = {task.id: self._items(task, "notes") for task in tasks}
        general = self._general_notes(tasks)
        shared = list(dict.fromkeys([*general, *_in_all(list(notes.values()))]))
        texts = [
            self._render(
                "problem_set/opening.md",
                self._project.tasks[keys[0]].place,
                needs_heading=needs_heading,
                is_first=not self.placed,
                notes=[note for note in shared if note not in self._general_notes_given],
            )
        ]
        self._general_notes_given.update(general)
        for task in tasks:
            texts.append(self._problem(task, [note for note in notes[task.id] if note not in shared]))
        return concatenated(texts, "\n\n")

    def _problem(self, task: TaskView, notes: list[str]) -> str:
        if task.id in self.placed:
            raise InputError(f"The task '{task.id}' is set as a problem twice.", "Give it to one problem_set only.")
        self.placed.append(task.id)
        source = self._project.tasks[task.id]
        return self._render(
            "problem_set/problem.md",
            source.place,
            task=task,
            number=len(self.placed),
            is_boundary_problem=_is_boundary_problem(source),
            criteria=self._criteria(task),
            notes=notes,
        )

    def _criteria(self, task: TaskView) -> list[tuple[str, str]]:
        """The words and the points of each. None at all if the rubric has another form, and so needs its table."""
        matches = [_CRITERION.fullmatch(item) for item in self._items(task, "rubric")]
        criteria = [(match["words"], f"{float(match['points']):g}") for match in matches if match]
        return criteria if all(matches) else []

    def _chosen(self, tasks: Sequence[object], through: object) -> list[str]:
        named = [*tasks, through] if through is not None else tasks
        keys = [task.id for task in named if isinstance(task, TaskView)]
        if not tasks or len(keys) < len(named):
            remedy = "Write problem_set(tasks.A, tasks.B) or problem_set(tasks.A, through=tasks.Z), with your names."
            raise InputError("problem_set needs tasks of this project.", remedy)
        for key in keys:
            if len(self._project.tasks[key].described_models) > 1:
                raise InputError(f"The task '{key}' has several models, and a problem states one.", "Leave it out.")
        if through is None:
            return keys
        *before, first, last = keys
        order = list(self._project.tasks)
        if order.index(last) < order.index(first):
            raise InputError(f"The task '{last}' comes before '{first}'.", "Exchange the two.")
        return [*before, *order[order.index(first) : order.index(last) + 1]]

    def _items(self, task: TaskView, part: str) -> list[str]:
        """The items of the list that is a task's notes or rubric. Only the key has these."""
        if not (self._is_key and self._show.offers(task, part)):
            return []
        items = _NEXT_ITEM.split(getattr(self._show, part)(task))
        return [item.strip() for item in items if item.strip()]

    def _general_notes(self, tasks: Sequence[TaskView]) -> list[str]:
        # A project's only task keeps all its notes together.
        if len(self._project.tasks) == 1:
            return []
        return [note for task in tasks for note in self._items(task, _GENERAL_NOTE)]


def _is_boundary_problem(task: AnyTask) -> bool:
    conditions = task.prepared.conditions if isinstance(task.prepared, WithConditions) else []
    return len({evaluate(term.at, task.model.values) for condition in conditions for term in condition.terms}) > 1


def _in_all(lists: Sequence[list[str]]) -> list[str]:
    first, *others = lists
    return [note for note in first if others and all(note in other for other in others)]
