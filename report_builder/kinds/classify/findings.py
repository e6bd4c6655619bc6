"""What classifying a model finds."""

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.expressions.tree import Node

# The power of each base unit, as a fraction in text.
Powers = dict[str, str]


class Findings(TaskFindings):
    linear: bool
    autonomous: bool
    separable: bool
    nonlinear_terms: list[Node]
    # By parameter; None if the equations leave its unit open.
    units: dict[str, Powers | None]
    # Of the time and of each variable.
    base_units: dict[str, str]
    # Whether the equations balance only if some plain numbers carry units.
    numbers_have_units: bool

    def published(self) -> dict[str, object]:
        return {"order": 1} | self.model_dump(include={"linear", "autonomous", "units"})

    def verdicts(self) -> dict[str, str]:
        linearity = "linear" if self.linear else "nonlinear"
        autonomy = "autonomous" if self.autonomous else "nonautonomous"
        return {"class": f"{linearity}, {autonomy}"}
