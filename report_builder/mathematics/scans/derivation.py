"""A parameter in closed form: solve with it as a letter, impose the condition, and isolate it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.scans.demand_findings import Demand, Derivation
from report_builder.mathematics.scans.isolation import Values, isolated, number_of
from report_builder.mathematics.scans.legible import is_fit_to_show, with_logarithms_joined, with_roots_joined
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# The condition at a numerical solution must be this much nearer to holding than a thousandth away from it.
_NEARER = 1e-2
_NUDGE = 1e-3


@dataclass(frozen=True)
class Known:
    """The numerical solutions, which choose among branches, and when the measure is taken in the first of them."""

    values: list[float]
    time: float | None


def from_first_order(demand: Demand, known: Known, solution: Solution) -> Derivation | None:
    """`solution` is in terms of a letter for the start, which stays unless the start is zero or has letters itself."""
    (start,) = demand.start.values()
    letter = solution.initial[0]
    keeps_letter = not start.names() and not start.is_zero
    desk = _Desk(demand, known, in_letters=True, letters={letter: evaluate(start)} if keeps_letter else {})
    names = desk.names if keeps_letter else desk.names | {letter: to_sympy(start, desk.names)}
    for (branch,) in solution.formulas:
        if derived := desk.imposed(to_sympy(branch, names)):
            return derived.model_copy(update={"letters": {letter: start} if keeps_letter else {}})
    return None


def from_linear(demand: Demand, known: Known) -> Derivation | None:
    """For one linear equation of higher order with constant coefficients. The other letters stay if they can."""
    for in_letters in (True, False):
        if derived := _Desk(demand, known, in_letters, {}).solved_as_linear():
            return derived
    return None


class _Desk:
    def __init__(self, demand: Demand, known: Known, in_letters: bool, letters: dict[str, float]) -> None:
        self.demand = demand
        self.known = known
        model = demand.model.with_values({demand.parameter: known.values[0]})
        self.system = system = Algebra(model, symbolic=True)
        self.names = dict(system.names) | {letter: sp.Symbol(letter, real=True) for letter in letters}
        self.sought = self.names[demand.parameter]
        if not in_letters:
            self.names |= {key: to_sympy(node, {}) for key, node in model.parameters if key != demand.parameter}
        self.constants = [sp.Symbol(f"C{order + 1}") for order in range(len(model.variables))]
        ordered = [*self.constants, *system.constants, *(self.names[letter] for letter in letters)]
        self.tidy = Tidy(ordered, [system.time], system.tidy.decimals)
        numbers = model.values | letters
        self._numbers = {
            self.names[key]: sp.Float(value) for key, value in numbers.items() if self.names[key].is_Symbol
        }

    def _at(self, value: float) -> Values:
        return self._numbers | {self.sought: sp.Float(value)}

    def solved_as_linear(self) -> Derivation | None:
        system, time = self.system, self.system.time
        rate = to_sympy(self.demand.model.rates[-1], self.names)
        is_constant = not any(rate.diff(variable).has(time, *system.variables) for variable in system.variables)
        if system.piecewise or not is_constant or any(constant.name in self.names for constant in self.constants):
            return None
        if not self._has_one_form(rate):
            return None
        unknown = sp.Function("unknown")(time)
        general = sp.dsolve(unknown.diff(time, len(system.variables)) - self._along(rate, unknown), unknown).rhs
        begin = to_sympy(self.demand.span[0], {})
        conditions = [
            general.diff(time, order).subs(time, begin) - to_sympy(value, self.names)
            for order, value in enumerate(self.demand.start.values())
        ]
        if general.has(sp.I, sp.Integral, sp.Piecewise) or not (fits := sp.linsolve(conditions, self.constants)):
            return None
        constants = dict(zip(self.constants, map(neatest, next(iter(fits))), strict=True))
        derived = self.imposed(general.xreplace(constants))
        found = {constant.name: self.tidy(value) for constant, value in constants.items()}
        return derived and derived.model_copy(update={"general": self.tidy(general), "constants": found})

    def _has_one_form(self, rate: Expr) -> bool:
        """Whether the characteristic roots are known to be real, or known not to be, whatever the letters are."""
        root, variables = sp.Dummy(), self.system.variables
        lower = sum(rate.diff(variable) * root**order for order, variable in enumerate(variables))
        roots = sp.roots(root ** len(variables) - lower, root, cubics=False, quartics=False)
        return sum(roots.values()) == len(variables) and all(each.is_real is not None for each in roots)

    def _along(self, expr: Expr, curve: Expr) -> Expr:
        time = self.system.time
        return expr.xreplace(
            {variable: curve.diff(time, order) for order, variable in enumerate(self.system.variables)}
        )

    def imposed(self, curve: Expr) -> Derivation | None:
        for moment, left, right in self._conditions(curve):
            if left.has(sp.Integral, sp.Piecewise) or not all(
                self._holds(left - right, at) for at in self.known.values
            ):
                continue
            if not all(is_fit_to_show(side, self._at(at)) for side in (left, right) for at in self.known.values):
                continue
            formulas = [self._formula(left - right, value) for value in self.known.values]
            return Derivation(
                curve=self.tidy(curve),
                moment=None if moment is None else self.tidy(moment),
                left=self.tidy(left),
                right=self.tidy(right),
                formulas=[] if None in formulas else list(filter(None, formulas)),
            )
        return None

    def _formula(self, gap: Expr, value: float) -> Node | None:
        found = isolated(gap, self.sought, self._at(value))
        if found is None or not is_fit_to_show(formula := _compact(found), self._at(value)):
            return None
        return with_roots_joined(self.tidy(formula))

    def _holds(self, gap: Expr, value: float) -> bool:
        at_it, nearby = (abs(number_of(gap, self._at(place))) for place in (value, value * (1 + _NUDGE)))
        return at_it < _NEARER * nearby

    def _conditions(self, curve: Expr) -> Iterator[tuple[Expr | None, Expr, Expr]]:
        """The time of an extreme, and the two sides of the condition."""
        measure, time = self.demand.measure, self.system.time
        level = to_sympy(self.demand.level, self.names)
        ends = [to_sympy(end, self.names) for end in measure.over or self.demand.span]
        if measure.gives_a_time:
            sides = (self._along(to_sympy(side, self.names), curve) for side in self.demand.sides)
            left, right = (side.subs(time, level) for side in sides)
            yield None, left, right
        elif measure.at:
            subject = self._along(to_sympy(measure.subject, self.names), curve)
            yield None, subject.subs(time, to_sympy(measure.at, self.names)), level
        elif measure.kind == "integral":
            subject = self._along(to_sympy(measure.subject, self.names), curve)
            integral = sp.integrate(sp.expand(subject), (time, *ends), conds="none")
            yield None, with_logarithms_joined(integral), level
        elif measure.kind in ("max", "min") and len(self.known.values) == 1:
            subject = self._along(to_sympy(measure.subject, self.names), curve)
            for moment in self._moments(subject, ends):
                yield moment, neatest(subject.subs(time, moment)), level

    def _moments(self, subject: Expr, ends: list[Expr]) -> Iterator[Expr]:
        time, when = self.system.time, self.known.time or 0.0
        values = self._at(self.known.values[0])
        at_an_end = [end for end in ends if math.isclose(number_of(end, values), when, rel_tol=AGREEMENT)]
        if at_an_end:
            yield from at_an_end
        elif (turn := isolated(subject.diff(time), time, {**values, time: sp.Float(when)})) is not None:
            yield _compact(turn)


def _compact(formula: Expr) -> Expr:
    """Logarithms are left whole, since factoring would take their arguments apart."""
    return formula if formula.has(sp.log) else min(factorised(formula), formula, key=sp.count_ops)
