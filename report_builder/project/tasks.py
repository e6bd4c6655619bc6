"""A task as the project knows it: its settings, its models and what its kind prepared from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Protocol, TypeVar, runtime_checkable

from report_builder.core.errors import Place, suggest
from report_builder.model.measures import Measure
from report_builder.model.system import Model
from report_builder.project.advice import Suits
from report_builder.project.conditions import ExactConditions
from report_builder.project.fields import ExactNumber, Invalid, Number, Section, Text, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel

S = TypeVar("S", bound="TaskSettings", covariant=True)
P = TypeVar("P", covariant=True)

_ALL_DIGITS = 15
CARRIED_DIGITS = 6


@runtime_checkable
class WithMeasures(Protocol):
    @property
    def measure(self) -> dict[str, Measure]: ...


class TaskSettings(Section):
    """The keys that every task has. A kind adds its own, and overrides what it does differently."""

    kind: str = about("What to do.")
    model: str = about("The model; may be left out if there is only one.", "")
    title: Text = about("The heading of this task's section.", "")
    parameters: dict[str, ExactNumber] = about("Values that replace the model's for this task.", {})
    points: Number = about("What the question is worth.", 10, ge=0, le=1000)

    # Whether students read the verdicts off rounded numbers, so that a class's variants need a margin around them.
    needs_margin: ClassVar[bool] = False
    # Whether a class requirement that names no task, such as "two positive equilibria", is about this one.
    answers_requirements: ClassVar[bool] = False
    # The phrases that a class requirement may use of this task, each with the name and the value of its verdict.
    verdict_phrases: ClassVar[Mapping[str, tuple[str, str]]] = {}
    # Whether a student needs the model's equations to answer the question.
    asks_about_equations: ClassVar[bool] = True
    # Whether a start that uses one of the free parameters changes with it, and so is printed with its letter.
    starts_follow_parameters: ClassVar[bool] = False
    # The models for which this kind is suggested when another kind does not fit them.
    suits: ClassVar[Suits | None] = None

    @classmethod
    def choose_models(
        cls, data: dict[str, Any], described_models: dict[str, DescribedModel]
    ) -> tuple[DescribedModel, ...]:
        """The models that the task is about. They are chosen before validation, which reads starts in their units."""
        if data.get("model") is None and len(described_models) == 1:
            return tuple(described_models.values())
        return (model_named(data.get("model"), described_models, "model"),)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> object:
        """Refuse a task that makes no sense for its model. Returns any further input, such as a data table."""
        return None

    def free_parameters(self, model: Model) -> list[str]:
        """The parameters whose typed values the answers do not depend on, so that a quiz leaves them out."""
        return []

    def unfixed_parameters(self, model: Model) -> list[str]:
        """Those that the task varies or looks for, and which so have no one value in it."""
        return self.free_parameters(model)

    @classmethod
    def borrowed_digits(cls) -> int:
        """Of an earlier result that has no formula. Only a kind that measures can use more than a student carries."""
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        return _ALL_DIGITS if "measure" in keys else CARRIED_DIGITS

    def words_for(self, path: tuple[str, ...]) -> str:
        """What a later question calls the result at `path` in results.json: 'the resonance frequency'."""
        if isinstance(self, WithMeasures) and path[-3:-2] == ("measures",) and path[-2] in self.measure:
            return self.measure[path[-2]].called(path[-1])
        if "reached" in path:
            return "the time"
        named = [part.replace("_", " ") for part in path if not part.isdecimal() and part != "runs"]
        return "the value" if "points" in path else f"the {' '.join(named)}"

    def script_function(self) -> str:
        """The name of a function that the scripts must also offer in a file of its own."""
        return ""


def model_named(name: object, described_models: dict[str, DescribedModel], *path: str | int) -> DescribedModel:
    if isinstance(name, str) and name in described_models:
        return described_models[name]
    if name is None and not described_models:
        raise Invalid("The task has no equations.", "Add some such as equations: y' = -y, or name a model.", *path)
    cause = "The task does not say which model it uses." if name is None else f"There is no model '{name}'."
    raise Invalid(cause, suggest(str(name), described_models, "models"), *path)


@dataclass(frozen=True)
class Task(Generic[S, P]):
    """`prepared` is what `settings.prepare` returned, and `exact` holds the starts and the span as they were typed."""

    id: str
    settings: S
    described_models: tuple[DescribedModel, ...]
    prepared: P
    place: Place
    exact: ExactConditions

    @property
    def described(self) -> DescribedModel:
        return self.described_models[0]

    @property
    def model(self) -> Model:
        return self.described.model


AnyTask = Task[TaskSettings, object]


class KindOfTask(Protocol):
    """All that reading a project needs to know of a kind."""

    @property
    def settings(self) -> type[TaskSettings]: ...


Kinds = Mapping[str, KindOfTask]
