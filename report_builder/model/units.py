"""The units of the parameters, from the rule that every term of a rate has the unit of that rate.

A unit is held as its logarithm: a linear combination of one symbol for each base unit. Products then become sums, and
the rules become linear equations.
"""

from fractions import Fraction

import sympy as sp
from sympy import Expr

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import ONE, ZERO, Node
from report_builder.model.system import Model

Unit = dict[str, Fraction]

_PURE = sp.S.Zero
# The functions that return their arguments' unit. The rest take and give pure numbers, apart from sign and sqrt.
_KEEP_THEIR_UNIT = ("abs", "min", "max", "mod")
# An exponent arrives as a float; this recovers 1/3 from it, and keeps any exponent typed to three decimals.
_LARGEST_DENOMINATOR = 1000


def parameter_units(model: Model, base_units: dict[str, str]) -> tuple[dict[str, Unit | None], bool]:
    """Each parameter's powers of the base units, or None where the equations leave its unit open.

    `base_units` names the unit of the time and of each unknown. Plain numbers are taken as pure, unless
    that is inconsistent, as in 0.1 x (8 - x) - h; then each may have a unit of its own, and the
    second value returned is true.
    """
    if model.values:
        for numbers_have_units in (False, True):
            units = _Rules(model, base_units, numbers_have_units).solve()
            if units is not None:
                return units, numbers_have_units
    return dict.fromkeys(model.values), True


class _Rules:
    """The linear equations that a model's rates impose on the units."""

    def __init__(self, model: Model, base_units: dict[str, str], numbers_have_units: bool) -> None:
        self.model = model
        self.numbers_have_units = numbers_have_units
        self.bases = {unit: sp.Dummy() for unit in dict.fromkeys(base_units.values())}
        self.of_parameters = {parameter: sp.Dummy() for parameter in model.values}
        self.of_names = {name: self.bases[unit] for name, unit in base_units.items()} | self.of_parameters
        self.of_numbers: list[Expr] = []
        self.equations: list[Expr] = []

    def solve(self) -> dict[str, Unit | None] | None:
        """None if the rules contradict each other."""
        for variable, rate in zip(self.model.variables, self.model.rates, strict=True):
            per_time = self.name_unit(variable) - self.name_unit(self.model.time)
            self.same([self.unit(rate.expanded()), per_time])
        # With the numbers first, it is they that are expressed through the parameters where there is a choice.
        unknowns = [*self.of_numbers, *self.of_parameters.values()]
        solution = next(iter(sp.linsolve(self.equations or [0], unknowns)), None)
        if solution is None:
            return None

        solved = dict(zip(unknowns, solution, strict=True))
        units: dict[str, Unit | None] = {}
        for parameter, symbol in self.of_parameters.items():
            is_open = solved[symbol].has(*unknowns)
            units[parameter] = None if is_open else self.powers(solved[symbol])
        return units

    def powers(self, combination: Expr) -> Unit:
        powers = {unit: combination.coeff(symbol) for unit, symbol in self.bases.items()}
        return {unit: Fraction(str(power)) for unit, power in powers.items() if power}

    def same(self, units: list[Expr]) -> Expr:
        """Require `units` to be one unit, and return it."""
        first, *others = units
        self.equations += [sp.expand(unit - first) for unit in others]
        return first

    def unit(self, node: Node) -> Expr:
        if node.op == "name":
            return self.name_unit(node.text)
        if node.op in ("number", "constant"):
            return self.number_unit(node)
        if node.op == "pow":
            return self.power_unit(*node.args)
        units = [self.unit(arg) for arg in node.args]
        match node.op:
            case "mul":
                return sum(units)
            case "div":
                return units[0] - units[1]
            case "cases":
                return self.same([*units[1::2], units[-1]])
            case "and" | "or":
                return _PURE
            case "call":
                return self.call_unit(node.text, units)
        return self.same(units)

    def name_unit(self, name: str) -> Expr:
        unknown, order = split_derivative(name)
        return self.of_names[unknown] - order * self.of_names[self.model.time]

    def number_unit(self, node: Node) -> Expr:
        """Zero fits any unit. The 1 of 1 - x/L never has one, nor do pi and e."""
        may_have_unit = self.numbers_have_units and node.op == "number" and node != ONE
        if node != ZERO and not may_have_unit:
            return _PURE
        self.of_numbers.append(sp.Dummy())
        return self.of_numbers[-1]

    def call_unit(self, function: str, units: list[Expr]) -> Expr:
        if function == "sign":
            return _PURE
        if function == "sqrt":
            return units[0] / 2
        if function in _KEEP_THEIR_UNIT:
            return self.same(units)
        return self.same([_PURE, *units])

    def power_unit(self, base: Node, exponent: Node) -> Expr:
        if exponent.names():
            self.same([_PURE, self.unit(exponent)])
        if not base.names():
            return _PURE
        if not set(exponent.names()) <= set(self.model.values):
            return self.same([_PURE, self.unit(base)])
        power = sp.Rational(evaluate(exponent, self.model.values))
        return self.unit(base) * power.limit_denominator(_LARGEST_DENOMINATOR)
