"""The answers that every method gives. Formulas hold the parameters' values, exactly."""

from collections.abc import Iterable
from typing import Literal

from report_builder.core.records import Record
from report_builder.model.expressions.tree import Node

# A formula for each unknown.
Formulas = dict[str, Node]

# A float prints with up to 17 digits, and with fewer than this only by rare chance.
_ROUNDED_DIGITS = 12
# In nodes. The slashed fractions of a longer formula are hard to read in a line of text.
_LONGEST_IN_LINE = 17


def is_rounded(end: Node) -> bool:
    """Whether an end of an interval was located in numbers, having no formula."""
    size = end.args[0] if end.op == "neg" else end
    digits, _, _ = size.text.partition("e")
    return size.op == "number" and "." in digits and len(digits.replace(".", "").lstrip("0")) >= _ROUNDED_DIGITS


def needs_display(*parts: Node) -> bool:
    """Whether the formula with these parts is long and has fractions."""
    return sum(len(list(part.walk())) for part in parts) > _LONGEST_IN_LINE and any(map(_has_fraction, parts))


def _has_fraction(node: Node) -> bool:
    """One in an exponent is slashed in a display too."""
    if node.op == "call" and node.text == "exp":
        return False
    return node.op == "div" or any(map(_has_fraction, node.args[:1] if node.op == "pow" else node.args))


def _has_logarithm(formulas: Iterable[Node]) -> bool:
    return any(node.op == "call" and node.text in ("ln", "log") for formula in formulas for node in formula.walk())


class Equality(Record):
    left: Node
    right: Node

    @property
    def is_trivial(self) -> bool:
        return self.left == self.right

    @property
    def needs_display(self) -> bool:
        return needs_display(self.left, self.right)


class Validity(Record):
    """An open interval of the independent variable. An end that is None is infinite."""

    low: Node | None = None
    high: Node | None = None

    @property
    def is_whole_line(self) -> bool:
        return self.low is None and self.high is None

    @property
    def rounded_ends(self) -> list[Node]:
        return [end for end in (self.low, self.high) if end is not None and is_rounded(end)]


class General(Record):
    """Every solution but the `lost` ones: in `branches` if it is explicit, and `implicit` if it has such a form.

    Without a `validity`, the interval depends on the constants.
    """

    constants: list[str]
    branches: list[Formulas] = []
    implicit: Equality | None = None
    lost: list[Node] = []
    validity: Validity | None = None

    @property
    def needs_display(self) -> bool:
        """The branches of one unknown are read together."""
        by_unknown = zip(*(branch.values() for branch in self.branches), strict=True)
        return any(needs_display(*formulas) for formulas in by_unknown)

    @property
    def has_logarithm(self) -> bool:
        return any(_has_logarithm(branch.values()) for branch in self.branches)


class Fitting(Record):
    """How conditions fix the constants of a linear problem: an equation for each condition, and their solution.

    `derivatives` are those of the general solution that the conditions name. `solved` omits the constants left free.
    A condition at a singular point is read as a limit, `limit_at`. The `vanishing` constants multiply terms that have
    none there, and are zero in the equations. The conditions `at_ends` of the open interval are limits too, though
    the formula may have a value there.
    """

    derivatives: Formulas
    equations: list[Equality]
    solved: dict[str, Node]
    limit_at: Node | None = None
    vanishing: list[str] = []
    at_ends: list[Node] = []

    @property
    def limits(self) -> list[Node]:
        """All the places at which a condition is read as a limit."""
        return self.at_ends or ([self.limit_at] if self.limit_at else [])

    def idle(self, conditions: list[str]) -> list[str]:
        """Those of the conditions, as they are printed, that hold whatever the constants are."""
        return [condition for condition, each in zip(conditions, self.equations, strict=False) if each.is_trivial]

    @property
    def distinct_equations(self) -> list[Equality]:
        """Those that say something, each once."""
        return list(dict.fromkeys(each for each in self.equations if not each.is_trivial))

    @property
    def is_solved_at_sight(self) -> bool:
        """Whether the equations already state the values."""
        equations = set(self.equations)
        stated = {each.left.text: each.right for each in equations if each.left.op == "name"}
        return len(stated) == len(equations) and stated == self.solved


class Particular(Record):
    """What one set of conditions leaves: one solution, none, or many, in which the `free` constants remain.

    Without a `validity`, the solution is claimed only from the conditions onward.
    """

    count: Literal["one", "none", "many"] = "one"
    formulas: Formulas = {}
    implicit: Equality | None = None
    free: list[str] = []
    validity: Validity | None = None
    fitting: Fitting | None = None

    @property
    def needs_display(self) -> bool:
        return any(map(needs_display, self.formulas.values()))

    @property
    def has_logarithm(self) -> bool:
        return _has_logarithm(self.formulas.values())
