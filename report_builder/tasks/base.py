"""What every kind of task has: settings, a result, and checks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from ..errors import Place, suggest
from ..expressions.model import Model
from ..project.fields import ExactNumber, Invalid, Number, Section, Text, about
from ..project.files import Files
from ..project.models import Subject
from ..record import Record
from .checks import Check

S = TypeVar("S", bound="TaskSettings")
R = TypeVar("R", bound=Record)


class TaskSettings(Section):
    kind: str = about("What to do.")
    model: str = about("The model; may be left out if there is only one.", "")
    title: Text = about("The heading of this task's section.", "")
    parameters: dict[str, ExactNumber] = about("Values that replace the model's for this task.", {})
    points: Number = about("What the question is worth.", 10, ge=0, le=1000)

    @classmethod
    def choose_subjects(cls, data: dict[str, Any], subjects: dict[str, Subject]) -> tuple[Subject, ...]:
        if data.get("model") is None and len(subjects) == 1:
            return tuple(subjects.values())
        return (subject_named(data.get("model"), subjects, "model"),)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> Any:
        """Refuse a task that makes no sense for its model. Returns any further input, such as a data table."""


def subject_named(name: Any, subjects: dict[str, Subject], *path: str | int) -> Subject:
    if not isinstance(name, str) or name not in subjects:
        cause = "The task does not say which model it uses." if name is None else f"There is no model '{name}'."
        raise Invalid(cause, suggest(str(name), subjects, "models"), *path)
    return subjects[name]


@dataclass(frozen=True)
class Task(Generic[S]):
    id: str
    settings: S
    subjects: tuple[Subject, ...]
    extra: Any
    place: Place

    @property
    def subject(self) -> Subject:
        return self.subjects[0]

    @property
    def model(self) -> Model:
        return self.subject.model


class Answer(Record):
    """One number to grade. `ask` completes 'Find ...', with LaTeX between \\( and \\)."""

    name: str
    ask: str
    value: float


class Result(Record):
    checks: list[Check] = []

    def published(self) -> dict[str, Any]:
        """This task's fields in results.json."""
        raise NotImplementedError

    def verdicts(self) -> dict[str, str]:
        """The qualitative findings, by name."""
        return {}

    def answers(self, task: Task[Any]) -> list[Answer]:
        return []


class Memo(Protocol):
    """Keeps a record that outlives the task's own result, such as a derivation in symbols."""

    def __call__(self, key: object, kind: type[R], make: Callable[[], R]) -> R: ...


@dataclass(frozen=True)
class Kind:
    """`verify` receives the finished result and tests it by other means than `solve` used."""

    settings: type[TaskSettings]
    result: type[Result]
    solve: Callable[[Task[Any], Memo], Result]
    verify: Callable[[Task[Any], Any], list[Check]]
