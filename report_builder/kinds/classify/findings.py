from typing import Any

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.expressions.tree import Node


class Findings(TaskFindings):
    linear: bool
    autonomous: bool
    separable: bool
    nonlinear_terms: list[Node]
    # Each parameter's power of each base unit, as a fraction in text; None if the equations leave it open.
    units: dict[str, dict[str, str] | None]
    base_units: dict[str, str]
    numbers_have_units: bool

    def published(self) -> dict[str, Any]:
        return {"order": 1} | self.model_dump(include={"linear", "autonomous", "units"})

    def verdicts(self) -> dict[str, str]:
        return {"class": f"{'' if self.linear else 'non'}linear, {'' if self.autonomous else 'non'}autonomous"}
