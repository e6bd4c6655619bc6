"""A model in SymPy."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

import sympy as sp

from report_builder.core.errors import InputError
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model


class Algebra:
    """With exact values, or with `symbolic` parameters of known sign. The parameter `free` may have any value."""

    def __init__(self, model: Model, symbolic: bool, free: str = "") -> None:
        self.model = model
        self.time = sp.Symbol(model.time, real=True)
        self.variables = [sp.Symbol(variable, real=True) for variable in model.variables]
        parameters = _parameters(model, symbolic, free)
        self.constants = [value for value in parameters.values() if value.is_Symbol]
        self.names: dict[str, Expr] = {symbol.name: symbol for symbol in (*self.variables, self.time)}
        self.names.update(parameters)

        self.rates = [self.convert(rate) for rate in model.rates]
        if not symbolic and sp.Tuple(*self.rates).has(sp.zoo, sp.nan):
            raise InputError("With these numbers an equation divides by zero.", "Change the value in the divisor.")

        self.tidy = Tidy(self.constants, [*self.variables, self.time], has_decimals(model, symbolic))

    def convert(self, node: Node) -> Expr:
        return to_sympy(node, self.names)

    def tex(self, expr: Expr, *, inline: bool = False) -> str:
        return self.model.tex(self.tidy(expr), inline=inline)

    @property
    def piecewise(self) -> bool:
        return any(rate.has(Switch, Floor) for rate in self.rates)

    @cached_property
    def jacobian(self) -> list[list[Expr]]:
        return [[derivative(rate, variable) for variable in self.variables] for rate in self.rates]

    @cached_property
    def divisors(self) -> list[Expr]:
        """What the author divides by outside any condition. SymPy may have cancelled some of it."""
        found: list[Expr] = []
        for rate in self.model.rates:
            found += map(self.convert, _divisors(rate.expanded()))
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
        if node.op in ("add", "mul") and len(args) == 1:
            return args[0]
        return Node(node.op, tuple(args), node.text)


@lru_cache(maxsize=64)
def exact(model: Model) -> Algebra:
    return Algebra(model, symbolic=False)


def _parameters(model: Model, symbolic: bool, free: str) -> dict[str, Expr]:
    parameters = {}
    for key, node in model.parameters:
        value = model.values[key]
        if key == free:
            parameters[key] = sp.Symbol(key, real=True)
        elif symbolic and value:
            parameters[key] = sp.Symbol(key, positive=value > 0, negative=value < 0)
        else:
            parameters[key] = to_sympy(node, {})
    return parameters


def has_decimals(model: Model, symbolic: bool) -> bool:
    """Whether the author wrote any. The values of `symbolic` parameters do not count."""
    written = list(model.rates)
    if not symbolic:
        written += dict(model.parameters).values()
    return any(node.op == "number" and "." in node.text for tree in written for node in tree.walk())


def _divisors(node: Node) -> Iterator[Node]:
    if node.op == "cases":
        return
    for arg in node.args:
        yield from _divisors(arg)
    if node.op == "div":
        yield node.args[1]
