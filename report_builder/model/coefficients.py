"""The plain numbers of a model that may carry units, such as the 0.1 and the 8 of 0.1 x (8 - x)."""

from typing import Literal

from report_builder.model.expressions.tree import ONE, Node, name
from report_builder.model.sources import Sources
from report_builder.model.system import Model

# Which numbers carry units, besides the sources: none, those that are written, or also the unwritten 1 before a term
# such as x y. The last choice adds the 1 of a constant sum, as in (b + 1) x.
Carriers = Literal["none", "written", "implied", "summed"]


class Coefficients:
    """The model's `rates` with a name in place of each number that may carry a unit, and those names' `values`."""

    def __init__(self, model: Model, carriers: Carriers) -> None:
        self._parameters = set(model.values)
        self._implied = carriers in ("implied", "summed")
        self._summed = carriers == "summed"
        self.values: dict[str, float] = {}
        # By the name of the factor that gives each a unit, whatever the choice of carriers.
        self.sources: dict[str, Node] = {}
        sources = Sources(model)

        def free_one() -> Node:
            return ONE if carriers == "none" else self._new(1)

        self.rates = [sources.changed(rate.expanded(), self._with_a_unit, free_one) for rate in model.rates]
        if carriers != "none":
            self.rates = [self._terms(rate) for rate in self.rates]

    def _new(self, value: float) -> Node:
        # No name that an author can type has this form.
        key = f"#{len(self.values)}"
        self.values[key] = value
        return name(key)

    def _with_a_unit(self, source: Node) -> Node:
        factor = self._new(1)
        self.sources[factor.text] = source
        return Node("mul", (factor, source))

    def _terms(self, node: Node, inner: bool = False) -> Node:
        """A sum, or a lone term. Each term that has no coefficient of its own may be given one."""
        if node.op in ("add", "neg"):
            return Node(node.op, tuple(self._terms(term, inner) for term in node.args))
        named = self._named(node)
        if not self._implied or node.is_zero or (inner and node == ONE) or self._has_coefficient(named):
            return named
        return Node("mul", (self._new(1), named))

    def _has_coefficient(self, term: Node) -> bool:
        if term.op in ("mul", "div", "neg"):
            return any(map(self._has_coefficient, term.args))
        if term.op == "add":
            return all(map(self._has_coefficient, term.args))
        if term.op == "pow":
            return self._has_coefficient(term.args[0])
        return term.op == "name" and (term.text in self._parameters or term.text in self.values)

    def _named(self, node: Node) -> Node:
        """Zero fits any unit. The 1 of 1 - x/L never has one, nor do exponents, pi and e."""
        if node.op == "number":
            return node if node == ONE or node.is_zero else self._new(float(node.text))
        if node.op == "pow":
            base, exponent = node.args
            is_fixed = set(exponent.names()) <= self._parameters
            base = self._part(base) if base.names() else base
            return Node("pow", (base, exponent if is_fixed else self._argument(exponent)))
        each = self._argument if node.op in ("call", "compare") else self._part
        return Node(node.op, tuple(map(each, node.args)), node.text)

    def _part(self, node: Node) -> Node:
        return self._argument(node) if node.op == "add" else self._named(node)

    def _argument(self, node: Node) -> Node:
        """Where there is a parameter, as in K - x, it is that which balances the terms."""
        balances_itself = not self._parameters.isdisjoint(node.names())
        if self._summed and node.op == "add" and set(node.names()) <= self._parameters:
            return Node("add", tuple(map(self._summand, node.args)))
        if balances_itself and node.op == "add":
            return Node("add", tuple(map(self._part, node.args)))
        return self._named(node) if balances_itself else self._terms(node, inner=True)

    def _summand(self, node: Node) -> Node:
        if node.op == "neg":
            return Node("neg", (self._summand(node.args[0]),))
        return self._new(1) if node == ONE else self._part(node)
