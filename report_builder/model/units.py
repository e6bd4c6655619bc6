"""The units of the parameters, from the rule that every term of a rate has the unit of that rate."""

from fractions import Fraction

import sympy as sp
from sympy import Expr

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

Unit = dict[str, Fraction]


def parameter_units(model: Model, base_units: dict[str, str]) -> tuple[dict[str, Unit | None], bool]:
    """Each parameter's powers of the base units, or None where the equations leave its unit open.

    `base_units` names the unit of the time and of each variable. Plain numbers are taken as pure, unless
    that is inconsistent, as in 0.1 x (8 - x) - h; then each may have a unit of its own, and the
    second value returned is true.
    """
    bases = {unit: sp.Dummy() for unit in dict.fromkeys(base_units.values())}
    unknown = {parameter: sp.Dummy() for parameter in model.values}
    known = {name: bases[unit] for name, unit in base_units.items()} | unknown
    for numbers_have_units in (False, True):
        rules = _Rules(model, known, numbers_have_units)
        for variable, rate in zip(model.variables, model.rates, strict=True):
            rules.same([rules.unit(rate.expanded()), known[variable] - known[model.time]])
        unknowns = [*rules.extra, *unknown.values()]
        for solution in sp.linsolve(rules.equations or [0], unknowns) if unknown else []:
            return {
                parameter: None if powers.has(*unknowns) else _powers(powers, bases)
                for parameter, powers in zip(unknown, solution[len(rules.extra) :], strict=True)
            }, numbers_have_units
    return dict.fromkeys(unknown), True


def _powers(combination: Expr, bases: dict[str, Expr]) -> Unit:
    return {unit: Fraction(str(power)) for unit, symbol in bases.items() if (power := combination.coeff(symbol))}


class _Rules:
    """Units as logarithms, so that the rules are linear equations."""

    def __init__(self, model: Model, known: dict[str, Expr], numbers_have_units: bool) -> None:
        self.model, self.known, self.numbers_have_units = model, known, numbers_have_units
        self.equations: list[Expr] = []
        self.extra: list[Expr] = []

    def free(self) -> Expr:
        self.extra.append(sp.Dummy())
        return self.extra[-1]

    def same(self, units: list[Expr]) -> Expr:
        self.equations += [sp.expand(unit - units[0]) for unit in units[1:]]
        return units[0]

    def unit(self, node: Node) -> Expr:
        if node.op == "name":
            return self.known[node.text]
        if node.op in ("number", "constant"):
            carries = node == number(0) or (self.numbers_have_units and node.op == "number" and node != number(1))
            return self.free() if carries else sp.S.Zero
        if node.op == "pow":
            return self.power(*node.args)
        units = [self.unit(arg) for arg in node.args]
        if node.op == "mul":
            return sum(units)
        if node.op == "div":
            return units[0] - units[1]
        if node.op == "cases":
            return self.same([*units[1::2], units[-1]])
        if node.op in ("and", "or") or node.text == "sign":
            return sp.S.Zero
        if node.text == "sqrt":
            return units[0] / 2
        if node.op == "call" and node.text not in ("abs", "min", "max", "mod"):
            return self.same([sp.S.Zero, *units])
        return self.same(units)

    def power(self, base: Node, exponent: Node) -> Expr:
        if exponent.names():
            self.same([sp.S.Zero, self.unit(exponent)])
        if not base.names() or not set(exponent.names()) <= set(self.model.values):
            return self.same([sp.S.Zero, self.unit(base)]) if base.names() else sp.S.Zero
        return self.unit(base) * sp.Rational(evaluate(exponent, self.model.values)).limit_denominator(1000)
