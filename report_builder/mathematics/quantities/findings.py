"""What is found of functions of the state. For populations, each claim is about values that are not negative."""

from typing import Literal

from report_builder.core.records import Record, State
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node

# A quantity that is "falling" never rises, and one that is "rising" never falls.
Verdict = Literal["conserved", "falling", "rising", "neither", "undetermined"]


class Witness(Record):
    """The rate at one point. `at` holds the variables that the rate depends on, and the time if it does."""

    at: State
    rate: float


class ChainRule(Record):
    """In `terms`, the rate of a variable prints as its name and expands to its formula."""

    terms: Node
    rate: Node
    # In a form that shows its sign, if it has one.
    rate_in_numbers: Node

    @property
    def substituted(self) -> Node:
        return self.terms.expanded()


class QuantityRate(Record):
    """`derivation` is None if the algebra gave up. A verdict on a rate that holds the time is for times from zero."""

    name: str
    derivation: ChainRule | None = None
    verdict: Verdict = "undetermined"
    rises: Witness | None = None
    falls: Witness | None = None
    # Whether an impulse moves one of its variables, so that the verdict holds only between the impulses.
    between_impulses: bool = False

    def published(self) -> dict[str, object]:
        rate = formula_text(self.derivation.rate) if self.derivation else None
        return {"rate": rate, "verdict": self.verdict, "between_impulses": self.between_impulses}

    @property
    def unanswered(self) -> list[str]:
        if self.derivation is None:
            return [f"the rate of {self.name} was not found"]
        if self.verdict == "undetermined":
            return [f"whether {self.name} rises or falls along solutions was not settled"]
        return []


class LinearLaw(Record):
    """A sum of multiples of the variables that is conserved."""

    quantity: Node
    in_numbers: Node
    # The same multiples of the rates, each of which prints as its name and expands to its formula.
    terms: Node
    # False if it rests on a coincidence between the parameters.
    for_any_values: bool

    @property
    def substituted(self) -> Node:
        return self.terms.expanded()


class LinearLaws(Record):
    """The `laws` are independent. If `complete`, every linear conserved quantity is a combination of them."""

    laws: list[LinearLaw] = []
    complete: bool = False
    out_of_work: bool = False


class Threshold(Record):
    """The `level` of the variable `by` at which the rate of another variable, shown as `factored`, changes sign."""

    by: str
    factored: Node
    level: Node
    level_in_numbers: Node
    rises_above: bool
