"""The slope of the orbits, and the quantity that is conserved along them."""

from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.tree import Node


class Findings(TaskFindings):
    conserved: Conserved
    slope_in_numbers: Node
    quantity_in_numbers: Node | None

    def published(self) -> dict[str, object]:
        quantity = self.conserved.quantity
        return {"slope": plain(self.conserved.slope), "conserved": plain(quantity) if quantity else None}

    def verdicts(self) -> dict[str, str]:
        return {"conserved quantity": "found" if self.conserved.quantity else "none found"}

    def unanswered(self, task: OrbitsTask) -> list[str]:
        if self.conserved.out_of_work:
            return ["the search for a conserved quantity ran out of work"]
        return [] if self.conserved.quantity else ["no conserved quantity was found"]
