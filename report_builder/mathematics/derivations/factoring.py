"""Nullclines and equilibria in symbols: factor each rate, then intersect the branches."""

from functools import partial
from itertools import product

import sympy as sp

from report_builder.mathematics.derivations.factoring_findings import Choice, Factoring, Nullcline, SymbolicPoint
from report_builder.mathematics.derivations.factors import as_product, under_one_root, vanishing_factors
from report_builder.mathematics.derivations.intersections import TURNS, LinearRoot, Point, intersect, solve_linear
from report_builder.mathematics.derivations.linearisation import general_jacobian, linearised
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, is_zero, numerator
from report_builder.mathematics.symbolic.terms import Equation, equation
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# A larger Jacobian in symbols does not fit a page.
_MOST_VARIABLES = 5


def factor_model(model: Model) -> Factoring | None:
    """The result holds for all parameter values with the signs of `model`'s, apart from coincidences among them."""
    system = Algebra(model, symbolic=True)
    if len(model.variables) > _MOST_VARIABLES or system.piecewise:
        return None
    # Each stage has a limit of its own, so that a hard intersection does not cost the nullclines and the Jacobian.
    branches = bounded(lambda: _branches(system))
    if branches is None:
        return None
    crossed = bounded(lambda: _Intersections(system, branches).found())
    if crossed is None:
        return branches
    return bounded(partial(_with_jacobians, system, crossed)) or crossed


def factor_rate(model: Model, rate: Node) -> Node:
    system = Algebra(model, symbolic=True)
    return bounded(lambda: as_product(system, rate)) or rate


def _branches(system: Algebra) -> Factoring:
    """With every choice of branches still unsolved."""
    factored = [as_product(system, rate) for rate in system.model.rates]
    nullclines: list[Nullcline] = []
    families = []
    for variable, rate in zip(system.variables, factored, strict=True):
        family = [_nullcline(system, variable, factor) for factor in vanishing_factors(system, rate)]
        families.append(range(len(nullclines), len(nullclines) + len(family)))
        nullclines += family
    return Factoring(
        factored=factored,
        nullclines=nullclines,
        points=[],
        disjoint=[],
        unsolved=[list(choice) for choice in product(*families)],
        jacobian=general_jacobian(system),
    )


class _Intersections:
    """Sorts the choices of branches by how they meet."""

    def __init__(self, system: Algebra, branches: Factoring) -> None:
        self.system = system
        self.branches = branches
        self.tops = [numerator(system.convert(branch.factor)) for branch in branches.nullclines]
        self.shared = [choice for choice in branches.unsolved if self._share_a_curve(choice)]
        self.points: dict[tuple[Expr, ...], SymbolicPoint] = {}
        self.excluded: list[Choice] = []
        self.disjoint: list[Choice] = []
        self.unsolved: list[Choice] = []

    def found(self) -> Factoring:
        for choice in self.branches.unsolved:
            self._take(choice)
        points = sorted(self.points.values(), key=_nonzero_coordinates)
        sorted_out = {
            "points": [point for point in points if not point.period],
            "repeating": [point for point in points if point.period],
            "excluded": self.excluded,
            "disjoint": self.disjoint,
            "unsolved": self.unsolved,
            "shared": self.shared,
        }
        return self.branches.model_copy(update=sorted_out)

    def _take(self, choice: Choice) -> None:
        crossings = None
        if choice not in self.shared:
            crossings = intersect([self.tops[index] for index in choice], self.system.variables)
        if crossings is None:
            self.unsolved.append(choice)
            return
        if not crossings:
            self.disjoint.append(choice)
        if any(coordinate.has(TURNS) for at in crossings for coordinate in at.values()):
            self.unsolved.append(choice)
            if not all(map(self._repeats, crossings)):
                return
        defined = [at for at in crossings if self._is_defined(_first(at))]
        if crossings and not defined:
            self.excluded.append(choice)
        for at in defined:
            self._add(at, choice)

    def _add(self, general: Point, choice: Choice) -> None:
        key = tuple(general[variable] for variable in self.system.variables)
        at = _first(general)
        coordinates = [self.system.tidy(under_one_root(at[variable])) for variable in self.system.variables]
        if key in self.points:
            known = self.points[key]
            self.points[key] = known.model_copy(update={"also": [*known.also, choice]})
        else:
            period = [coordinate.diff(TURNS) for coordinate in key]
            self.points[key] = SymbolicPoint(
                coordinates=coordinates,
                branches=choice,
                on_shared=any(all(is_zero(self.tops[index].xreplace(at)) for index in pair) for pair in self.shared),
                period=list(map(self.system.tidy, period)) if any(period) else [],
            )

    def _share_a_curve(self, choice: Choice) -> bool:
        if len(choice) != 2:
            return False
        first, second = (self.tops[index] for index in choice)
        if first == 0 or second == 0:
            return bool(first != second)
        return not factorised(first / second).has(*self.system.variables)

    def _is_defined(self, at: Point) -> bool:
        if any(is_zero(divisor.xreplace(at)) for divisor in self.system.divisors):
            return False
        return not sp.Tuple(*self.system.rates).xreplace(at).has(sp.zoo, sp.nan, sp.I)

    def _repeats(self, general: Point) -> bool:
        """Whether the points are evenly spaced and the rates are the same around each, so that one stands for all."""
        steps = {variable: coordinate.diff(TURNS) for variable, coordinate in general.items()}
        if not any(steps.values()) or any(step.has(TURNS) for step in steps.values()):
            return False
        shift = {variable: variable + step for variable, step in steps.items()}
        unchanged = all(sp.expand(rate.xreplace(shift) - rate) == 0 for rate in self.system.rates)
        return unchanged and self._is_defined(_first(general))


def _first(general: Point) -> Point:
    """Of the points that repeat, the one that stands for all."""
    return {variable: coordinate.xreplace({TURNS: sp.S.Zero}) for variable, coordinate in general.items()}


def _with_jacobians(system: Algebra, factoring: Factoring) -> Factoring:
    def with_jacobian(point: SymbolicPoint) -> SymbolicPoint:
        at = dict(zip(system.variables, map(system.convert, point.coordinates), strict=True))
        return linearised(system, point, at)

    points = list(map(with_jacobian, factoring.points))
    repeating = list(map(with_jacobian, factoring.repeating))
    return factoring.model_copy(update={"points": points, "repeating": repeating})


def _nonzero_coordinates(point: SymbolicPoint) -> int:
    return sum(not coordinate.is_zero for coordinate in point.coordinates)


def _nullcline(system: Algebra, of: Expr, factor: Node) -> Nullcline:
    top = numerator(system.convert(factor))
    curved = any(sp.expand(top.diff(variable)).has(*system.variables) for variable in system.variables)
    return Nullcline(
        of=of.name,
        equation=_solved(system, of, factor),
        factor=factor,
        straight=not curved,
        symbols=system.model.symbols,
    )


def _solved(system: Algebra, of: Expr, factor: Node) -> Equation:
    """factor = 0, solved where it is linear: for choice with a constant divisor, and then for the other variable."""
    expr = system.convert(factor)
    other_first = sorted(system.variables, key=lambda variable: variable == of)
    options = [solve_linear(expr, variable) for variable in other_first]
    lines = [line for line in options if line and not _loses_an_axis(system, expr, line)]
    if not lines:
        return equation(factor, number(0))
    divisor = sp.denom(sp.together(expr))
    if len(lines) == len(system.variables) == 2 and _are_mirrored(*lines):
        # Of y = 2 - x and x = 2 - y, a reader expects the graph over the horizontal axis.
        lines = [line for line in lines if line.variable == system.variables[1]]
    best = min(lines, key=lambda line: (line.slope.has(*system.variables), divisor.has(line.variable)))
    return equation(system.tidy(best.variable), system.tidy(best.root))


def _are_mirrored(first: LinearRoot, second: LinearRoot) -> bool:
    return bool(first.root.xreplace({second.variable: first.variable}) == second.root)


def _loses_an_axis(system: Algebra, expr: Expr, line: LinearRoot) -> bool:
    """As x^a - x y = 0 loses x = 0 when it is solved for y."""
    return any(line.slope.has(variable) and expr.subs(variable, 0) == 0 for variable in system.variables)
