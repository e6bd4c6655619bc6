"""Tests of nullclines, equilibria and Jacobians in symbols: every printed formula as an identity."""

import math
from collections.abc import Iterator
from itertools import combinations_with_replacement, product

import sympy as sp

from report_builder.evidence.reading import Reader
from report_builder.mathematics.derivations.factoring_findings import Choice, Factoring, Nullcline, SymbolicPoint
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import numerator
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_State = dict[Expr, Expr]

# A value is stored as a double and recomputed with more digits. What is left of a hidden zero is far below the chop.
_SAME_VALUE = 1e-12
_DIGITS = 30
_CHOPPED = 1e-60


def factoring_holds(model: Model, factoring: Factoring) -> bool:
    """Whether each formula is what it is said to be, and every factor and choice of branches is accounted for."""
    try:
        return all(_Marker(model, factoring).verdicts())
    except (ValueError, IndexError):
        # A list of the wrong length, or a branch that does not exist.
        return False


def has_value(model: Model, formula: Node, value: float) -> bool:
    """Whether a formula in the parameters comes to `value`, or is not real if that is NaN. SymPy evaluates it."""
    result = exact(model).convert(formula).evalf(_DIGITS, chop=_CHOPPED)
    if not (result.is_real and result.is_finite):
        return math.isnan(value)
    return math.isclose(float(result), value, rel_tol=_SAME_VALUE)


class _Marker(Reader):
    def __init__(self, model: Model, factoring: Factoring) -> None:
        super().__init__(model)
        self.model = model
        self.found = factoring
        self.variables = self.system.variables
        self.jacobian = sp.Matrix(self.rates).jacobian(self.variables)
        self.tops = [numerator(self.value(branch.factor)) for branch in factoring.nullclines]

    def verdicts(self) -> Iterator[bool]:
        found = self.found
        for variable, factored, rate in zip(self.model.variables, found.factored, self.rates, strict=True):
            yield self.is_zero(self.value(factored) - rate)
            yield self._are_its_branches(variable, factored)
        yield self.is_zero(self._matrix(found.jacobian) - self.jacobian)
        yield from map(self._is_solved, found.nullclines, self.tops)
        yield self._every_choice_is_told()
        yield from map(self._share_a_curve, found.shared)
        yield not any(point.period for point in found.points)
        yield from map(self._repeats, found.repeating)
        for point in found.points + found.repeating:
            yield self._is_equilibrium(point)
            yield self._is_linearised(point)

    def _are_its_branches(self, variable: str, factored: Node) -> bool:
        """Whether the branches of `variable` are just those factors of its rate that can be zero."""
        listed = {self.value(branch.factor) for branch in self.found.nullclines if branch.of == variable}
        return listed == set(filter(self._may_vanish, self._factors(factored)))

    def _factors(self, node: Node) -> Iterator[Expr]:
        """A product is zero only where one of these is."""
        if node.op == "mul":
            for factor in node.args:
                yield from self._factors(factor)
        elif node.op in ("neg", "div") or (node.op, node.text) == ("call", "sqrt") or self._is_positive_power(node):
            yield from self._factors(node.args[0])
        else:
            yield self.value(node)

    def _is_positive_power(self, node: Node) -> bool:
        return node.op == "pow" and bool(self.value(node.args[1]).is_positive)

    def _may_vanish(self, factor: Expr) -> bool:
        has_one_sign = factor.is_positive or factor.is_negative
        return bool(factor == 0 or (not has_one_sign and numerator(factor).has(*self.variables)))

    def _is_solved(self, branch: Nullcline, top: Expr) -> bool:
        """Whether the printed equation holds just where the factor is zero, and is as straight as is claimed."""
        bends = [top.diff(*pair) for pair in combinations_with_replacement(self.variables, 2)]
        if branch.straight != all(map(self.is_zero, bends)) or branch.symbols != self.model.symbols:
            return False
        left, right = map(self.value, branch.equation.sides)
        if left in self.variables:
            return not right.has(left) and self.is_zero(top - top.diff(left) * (left - right))
        return self.is_zero(left - right - self.value(branch.factor))

    def _every_choice_is_told(self) -> bool:
        """Whether each choice of branches gives points, or is listed as giving none or as unsolved, and only once."""
        found = self.found
        families = [
            [index for index, branch in enumerate(found.nullclines) if branch.of == variable]
            for variable in self.model.variables
        ]
        meeting = {tuple(choice) for point in found.points for choice in point.choices}
        told = [*meeting, *map(tuple, found.disjoint + found.excluded + found.unsolved)]
        endless = found.shared + [choice for point in found.repeating for choice in point.choices]
        if not all(choice in found.unsolved for choice in endless):
            return False
        return sorted(told) == sorted(product(*families)) and not any(map(self._share_a_curve, found.left_to_numbers))

    def _share_a_curve(self, choice: Choice) -> bool:
        """Whether one factor is zero everywhere, or the two are in a constant ratio."""
        if len(choice) != 2:
            return False
        first, second = (self.tops[index] for index in choice)
        if first == 0 or second == 0:
            return bool(first != second)
        return all(self.is_zero(first.diff(x) * second - first * second.diff(x)) for x in self.variables)

    def _is_equilibrium(self, point: SymbolicPoint) -> bool:
        state = self._state(point.coordinates)

        def lies_on(choice: Choice) -> bool:
            return all(self.is_zero(self.tops[index].xreplace(state)) for index in choice)

        if point.on_shared != any(map(lies_on, self.found.shared)):
            return False
        return self.is_zero(self.rates_at(state)) and all(map(lies_on, point.choices))

    def _repeats(self, point: SymbolicPoint) -> bool:
        steps = self._state(point.period)
        shifted = self.rates_at({variable: variable + step for variable, step in steps.items()})
        return any(steps.values()) and self.is_zero(shifted - sp.Matrix(self.rates))

    def _is_linearised(self, point: SymbolicPoint) -> bool:
        invariants = [node for node in (point.trace, point.determinant) if node is not None]
        if not point.jacobian:
            return not (point.eigenvalues or invariants)
        matrix = self._matrix(point.jacobian)
        if not self.is_zero(matrix - self.jacobian.xreplace(self._state(point.coordinates))):
            return False
        expected = list(matrix.diagonal()) if _is_triangular(point.jacobian) else []
        if matrix.rows == 1:
            expected += [matrix[0], matrix[0]]
        elif matrix.rows == 2:
            a, b, c, d = matrix
            expected += [a + d, a * d - b * c]
        printed = map(self.value, point.eigenvalues + invariants)
        return all(self.is_zero(given - right) for given, right in zip(printed, expected, strict=True))

    def _state(self, coordinates: list[Node]) -> _State:
        return dict(zip(self.variables, map(self.value, coordinates), strict=True))

    def _matrix(self, rows: list[list[Node]]) -> Expr:
        return sp.Matrix([list(map(self.value, row)) for row in rows])


def _is_triangular(rows: list[list[Node]]) -> bool:
    below = [entry for index, row in enumerate(rows) for entry in row[:index]]
    above = [entry for index, row in enumerate(rows) for entry in row[index + 1 :]]
    return any(all(entry.is_zero for entry in side) for side in (below, above))
