"""The units of the parameters, from the rule that every term of a rate has the unit of that rate.

A unit is held as its logarithm: a linear combination of one symbol for each base unit. Products then become sums, and
the rules become linear equations.
"""

from fractions import Fraction
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from report_builder.model.coefficients import Carriers
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import ONE, Node
from report_builder.model.system import Model
from report_builder.model.thresholds import CoefficientsAndThresholds
from report_builder.model.unit_names import Unit, in_common_terms

_PURE = sp.S.Zero
# The functions that return their arguments' unit. The rest take and give pure numbers, apart from sign and sqrt.
_KEEP_THEIR_UNIT = ("abs", "min", "max", "mod")
# An exponent arrives as a float; this recovers 1/3 from it, and keeps any exponent typed to three decimals.
_LARGEST_DENOMINATOR = 1000


class Balance(NamedTuple):
    """Units under which the equations balance."""

    # None where the equations leave a unit open.
    parameters: dict[str, Unit | None]
    # The variables whose unit is not named, but follows from the others: that of v from x' = v.
    forced: dict[str, Unit]
    carriers: Carriers
    # The products of open parameters whose unit is fixed all the same, such as k/m: the exponents, and that unit.
    products: list[tuple[dict[str, int], Unit]]


def parameter_units(model: Model, base_units: dict[str, str]) -> Balance | None:
    """The balance that gives the fewest plain numbers a unit, or None if there is no balance.

    `base_units` names the unit of the time and of each unknown. One that the author did not name is written [x].
    """
    spelt = in_common_terms(list(base_units.values()))
    time_unit = set(spelt[base_units[model.time]])
    names_an_angle = any(not spelt[base_units[unknown]] for unknown in model.orders)
    fallback = None
    for carriers in ("none", "written"):
        balance = _Rules(model, base_units, carriers).solve()
        if balance is None:
            continue
        if names_an_angle or all(set(unit) - time_unit for unit in balance.forced.values()):
            return balance
        if _has_pure_slope(model) and all(unit == spelt[base_units[model.time]] for unit in balance.forced.values()):
            return balance
        # An angle is a pure number. Without one, an x in 1/time is only a sign that x^2 lacks its coefficient.
        if not all(balance.forced.values()):
            fallback = fallback or balance
    if fallback:
        return fallback
    # Which terms get an implied coefficient is a guess, and a poor one if it puts the time into a variable's unit.
    for guess in ("implied", "summed"):
        guessed = _Rules(model, base_units, guess).solve()
        if guessed and not any(time_unit & set(unit) for unit in guessed.forced.values()):
            return guessed
    return None


def rests_on_pure_numbers(model: Model, base_units: dict[str, str], balance: Balance) -> bool:
    """Whether the units could be others if the written numbers had units, as the 2 of 2 y'' + k y = 0 may."""
    if balance.carriers != "none":
        return False
    freer = _Rules(model, base_units, "written").solve()
    return freer is not None and freer._replace(carriers="none") != balance


def _has_pure_slope(model: Model) -> bool:
    """Whether a slope is added to 1 in a root, power, function or divisor, as in the arc length sqrt(1 + y'^2)."""
    nodes = [node for rate in model.rates for node in rate.expanded().walk()]
    inner = [node.args[0] for node in nodes if node.op in ("call", "pow")]
    inner += [node.args[1] for node in nodes if node.op == "div"]
    sums = [node for node in inner if node.op == "add" and {ONE, Node("neg", (ONE,))} & set(node.args)]
    return any(_is_slope(model, term.names()) for node in sums for term in node.args)


def _is_slope(model: Model, names: list[str]) -> bool:
    """Whether a term with these names is made of y' alone, or of y and the independent variable."""
    orders = {split_derivative(name)[1] for name in names if name != model.time}
    return set(names).isdisjoint(model.values) and orders == ({0} if model.time in names else {1})


class _Rules:
    """The linear equations that a model's rates impose on the units."""

    def __init__(self, model: Model, base_units: dict[str, str], carriers: Carriers) -> None:
        self.model = model
        self.carriers = carriers
        self.coefficients = CoefficientsAndThresholds(model, carriers)
        spelt = in_common_terms(list(base_units.values()))
        self.bases = {base: sp.Dummy() for unit in spelt.values() for base in unit}
        self.of_parameters = {parameter: sp.Dummy() for parameter in model.values}
        of_coefficients = {key: sp.Dummy() for key in self.coefficients.values}
        self.of_names = {name: self.combination(spelt[text]) for name, text in base_units.items()}
        self.of_names |= self.of_parameters | of_coefficients
        unnamed = [name for name, text in base_units.items() if text == f"[{name}]" and name != model.time]
        self.of_unnamed = {name: self.of_names[name] for name in unnamed}
        self.of_numbers: list[Expr] = list(of_coefficients.values())
        self.equations: list[Expr] = []

    def solve(self) -> Balance | None:
        """None if the rules contradict each other."""
        for variable, rate in zip(self.model.variables, self.coefficients.rates, strict=True):
            per_time = self.name_unit(variable) - self.name_unit(self.model.time)
            self.same([self.unit(rate), per_time])
        # Where there is a choice, the earlier unknowns are expressed through the later.
        derived = [*self.of_numbers, *self.of_parameters.values()]
        unknowns = [*derived, *reversed(self.of_unnamed.values())]
        solution = next(iter(sp.linsolve(self.equations or [0], unknowns or [sp.Dummy()])), None)
        if solution is None:
            return None

        solved = dict(zip(unknowns, solution, strict=False))
        units: dict[str, Unit | None] = {}
        for parameter, symbol in self.of_parameters.items():
            is_open = solved[symbol].has(*derived)
            units[parameter] = None if is_open else self.powers(solved[symbol])
        forced = {name: self.powers(solved[own]) for name, own in self.of_unnamed.items() if solved[own] != own}
        left_open = {name: solved[self.of_parameters[name]] for name, unit in units.items() if unit is None}
        return Balance(units, forced, self.carriers, self.fixed_products(left_open, derived))

    def fixed_products(self, left_open: dict[str, Expr], free: list[Expr]) -> list[tuple[dict[str, int], Unit]]:
        """The products in which the `free` units cancel. Every other such product is made of these."""
        if not left_open:
            return []
        quotients = [node for rate in self.coefficients.rates for node in rate.walk() if node.op == "div"]
        divisors = {name for quotient in quotients for name in quotient.args[1].names()}
        # The first names are shared among the products, so a mass that divides gives c/m and k/m.
        names = sorted(left_open, key=lambda name: name not in divisors)
        found = []
        for weights in sp.Matrix([[left_open[name].coeff(unit) for name in names] for unit in free]).nullspace():
            whole = weights * sp.lcm([weight.q for weight in weights])
            exponents = {name: int(power) for name, power in zip(names, whole, strict=True) if power}
            unit = sp.expand(sum(power * left_open[name] for name, power in exponents.items()))
            found.append((exponents, self.powers(unit)))
        return found

    def combination(self, unit: Unit) -> Expr:
        return sp.Add(*(sp.Rational(power) * self.bases[base] for base, power in unit.items()))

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
        """Zero fits any unit."""
        if not node.is_zero:
            return _PURE
        self.of_numbers.append(sp.Dummy())
        return self.of_numbers[-1]

    def call_unit(self, function: str, units: list[Expr]) -> Expr:
        if function == "sign":
            return _PURE
        if function == "dirac":
            return -units[0]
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
