"""What classifying a model finds."""

from report_builder.core.records import Record
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.coefficients import Carriers
from report_builder.model.expressions.tree import Node, name, number, product

# The power of each base unit, as a fraction in text.
Powers = dict[str, str]


class FixedProduct(Record):
    """A product of parameters that has a definite unit, although they have none singly."""

    exponents: dict[str, int]
    unit: Powers

    @property
    def formula(self) -> Node:
        above, below = self._factors(1), self._factors(-1)
        return Node("div", (product(above), product(below))) if below else product(above)

    def _factors(self, sign: int) -> list[Node]:
        powers = [(name(text), sign * power) for text, power in self.exponents.items() if sign * power > 0]
        return [base if power == 1 else Node("pow", (base, number(power))) for base, power in powers]


class Findings(TaskFindings):
    linear: bool
    autonomous: bool
    separable: bool
    nonlinear_terms: list[Node]
    # By parameter; None if the equations leave its unit open.
    units: dict[str, Powers | None]
    fixed_products: list[FixedProduct]
    # Of the time and of each variable.
    base_units: dict[str, str]
    # Of the variables whose unit is not named, but follows from the others.
    forced_units: dict[str, Powers]
    # Which plain numbers must carry units for the equations to balance. None if no balance was found, or sought.
    carriers: Carriers | None

    @property
    def numbers_have_units(self) -> bool:
        return self.carriers != "none"

    @property
    def may_be_dimensionless(self) -> bool:
        """Whether the balance needs hidden constants, and no unit was named that would rule out pure numbers."""
        is_unnamed = all(unit == f"[{quantity}]" for quantity, unit in self.base_units.items())
        return self.carriers in ("implied", "summed") and is_unnamed

    @property
    def open_parameters(self) -> list[str]:
        """Those whose unit the equations leave open."""
        return [name for name, unit in self.units.items() if unit is None]

    def unanswered(self, task: ClassifyTask) -> list[str]:
        return ["no units were found that balance the equations"] if self.units and self.carriers is None else []

    def published(self) -> dict[str, object]:
        return {"order": 1} | self.model_dump(include={"linear", "autonomous", "units"})

    def verdicts(self) -> dict[str, str]:
        linearity = "linear" if self.linear else "nonlinear"
        autonomy = "autonomous" if self.autonomous else "nonautonomous"
        return {"class": f"{linearity}, {autonomy}"}
