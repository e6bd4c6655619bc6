"""Trees to SymPy and back, and the time limit on all symbolic work."""

from functools import cached_property, lru_cache

import sympy as sp

from report_builder.core.errors import InputError
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


class Algebra:
    """A model in SymPy: with exact values, or with `symbolic` parameters of known sign."""

    def __init__(self, model: Model, symbolic: bool, free: str = "") -> None:
        self.model = model
        self.time = sp.Symbol(model.time, real=True)
        self.variables = [sp.Symbol(variable, real=True) for variable in model.variables]
        self.names: dict[str, Expr] = {symbol.name: symbol for symbol in (*self.variables, self.time)}
        for key, node in model.parameters:
            value = model.values[key]
            if key == free:
                self.names[key] = sp.Symbol(key, real=True)
            elif symbolic and value:
                self.names[key] = sp.Symbol(key, positive=value > 0, negative=value < 0)
            else:
                self.names[key] = to_sympy(node, {})
        self.constants = [self.names[key] for key, _ in model.parameters if self.names[key].is_Symbol]
        self.rates = [self.convert(rate) for rate in model.rates]
        if not symbolic and sp.Tuple(*self.rates).has(sp.zoo, sp.nan):
            raise InputError("With these numbers an equation divides by zero.", "Change the value in the divisor.")
        written = (*model.rates, *(() if symbolic else dict(model.parameters).values()))
        decimals = any("." in node.text for tree in written for node in tree.walk() if node.op == "number")
        self.tidy = Tidy(self.constants, [*self.variables, self.time], decimals)

    def convert(self, node: Node) -> Expr:
        return to_sympy(node, self.names)

    def tex(self, expr: Expr, *, inline: bool = False) -> str:
        return self.model.tex(self.tidy(expr), inline=inline)

    @cached_property
    def jacobian(self) -> list[list[Expr]]:
        return [[rate.diff(variable) for variable in self.variables] for rate in self.rates]

    @cached_property
    def divisors(self) -> list[Expr]:
        """What the author divides by outside any condition. SymPy may have cancelled some of it."""

        def divisors(node: Node) -> list[Node]:
            inner = [] if node.op == "cases" else [found for arg in node.args for found in divisors(arg)]
            return [*inner, node.args[1]] if node.op == "div" else inner

        found = (self.convert(node) for rate in self.model.rates for node in divisors(rate.expanded()))
        return [divisor for divisor in found if divisor.free_symbols]

    def without_zero_terms(self, node: Node) -> Node:
        """The author's expression, less the terms that a parameter of zero removes."""
        if node.op in ("cases", "defined") or not node.args:
            return node
        args = [self.without_zero_terms(arg) for arg in node.args]
        if node.op == "add":
            args = [arg for arg in args if self.convert(arg) != 0] or [number(0)]
        if node.op == "mul":
            args = [arg for arg in args if arg != number(1)] or [number(1)]
        return args[0] if node.op in ("add", "mul") and len(args) == 1 else Node(node.op, tuple(args), node.text)


@lru_cache(maxsize=64)
def exact(model: Model) -> Algebra:
    return Algebra(model, symbolic=False)
