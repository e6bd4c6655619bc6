"""The marker's reading of the working's letters."""

from report_builder.evidence.textbook.laplace.timeline import Timeline
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.laplace.findings import LaplaceWorking
from report_builder.model.expressions.tree import Node


class Script:
    def __init__(self, sheet: Sheet, working: LaplaceWorking) -> None:
        self.sheet = sheet
        self.working = working
        self.s = sheet.symbol(working.variable)
        self.clock = sheet.symbol(working.clock)
        self.timeline = Timeline(sheet, sheet.value(working.start), self.clock)
        self.initial = {variable: sheet.value(value) for variable, value in working.initial.items()}
        self.transforms = {unknown: sheet.symbol(working.transforms[unknown].name) for unknown in sheet.model.orders}

    def sides(self, equality: Equality) -> tuple[Expr, Expr]:
        return self.sheet.value(equality.left), self.sheet.value(equality.right)

    def has_transform(self, function: Expr, transform: Expr) -> bool:
        return self.timeline.has_transform(function, transform, self.s)

    def in_fractions(self, node: Node) -> Expr:
        """With each H(s) written out."""
        fractions = {part.name: part.fraction for part in self.working.parts}
        return self.sheet.value(_applied(node, fractions, self.working.variable, True))

    def written_out(self, node: Node, with_arguments: bool = True) -> Expr:
        """With each h(t - a) written out or, without `with_arguments`, mistaken for h(t)."""
        inverses = {part.function: part.inverse for part in self.working.parts}
        return self.sheet.value(_applied(node, inverses, self.working.clock, with_arguments))


def _applied(node: Node, bodies: dict[str, Node], variable: str, with_arguments: bool) -> Node:
    if node.op == "defined":
        return bodies[node.text].replace({variable: node.args[1]} if with_arguments else {})
    return Node(node.op, tuple(_applied(arg, bodies, variable, with_arguments) for arg in node.args), node.text)
