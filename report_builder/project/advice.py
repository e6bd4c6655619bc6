"""Which kind of task to suggest when the one that was asked for does not fit its model."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

from report_builder.project.fields import Invalid


@dataclass(frozen=True)
class Suits:
    """The models for which a kind offers itself."""

    # The size of model that it is the natural choice for; None if it serves any.
    variables: int | None = None
    # Whether it follows solutions in time, and so copes with a model that is not autonomous.
    follows_time: bool = False
    # What the kind gives such a model, where its name does not say.
    purpose: str = ""


class Unsuited(Invalid, ABC):
    """A task does not fit its model. The remedy waits for the loader, which alone knows the other kinds."""

    def __init__(self, cause: str, variables: int) -> None:
        super().__init__(cause, "Use another kind.", "kind")
        self.variables = variables

    def advised(self, offers: Mapping[str, Suits]) -> Invalid:
        """The same fault, with a remedy drawn from what each kind offers."""
        general = {name: offer for name, offer in offers.items() if offer.variables is None}
        special = {name: offer for name, offer in offers.items() if offer.variables == self.variables}
        choices = self._choices(general, special)
        remedy = f"Use kind: {choices}." if choices else self.remedy
        return Invalid(self.cause, remedy, *self.path)

    @abstractmethod
    def _choices(self, general: dict[str, Suits], special: dict[str, Suits]) -> str:
        """The kinds to name, out of those for any model and those for models of this size."""


class WrongSize(Unsuited):
    """The kind needs another number of variables."""

    def _choices(self, general: dict[str, Suits], special: dict[str, Suits]) -> str:
        best = special or general
        return ", or ".join(f"{name} {offer.purpose}".strip() for name, offer in best.items())


class NotAutonomous(Unsuited):
    """The kind needs rates that do not depend on the time."""

    def _choices(self, general: dict[str, Suits], special: dict[str, Suits]) -> str:
        names = [name for name, offer in (general | special).items() if offer.follows_time]
        if not names:
            return ""
        return " or ".join(names) + " to follow its solutions in time"
