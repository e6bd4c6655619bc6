"""What classifying a model finds."""

from report_builder.core.records import Record
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.textbook.names import MethodName
from report_builder.model.coefficients import Carriers
from report_builder.model.expressions.tree import ONE, Node, name, number, product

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


class Coefficient(Record):
    """`value` multiplies the unknown or derivative that is named by `of`."""

    of: str
    value: Node


class Findings(TaskFindings):
    """Linearity, `forcing`, the coefficients and exactness are those of the equations as they were typed."""

    order: int
    typed_as_rates: bool
    linear: bool
    # Nonlinear as typed, but not when solved for the highest derivatives.
    linear_once_solved: bool
    # These two are empty unless the equations are linear.
    forcing: list[Node]
    varying_coefficients: list[Coefficient]
    autonomous: bool
    # Sought only in a single equation of second order, which either of them reduces to first order.
    lacks_unknown: bool
    lacks_time: bool
    separable: bool
    exact: bool
    methods: list[MethodName]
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
    # The terms with no unknown and no parameter for a factor. Each has the unit of the terms beside it.
    sources: list[Node]
    # Whether other units would balance too, if the written numbers were not pure.
    rests_on_pure_numbers: bool

    @property
    def homogeneous(self) -> bool | None:
        """In the sense of linear equations, and so None for any other."""
        return not self.forcing if self.linear else None

    @property
    def constant_coefficients(self) -> bool | None:
        return not self.varying_coefficients if self.linear else None

    @property
    def depends_on_ratio(self) -> bool:
        """Whether y' is a function of y/x, which is also called homogeneous."""
        return "homogeneous" in self.methods

    @property
    def reducible(self) -> bool:
        return self.lacks_unknown or self.lacks_time

    @property
    def tested_methods(self) -> list[MethodName]:
        """Every method is tested. These are the ones that a reader would think of at this order and size."""
        # The methods bring SymPy with them, and few pages ask for this.
        from report_builder.mathematics.textbook.catalogue import METHODS
        from report_builder.mathematics.textbook.systems.methods import SYSTEM_METHODS

        unknowns_and_time = [quantity for quantity in self.base_units if not quantity.endswith("'")]
        if len(unknowns_and_time) > 2:
            return list(dict.fromkeys(method.name for method in SYSTEM_METHODS))
        single = [method for method in METHODS if method not in SYSTEM_METHODS]
        return list(dict.fromkeys(method.name for method in single if method.for_higher_order == (self.order > 1)))

    @property
    def numbers_have_units(self) -> bool:
        return self.carriers != "none"

    @property
    def may_be_dimensionless(self) -> bool:
        """Whether the balance needs hidden constants, and no unit was named that would rule out pure numbers."""
        is_unnamed = all(unit == f"[{quantity}]" for quantity, unit in self.base_units.items())
        hides_a_factor = any(all(part.op != "number" or part == ONE for part in term.walk()) for term in self.sources)
        return (self.carriers in ("implied", "summed") or hides_a_factor) and is_unnamed

    @property
    def open_parameters(self) -> list[str]:
        """Those whose unit the equations leave open."""
        return [name for name, unit in self.units.items() if unit is None]

    def unanswered(self, task: ClassifyTask) -> list[str]:
        return ["no units were found that balance the equations"] if self.units and self.carriers is None else []

    def published(self) -> dict[str, object]:
        return self.model_dump(include={"order", "linear", "autonomous", "units", "methods"}) | {
            "homogeneous": self.homogeneous,
            "constant_coefficients": self.constant_coefficients,
        }

    def verdicts(self) -> dict[str, str]:
        linearity = "linear" if self.linear else "nonlinear"
        autonomy = "autonomous" if self.autonomous else "nonautonomous"
        return {"class": f"{linearity}, {autonomy}"}
