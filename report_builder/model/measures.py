"""What is to be measured along a solution: a value, an extreme, a crossing, a duration, an integral or an amplitude."""

from typing import Literal

from report_builder.core.records import Interval, Record
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

MeasureKind = Literal["value", "max", "min", "first", "last", "duration", "integral", "amplitude"]

_CALLED = {
    "value": "the value",
    "max": "the greatest value",
    "min": "the least value",
    "first": "the first time",
    "last": "the last time",
    "duration": "the duration",
    "integral": "the integral",
    "amplitude": "the amplitude",
}
# A time typed as 20*T may miss the end of its span by this share of it.
_TYPED_ROUNDING = 1e-12


class Inequality(Record):
    """`gap` stands in `relation` to zero, or else the `parts` are joined by it: 'and' or 'or'."""

    relation: str
    gap: Node | None = None
    parts: list["Inequality"] = []

    @classmethod
    def of(cls, condition: Node) -> "Inequality":
        if condition.op == "compare":
            return cls(relation=condition.text, gap=difference(*condition.args))
        return cls(relation=condition.op, parts=list(map(cls.of, condition.args)))


class Measure(Record):
    """`subject` is an expression, a condition, or the left side of an equation whose right side is `level`.

    `at` and `over` may hold parameters, so that they follow a sweep.
    """

    kind: MeasureKind
    subject: Node
    level: Node | None = None
    at: Node | None = None
    over: tuple[Node, Node] | None = None
    # The author's words for it, such as "the interest paid".
    label: str = ""

    @property
    def is_steady(self) -> bool:
        """Whether it is about the long run, and so looks past the span."""
        return self.kind == "amplitude" and self.over is None

    @property
    def gives_a_time(self) -> bool:
        return self.kind in ("first", "last")

    @property
    def is_in_time(self) -> bool:
        """Whether its value is a time or a length of time."""
        return self.gives_a_time or self.kind == "duration"

    @property
    def subject_name(self) -> str:
        """The variable or quantity that is the whole subject, if one is."""
        return lone_name(self.subject)

    @property
    def unit_name(self) -> str:
        """The variable or quantity whose unit its value has, if that is plain."""
        if self.is_in_time or self.kind == "integral":
            return ""
        return self.integrand_name

    @property
    def integrand_name(self) -> str:
        """The variable or quantity whose unit its subject has, if that is plain."""
        is_size = self.subject.op == "call" and self.subject.text == "abs"
        return lone_name(self.subject.args[0] if is_size else self.subject)

    @property
    def defined_names(self) -> set[str]:
        """The quantities, rates and definitions that it uses."""
        return {node.text for node in self.gap.walk() if node.op == "defined"}

    def tex(self, model: Model) -> str:
        """The expression, the equation or the inequality."""
        return " = ".join(model.tex(side, inline=True) for side in (self.subject, self.level) if side)

    @property
    def gap(self) -> Node:
        """For an equation, what vanishes where it holds."""
        return self.subject if self.level is None else difference(self.subject, self.level)

    @property
    def inequality(self) -> Inequality:
        """The subject, taken apart for a script."""
        return Inequality.of(self.subject)

    @property
    def is_strict(self) -> bool:
        """Whether an inequality fails where its two sides are equal."""
        return any("=" not in part.text for part in comparisons(self.subject))

    @property
    def margin(self) -> Node:
        """For an equation, its gap. For an inequality, what is positive where it holds and negative where it fails."""
        return self.gap if self.level else _margin(self.subject)

    def called(self, field: str) -> str:
        """What a later question calls its `value` or its `time`."""
        if field == "time" and not self.gives_a_time:
            return "the time"
        whose = f" of {self.subject_name}" if self.subject_name and not self.gives_a_time else ""
        return self.label or _CALLED[self.kind] + whose

    def window(self, model: Model, span: Interval) -> Interval:
        """The times that it looks at. For a value at one time, both ends are that time."""
        ends = self.over or (self.at and (self.at, self.at))
        if not ends:
            return span
        begin, end = (_onto_span(evaluate(node, model.values), span) for node in ends)
        return begin, end


def lone_name(node: Node) -> str:
    is_lone = node.op == "name" or (node.op == "defined" and len(node.args) == 1)
    return node.text if is_lone else ""


def difference(left: Node, right: Node) -> Node:
    return Node("add", (left, Node("neg", (right,))))


def _margin(condition: Node) -> Node:
    if condition.op != "compare":
        return Node("call", tuple(map(_margin, condition.args)), "min" if condition.op == "and" else "max")
    greater, less = condition.args if condition.text.startswith(">") else condition.args[::-1]
    return greater if less.is_zero else difference(greater, less)


def comparisons(condition: Node) -> list[Node]:
    """The inequalities that `and` and `or` join."""
    if condition.op == "compare":
        return [condition]
    return [found for part in condition.args for found in comparisons(part)]


def divisors(node: Node, model: Model) -> list[Node]:
    """The changing parts at whose zeros `node` is infinite."""
    changing = {model.time, *model.variables}
    found = [_divisor(part, model) for part in node.expanded().walk()]
    return list(dict.fromkeys(part for part in found if part and changing.intersection(part.names())))


def _divisor(node: Node, model: Model) -> Node | None:
    match node.op, node.text:
        case "div", _:
            return node.args[1]
        case "pow", _ if evaluate(node.args[1], model.values) < 0:
            return node.args[0]
        case "call", "log" | "log10":
            return node.args[0]
        case "call", "tan" | "sec":
            return Node("call", node.args, "cos")
        case "call", "cot" | "csc":
            return Node("call", node.args, "sin")
    return None


def _onto_span(time: float, span: Interval) -> float:
    rounding = _TYPED_ROUNDING * max(map(abs, span))
    return next((end for end in span if abs(time - end) <= rounding), time)
