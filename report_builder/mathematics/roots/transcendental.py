"""The zeros of a transcendental system in a box: eliminate what can be, then scan or run Newton's method."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import PERIODIC, Point, Undefined, mp
from report_builder.mathematics.roots.findings import FEW_TURNS, WIDE
from report_builder.mathematics.roots.interval_scan import Scan
from report_builder.mathematics.roots.newton import Newton, spread_starts
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch

# A coordinate within this share of a simple number is tested, in full precision, for being that number.
_SIMPLE_SHARE = 1e-12
# After this many zeros that are not isolated, the remaining starts are taken to lie on the same family.
_MOST_ON_A_FAMILY = 20

# Arbitrary values, unlikely to be special to any model, and how they differ from one coordinate to the next.
_PROBE_SIZES = (0.371, 1.93)
_PROBE_GROWTH = 0.13


def searched_zeros(equations: list[Expr], unknowns: list[Expr], box: Box) -> Zeros:
    """The zeros that a search finds, without proof that there are no others."""
    defaults = {unknown: FEW_TURNS if _is_in_wave(unknown, equations) else WIDE for unknown in unknowns}
    search = _Search(defaults | box)
    points = []
    for at in search.solve(_Problem(equations, unknowns, known={}, imposed=[])):
        ordered = {unknown: at[unknown] for unknown in unknowns}
        points.append(Zero(ordered, _simple_coordinates(at)))
    return Zeros(points, search.families, searched=search.box)


@dataclass(frozen=True)
class _Problem:
    """What is left to solve, the values found so far, and the relations that were imposed on the way here."""

    equations: list[Expr]
    unknowns: list[Expr]
    known: Point
    imposed: list[Expr]

    def other_equations(self, equation: Expr) -> list[Expr]:
        return [other for other in self.equations if other != equation]

    def other_unknowns(self, unknown: Expr) -> list[Expr]:
        return [other for other in self.unknowns if other != unknown]

    def is_contradictory(self) -> bool:
        if sp.Tuple(*self.equations).has(sp.zoo, sp.nan, sp.I):
            return True
        decided = [equation for equation in self.equations if not equation.has(*self.unknowns)]
        return not precise.all_zero(decided, self.known)

    def is_constraint(self, equation: Expr) -> bool:
        """Whether `equation` says anything about the unknowns, rather than holding for all their values."""
        if not equation.has(*self.unknowns):
            return False
        if equation.has(Switch, Floor):
            return True
        for size in _PROBE_SIZES:
            probe = {unknown: mp.mpf(size + _PROBE_GROWTH * index) for index, unknown in enumerate(self.unknowns)}
            if precise.maybe(equation, self.known | probe) != 0:
                return True
        return False

    def in_one_unknown(self) -> list[tuple[Expr, Expr]]:
        """The equations that hold only one unknown, each with that unknown."""
        pairs = []
        for equation in self.equations:
            present = [unknown for unknown in self.unknowns if equation.has(unknown)]
            if len(present) == 1:
                pairs.append((equation, present[0]))
        return pairs

    def substitution(self) -> tuple[Expr, Expr, Expr] | None:
        """An equation, an unknown that it can be solved for, and what that unknown equals."""
        # Equations in one unknown go first, and nothing is put inside a sine, where it could oscillate wildly.
        pairs = self.in_one_unknown()
        if not pairs:
            free = [unknown for unknown in self.unknowns if not _is_in_wave(unknown, self.equations)]
            pairs = [(equation, unknown) for equation in self.equations for unknown in free]
        for equation, unknown in pairs:
            formula = _solved_for(unknown, equation)
            if formula is not None:
                return equation, unknown, formula
        return None


class _Search:
    """Yields the isolated zeros in a box, and collects the families that it meets."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self.families: list[Family] = []

    def solve(self, problem: _Problem) -> Iterator[Point]:
        """Each way to extend the known values to all the unknowns."""
        if problem.is_contradictory():
            return
        constraints = [equation for equation in problem.equations if problem.is_constraint(equation)]
        if not problem.unknowns:
            yield problem.known
        elif not constraints:
            self.families.append(Family(problem.imposed, len(problem.unknowns)))
        else:
            yield from self._by_simplest_method(replace(problem, equations=constraints))

    def _by_simplest_method(self, problem: _Problem) -> Iterator[Point]:
        for index, equation in enumerate(problem.equations):
            factors = _vanishing_factors(equation)
            if len(factors) != 1:
                return self._by_factors(problem, index, factors)
        if substitution := problem.substitution():
            return self._by_substitution(problem, *substitution)
        if alone := problem.in_one_unknown():
            return self._by_scan(problem, *alone[0])
        return self._by_newton(problem)

    def _by_factors(self, problem: _Problem, index: int, factors: list[Expr]) -> Iterator[Point]:
        others = problem.equations[:index] + problem.equations[index + 1 :]
        for factor in factors:
            yield from self.solve(replace(problem, equations=[factor, *others]))

    def _by_substitution(self, problem: _Problem, equation: Expr, unknown: Expr, formula: Expr) -> Iterator[Point]:
        reduced = _Problem(
            equations=[other.xreplace({unknown: formula}) for other in problem.other_equations(equation)],
            unknowns=problem.other_unknowns(unknown),
            known=problem.known,
            imposed=[*problem.imposed, unknown - formula],
        )
        for at in self.solve(reduced):
            with suppress(Undefined):
                yield at | {unknown: precise.value(formula, at)}

    def _by_scan(self, problem: _Problem, equation: Expr, unknown: Expr) -> Iterator[Point]:
        scan = Scan(equation, unknown, self.box[unknown], problem.known)
        imposed = [*problem.imposed, equation]
        if stretches := scan.flat_stretches():
            if len(self.box) == 1:
                self.families += [
                    Family([], interval=stretch, open_ends=scan.open_ends(stretch)) for stretch in stretches
                ]
            elif len(problem.equations) == 1:
                self.families.append(Family(imposed, len(problem.unknowns)))
            else:
                yield from self._by_newton(problem)
                return

        equations = problem.other_equations(equation)
        unknowns = problem.other_unknowns(unknown)
        for x in scan.zeros():
            yield from self.solve(_Problem(equations, unknowns, problem.known | {unknown: x}, imposed))

    def _by_newton(self, problem: _Problem) -> Iterator[Point]:
        newton = Newton(problem.equations, problem.unknowns, problem.known)
        bounds = [self.box[unknown] for unknown in problem.unknowns]
        on_family = 0
        for guess in newton.converge(spread_starts(bounds), bounds):
            at = newton.polish(guess)
            if at is None:
                continue
            if not newton.has_neighbours(guess):
                yield at
                continue
            on_family += 1
            if on_family == 1:
                dimension = max(1, len(problem.unknowns) - len(problem.equations))
                self.families.append(Family([*problem.imposed, *problem.equations], dimension))
            if on_family > _MOST_ON_A_FAMILY:
                return


def _is_in_wave(unknown: Expr, equations: list[Expr]) -> bool:
    return any(wave.has(unknown) for wave in sp.Tuple(*equations).atoms(*PERIODIC))


def _vanishing_factors(expr: Expr) -> list[Expr]:
    """The factors that can be zero, without their powers."""
    found = []
    for factor in sp.Mul.make_args(sp.factor_terms(expr)):
        if factor.is_Pow and factor.exp.is_negative:
            continue
        base = factor.base if factor.is_Pow and factor.exp.is_positive else factor
        if base.free_symbols and not isinstance(base, sp.exp):
            found.append(base)
    return found


def _solved_for(unknown: Expr, equation: Expr) -> Expr | None:
    """What `unknown` equals, if the equation holds it only in a term with a constant coefficient."""
    (factor,) = _vanishing_factors(equation)
    slope = factor.diff(unknown)
    if not slope.is_number or slope == 0:
        return None
    formula = sp.expand(unknown - factor / slope, deep=False)
    return None if formula.has(unknown) else formula


def _simple_coordinates(at: Point) -> dict[Expr, Expr]:
    """The coordinates that are exactly a small fraction, or a multiple of pi or e."""
    exact = {}
    for unknown, x in at.items():
        for candidate in precise.simple_numbers(float(x), _SIMPLE_SHARE * abs(float(x))):
            if precise.total([precise.value(candidate, {}), -x]) == 0:
                exact[unknown] = candidate
    return exact
