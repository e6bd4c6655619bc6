"""The working of a first-order equation, in which t stands for the independent variable and y for the unknown."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.textbook.findings import Equality, Validity
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import ERROR_FUNCTIONS, ONE, Node, name

# One end of an interval, or the two.
Sides = Literal["low", "high", "both"]


class Rewriting(Record):
    """The integrated equation, exponentiated or else multiplied by `scale`, with a new constant for the `old` one."""

    old: str
    scale: Node | None
    relation: Equality


class Separation(Record):
    """in_unknown d(unknown) = in_time dt. The sides of `integrated` come from the `integrals` and the `fractions`."""

    shape: Literal["separation"] = "separation"
    unknown: str
    in_unknown: Node
    in_time: Node
    fractions: Node | None
    integrals: list[Integral]
    integrated: Equality
    rewritten: Rewriting | None

    @property
    def is_direct(self) -> bool:
        return self.in_unknown == ONE

    def leaves_a_sign(self, side: str | None) -> bool:
        """Whether exponentiating does, for the constant to absorb. On one `side` of zero, |t| leaves none."""
        return _has_bars(self.integrated.left) or (side is None and _has_bars(self.integrated.right))


def _has_bars(node: Node) -> bool:
    return (node.op != "name" and "abs" in (node.op, node.text)) or any(map(_has_bars, node.args))


class Factor(Record):
    """unknown' + term = forcing, times `factor`, reads (the left side of `integrated`)' = source.

    e to the `exponent` is the factor, or else it is `exponential`, from which a constant multiple was dropped.
    """

    shape: Literal["factor"] = "factor"
    unknown: str
    term: Node
    forcing: Node
    exponent: Integral | None
    exponential: Node | None = None
    factor: Node
    source: Node
    integral: Integral | None
    integrated: Equality

    @property
    def standard_left(self) -> Node:
        return _standard_left(self.unknown, self.term)


class Bernoulli(Record):
    """y' + term = forcing, a multiple of y^power. The unknown of `linear` stands for `meaning`."""

    shape: Literal["bernoulli"] = "bernoulli"
    term: Node
    forcing: Node
    power: Node
    meaning: Node
    meaning_slope: Node
    linear: Factor

    @property
    def new_power(self) -> Node:
        """The exponent in `meaning`, which its derivative has as a factor."""
        return with_values(Node("add", (ONE, Node("neg", (name("n"),)))), {"n": self.power})

    def standard_left(self, unknown: str) -> Node:
        return _standard_left(unknown, self.term)


def _standard_left(unknown: str, term: Node) -> Node:
    slope = name(derivative_name(unknown, 1))
    return slope if term.is_zero else Node("add", (slope, term))


class Form(Record):
    """m dt + n dy = 0, with the two partial derivatives that are equal if it is exact."""

    m: Node
    n: Node
    m_by_unknown: Node
    n_by_time: Node


class Multiplier(Record):
    """A factor in one variable that makes the `inexact` form exact. It comes from `exponent` as a Factor's does."""

    inexact: Form
    exponent: Integral
    exponential: Node | None = None
    factor: Node


class Exact(Record):
    """The potential is `along_time`, whose slope in y is `slope`, plus the function of y alone that `rest` gives."""

    shape: Literal["exact"] = "exact"
    multiplier: Multiplier | None
    form: Form
    along_time: Integral
    slope: Node
    rest: Integral | None


class Substitution(Record):
    """The unknown of `separation` stands for `meaning`. In it, y' is `rate`, and its own derivative is `new_rate`.

    A homogeneous equation with roots in it may take this form on only one `side` of t = 0.
    """

    shape: Literal["substitution"] = "substitution"
    meaning: Node
    meaning_slope: Node
    side: Literal["positive", "negative"] | None
    rate: Node
    new_rate: Node
    separation: Separation

    @property
    def _separated(self) -> Equality:
        rewritten = self.separation.rewritten
        return rewritten.relation if rewritten else self.separation.integrated

    def splits_a_logarithm(self, relation: Equality) -> bool:
        """Whether ln|v| or the like has lost, in the final `relation`, the denominator that y/t brings."""
        new = self.separation.unknown
        before = sum(new in each.names() for each in _logarithms(self._separated.left))
        after = sum(any(map(_is_quotient_of_names, each.walk())) for each in _logarithms(relation.left))
        return _is_quotient_of_names(self.meaning) and after < before

    def tidying(self, relation: Equality) -> Literal["collected", "multiplied"] | None:
        """What has changed the right side on the way to the final `relation`."""
        if relation.right == self._separated.right:
            return None
        rewritten = self.separation.rewritten
        return "multiplied" if rewritten and rewritten.scale is None else "collected"


def _logarithms(node: Node) -> list[Node]:
    return [each for each in node.walk() if each.op == "call" and each.text in ("ln", "log")]


def _is_quotient_of_names(node: Node) -> bool:
    return node.op == "div" and bool(node.args[1].names())


Steps = Separation | Factor | Bernoulli | Exact | Substitution


class Aside(Record):
    """A solution that a division sets aside. The general solution has it at this value of its `constant`, or loses it.

    With a `period`, it stands for all that differ from it by multiples of that. If it is `reachable`, others meet it.
    """

    solution: Node
    period: Node | None
    constant: Node | None
    reachable: bool


class Proviso(Record):
    """The branches solve the equation only where low < quantity < high. It has the values put in.

    It `is_lifted_by_real_roots` if they solve it elsewhere too, once odd roots of negative numbers are given values.
    """

    quantity: Node
    low: Node | None
    high: Node | None
    is_lifted_by_real_roots: bool = False


class Extent(Record):
    """An interval of which an end is `undetermined`. That end is None in `known`, and is not claimed to be infinite."""

    known: Validity
    undetermined: Sides


class Meeting(Record):
    """Where the solution through a point meets a `solution` that was lost by dividing, and may go on along it."""

    at: Node
    solution: Node

    def is_an_end_of(self, validity: Validity) -> bool:
        return self.at in (validity.low, validity.high)


class Fit(Record):
    """How a start on the general solution fixes its constant. There is no `equation` if it would only say the `value`.

    `rest` is the constant solution at which it arrives when its interval ends. An implicit solution has an `extent`
    in place of an interval that could not be established. At an `outlasted` end only the formula stops, and the
    solution goes on. Of the `meetings`, only the nearest on each side of the start is given. Past the
    `real_root_ends` the formula is still a solution, if odd roots of negative numbers are given values.
    """

    shape: Literal["fit"] = "fit"
    equation: Equality | None
    value: Node
    rest: Node | None
    extent: Extent | None = None
    outlasted: Sides | None = None
    meetings: list[Meeting] = []
    real_root_ends: Sides | None = None

    def meetings_before_rest(self, validity: Validity) -> dict[Node, list[Meeting]]:
        """By the solution that is met. An arrival at `rest` is part of the answer, and needs no second telling."""
        last = validity.high if self.rest is not None else None
        told = [meeting for meeting in self.meetings if meeting.at != last]
        return {meeting.solution: [each for each in told if each.solution == meeting.solution] for meeting in told}

    def has_a_fork(self, validity: Validity) -> bool:
        """Whether the formula too goes on past a meeting."""
        return not all(meeting.is_an_end_of(validity) for meeting in self.meetings)

    def outlasted_ends(self, validity: Validity) -> list[Node]:
        return _ends_on(self.outlasted, validity)

    def ends_passed_by_real_roots(self, validity: Validity) -> list[Node]:
        return _ends_on(self.real_root_ends, validity)


def _ends_on(sides: Sides | None, validity: Validity) -> list[Node]:
    ends = {"low": validity.low, "high": validity.high}
    return [end for side, end in ends.items() if end is not None and sides in (side, "both")]


class OnAside(Record):
    """A start on a solution that was set aside. Where it is not the only one, `other` may be a second.

    That is the general solution with this `value` of its constant.
    """

    shape: Literal["aside"] = "aside"
    other: Node | None = None
    other_is_later: bool = False
    value: Node | None = None


class Slip(Record):
    """What a usual mistake leads to, with its constant fitted to the first condition if there is one.

    A mistake in the working gives another `family` in place of the general solution. One in the last step has none, and
    nor has one whose `result` is an equation that cannot be integrated.
    """

    name: Literal[
        "differentiated",
        "uninverted",
        "as_logarithm",
        "wrong_sign",
        "unmultiplied",
        "undivided",
        "dropped_power",
        "no_function",
        "counted_twice",
        "product_rule",
        "chain_rule",
        "unreturned",
        "late_constant",
        "lost_constant",
        "start_as_constant",
        "other_branch",
    ]
    result: Equality
    family: Equality | None = None


class FirstOrderWorking(Record):
    """The `steps` end in `relation`, which is solved for y by the `branches`, up to multiples of any `period`.

    If these are `in_symbols`, the values are put in afterwards. There is a start for each set of conditions, unless
    they were fitted as those of a linear problem. A general solution may have values only `within` an interval.
    """

    family: Literal["first_order"] = "first_order"
    in_symbols: bool
    steps: Steps
    relation: Equality
    branches: list[Node]
    period: Node | None
    asides: list[Aside]
    starts: list[Fit | OnAside]
    slips: list[Slip]
    proviso: Proviso | None = None
    within: Validity | None = None

    @property
    def error_functions(self) -> list[str]:
        """Those that the general solution needs, its integral not being elementary."""
        return sorted({node.text for node in self.relation.right.walk() if node.op == "call"} & set(ERROR_FUNCTIONS))

    @property
    def has_rival(self) -> bool:
        """Whether there is a branch to be chosen. The two formulas for a real cube root leave no choice."""
        return any(slip.name == "other_branch" for slip in self.slips)

    @property
    def recovered(self) -> list[list[Aside]]:
        """The solutions set aside that the general one has after all, grouped by their constant."""
        constants = dict.fromkeys(aside.constant for aside in self.asides if aside.constant is not None)
        return [[aside for aside in self.asides if aside.constant == constant] for constant in constants]

    @property
    def is_solved(self) -> bool:
        """Whether the relation gives y as it stands."""
        return self.relation.left.op == "name"

    @property
    def is_worth_solving(self) -> bool:
        """Whether the general solution goes on from the relation to its branches. A potential is left if it has two."""
        is_left = isinstance(self.steps, Exact) and len(self.branches) > 1
        return bool(self.branches) and not self.is_solved and not is_left

    @property
    def side(self) -> str | None:
        return self.steps.side if isinstance(self.steps, Substitution) else None

    @property
    def lost(self) -> list[Aside]:
        return [aside for aside in self.asides if aside.constant is None]

    def lost_in_numbers(self, solutions: list[Node]) -> list[Aside]:
        pairs = zip(self.lost, solutions, strict=True)
        return [aside.model_copy(update={"solution": solution}) for aside, solution in pairs]
