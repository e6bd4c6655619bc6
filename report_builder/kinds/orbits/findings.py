"""The slope of the orbits, and the quantity that is conserved along them."""

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.tree import Node


class Findings(TaskFindings):
    conserved: Conserved
    slope_in_numbers: Node

    def published(self) -> dict[str, object]:
        quantity = self.conserved.quantity
        return {"slope": plain(self.conserved.slope), "conserved": plain(quantity) if quantity else None}

    def verdicts(self) -> dict[str, str]:
        return {"conserved quantity": "found" if self.conserved.quantity else "none found"}
