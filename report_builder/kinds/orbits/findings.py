"""The slope of the orbits, what is conserved along them, the rates of named quantities, and thresholds."""

from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.quantities.findings import LinearLaws, QuantityRate, Threshold
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node


class Findings(TaskFindings):
    # These three come from eliminating time, and so are None unless the system is plane and autonomous.
    conserved: Conserved | None = None
    slope_in_numbers: Node | None = None
    quantity_in_numbers: Node | None = None
    linear: LinearLaws
    rates: list[QuantityRate]
    thresholds: dict[str, Threshold]

    @property
    def rate(self) -> dict[str, QuantityRate]:
        return {found.name: found for found in self.rates}

    @property
    def first_conserved(self) -> Node | None:
        if self.conserved and self.conserved.quantity:
            return self.conserved.quantity
        return self.linear.laws[0].quantity if self.linear.laws else None

    def published(self) -> dict[str, object]:
        return {
            "slope": plain(self.conserved.slope) if self.conserved else None,
            "conserved": plain(self.first_conserved) if self.first_conserved else None,
            "linear": [formula_text(law.quantity) for law in self.linear.laws],
            "quantities": {found.name: found.published() for found in self.rates},
            "thresholds": {variable: _published(found) for variable, found in self.thresholds.items()},
        }

    def verdicts(self) -> dict[str, str]:
        rates = {f"quantity {found.name}": found.verdict for found in self.rates}
        return {"conserved quantity": "found" if self.first_conserved else "none found", **rates}

    def unanswered(self, task: OrbitsTask) -> list[str]:
        reasons = self._open_search() if task.prepared.conserved and not self.first_conserved else []
        reasons += [reason for found in self.rates for reason in found.unanswered]
        missing = [variable for variable in task.prepared.thresholds if variable not in self.thresholds]
        return reasons + [f"no threshold was found at which {variable} turns" for variable in missing]

    def _open_search(self) -> list[str]:
        """Without a slope the question is only about linear quantities, and "there is none" can answer it."""
        if (self.conserved or self.linear).out_of_work:
            return ["the search for a conserved quantity ran out of work"]
        return ["no conserved quantity was found"] if self.conserved or not self.linear.complete else []

    def answers(self, task: OrbitsTask) -> list[Answer]:
        symbols = task.model.symbols
        answers = []
        for variable, found in self.thresholds.items():
            value = _value(found)
            if variable in task.prepared.thresholds and value is not None:
                ask = rf"the value of \({symbols[found.by]}\) at which \({symbols[variable]}\) turns"
                answers.append(Answer(name=f"threshold of {variable}", ask=ask, value=value))
        return answers


def _value(found: Threshold) -> float | None:
    return None if found.level_in_numbers.names() else evaluate(found.level_in_numbers)


def _published(found: Threshold) -> dict[str, object]:
    level = formula_text(found.level)
    return {"variable": found.by, "level": level, "value": _value(found), "rises_above": found.rises_above}
