"""The solution through one point: its constant, its branch and its interval."""

from functools import partial
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import maybe, mp
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.findings import Particular
from report_builder.mathematics.textbook.first_order import interval
from report_builder.mathematics.textbook.first_order.curve import UNDETERMINED, Curve
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.family import Family, Separated
from report_builder.mathematics.textbook.first_order.findings import Extent, Fit, Meeting, OnAside, Sides
from report_builder.mathematics.textbook.first_order.general import SetAside
from report_builder.mathematics.textbook.first_order.meetings import meetings_of
from report_builder.mathematics.textbook.first_order.outlasting import Locate, Point, outlasts
from report_builder.mathematics.textbook.first_order.real_roots import RealRoots
from report_builder.mathematics.textbook.first_order.simplest import (
    simplest_number,
    simplest_solution,
    without_cancelling_tangents,
)
from report_builder.mathematics.textbook.isolation import is_periodic_in
from report_builder.mathematics.textbook.page import Page
from report_builder.model.expressions.tree import Node

# Roots hold only on one side of a start on their edge, so a formula is tried this long before and after it.
_SOON = mp.mpf(10) ** -4
_SIDES: dict[tuple[bool, bool], Sides] = {
    (True, False): "low",
    (False, True): "high",
    (True, True): "both",
}


class Found(NamedTuple):
    """`rival` is a branch with the same constant that misses the start."""

    particular: Particular
    start: Fit | OnAside
    rival: Expr | None = None


def _reachable(asides: list[SetAside]) -> list[Expr]:
    return [aside.solution for aside in asides if aside.reachable]


class Through:
    """The desk and the `family` have the values put in."""

    def __init__(self, page: Page, desk: Desk, family: Family, time: Expr, state: Expr) -> None:
        self.page = page
        self.desk = desk
        self.time = time
        self.state = state
        self.point = {desk.t: time, desk.y: state}
        self.numbers = {symbol: precise.value(value, {}) for symbol, value in self.point.items()}
        self.family = Family(*(without_bars(part, self.point) for part in family))

    def found(self, asides: list[SetAside], separated: Separated | None) -> Found:
        if maybe(self.desk.rate, self.numbers) is None:
            raise NotElementary
        for aside in asides:
            solution = self._copy_through_start(aside)
            if solution is not None:
                return self._on_aside(solution, aside.reachable)
        return self._on_family(asides, separated)

    def _copy_through_start(self, aside: SetAside) -> Expr | None:
        gap = self.state - aside.solution.xreplace(self.point)
        if maybe(gap, {}) == 0:
            return aside.solution
        if aside.period is None:
            return None
        turns = maybe(gap / aside.period.xreplace(self.point), {})
        if turns is None or precise.total([turns, -mp.nint(turns)]):
            return None
        return aside.solution + int(mp.nint(turns)) * aside.period

    def _on_aside(self, solution: Expr, is_reachable: bool) -> Found:
        particular = Particular(
            formulas={self.desk.y.name: self.page.write.answer(solution)},
            validity=interval.validity_of(self.desk, interval.of_formula(self.desk, solution, self.time)),
        )
        if is_reachable:
            constant = self._constant()
            for branch in self._branches(constant):
                for side in (1, -1):
                    if self._passes(branch) and self._solves_beside(branch, side):
                        other = self.page.write.answer(simplest_solution(branch, self.desk.t))
                        start = OnAside(other=other, other_is_later=side > 0, value=self.page.write(constant))
                        return Found(particular.model_copy(update={"count": "many"}), start)
        return Found(particular, OnAside())

    def _on_family(self, asides: list[SetAside], separated: Separated | None) -> Found:
        desk = self.desk
        constant = self._constant()
        left, right = self.family.left, self.family.right.xreplace({desk.constant: constant})
        branches = self._branches(constant)
        through = [branch for branch in branches if self._passes(branch) and self._solves_beside(branch, 1, -1)]
        if not through:
            return self._implicit(left, right, constant, separated, asides)
        formula = simplest_solution(through[0], desk.t)
        meetings = [(left - right).xreplace({desk.y: aside.solution}) for aside in asides if aside.reachable]
        ends = interval.of_formula(desk, formula, self.time, meetings)
        interval.confirm(desk, formula, self.time, ends)
        particular = Particular(
            formulas={desk.y.name: self._written(formula)}, validity=interval.validity_of(self.desk, ends)
        )
        rivals = [branch for branch in branches if not self._passes(branch) and self._at_start(branch) is not None]
        rival = simplest_solution(rivals[0], desk.t) if rivals else None
        outlasted = self._outlasted(partial(self._point_of, formula), ends, asides)
        met = meetings_of(desk, formula, left - right, self.time, ends, _reachable(asides))
        fit = self._fit(constant, self._rest(formula, ends[1], asides), outlasted, met)
        real_roots = RealRoots(desk)
        low, high = (real_roots.lead_past(particular.formulas[desk.y.name], self.time, end) for end in ends)
        return Found(particular, fit.model_copy(update={"real_root_ends": _SIDES.get((low, high))}), rival)

    def _point_of(self, formula: Expr, time: precise.Real) -> Point | None:
        state = maybe(formula, {self.desk.t: time})
        return None if state is None else {self.desk.t: time, self.desk.y: state}

    def _outlasted(self, locate: Locate, ends: interval.Ends, asides: list[SetAside]) -> Sides | None:
        low, high = (end is not None and outlasts(self.desk, locate, self.time, end, asides) for end in ends)
        return _SIDES.get((low, high))

    def _implicit(
        self, left: Expr, right: Expr, constant: Expr, separated: Separated | None, asides: list[SetAside]
    ) -> Found:
        curve = Curve(self.desk, left - right, self.time, self.state)
        ends = curve.ends(separated)
        low, high = (None if end is UNDETERMINED else end for end in ends)
        known = interval.validity_of(self.desk, (low, high))
        outlasted = self._outlasted(curve.point_near, (low, high), asides)
        passed = (low if outlasted in ("low", "both") else None, high if outlasted in ("high", "both") else None)
        met = meetings_of(self.desk, None, left - right, self.time, passed, _reachable(asides))
        fit = self._fit(constant, None, outlasted, met)
        relation = self.page.write.equality(left, right)
        undetermined = _SIDES.get((ends[0] is UNDETERMINED, ends[1] is UNDETERMINED))
        if undetermined is None:
            return Found(Particular(implicit=relation, validity=known), fit)
        extent = Extent(known=known, undetermined=undetermined)
        return Found(Particular(implicit=relation), fit.model_copy(update={"extent": extent}))

    def _written(self, formula: Expr) -> Node:
        """A quotient under a root has both its parts positive at the start."""
        write = self.page.write
        simplest = write.simplest(formula)
        if (plainer := self._without_barred_secants(without_cancelling_tangents(simplest))) != simplest:
            formula, simplest = plainer, write.simplest(plainer)
        turned = {}
        for root in simplest.atoms(sp.Pow):
            top, bottom = sp.fraction(root.base)
            if not root.exp.is_Integer and bottom.is_Add and (maybe(bottom, self.numbers) or 0) < 0:
                turned[root.base] = sp.expand_mul(-top) / -bottom
        return write(simplest.xreplace(turned)) if turned else write.answer(formula)

    def _without_barred_secants(self, formula: Expr) -> Expr:
        """A multiple of a secant changes sign only at a pole, where the solution has ended."""
        size, barred = formula.as_coeff_Mul()
        is_secant = isinstance(barred, sp.Abs) and isinstance(barred.args[0], sp.sec | sp.csc)
        return size * without_bars(barred, self.point) if is_secant else formula

    def _constant(self) -> Expr:
        constant = self.family.level.xreplace(self.point)
        if maybe(constant, {}) is None or maybe(self.family.level, self.numbers) is None:
            raise NotElementary
        return simplest_number(constant)

    def _branches(self, constant: Expr) -> list[Expr]:
        """A tangent's inverse is moved by the periods that bring it to the start."""
        y = self.desk.y
        branches = self.family.changed({self.desk.constant: constant}).solved_for(y)
        if not (isinstance(self.family.left, sp.tan) and is_periodic_in(self.family.left, y)):
            return branches
        period = sp.pi / self.family.left.args[0].diff(y)
        turns = [maybe((y - branch) / period, self.numbers) for branch in branches]
        return [each + int(mp.nint(turn or 0)) * period for each, turn in zip(branches, turns, strict=True)]

    def _at_start(self, branch: Expr) -> precise.Real | None:
        return maybe(branch, self.numbers)

    def _passes(self, branch: Expr) -> bool:
        return bool(maybe(branch - self.state, self.numbers) == 0)

    def _solves_beside(self, branch: Expr, *sides: int) -> bool:
        """At the start itself if it holds on both `sides`, since the solution may be short-lived."""
        t = self.desk.t
        residual = branch.diff(t) - self.desk.rate.xreplace({self.desk.y: branch})
        return bool(maybe(residual, {t: self.numbers[t] + sum(sides) * _SOON}) == 0)

    def _fit(self, constant: Expr, rest: Expr | None, outlasted: Sides | None, meetings: list[Meeting]) -> Fit:
        write = self.page.write
        left, right = (side.xreplace(self.point) for side in self.family[:2])
        return Fit(
            equation=None if right == self.desk.constant else write.equality(simplest_number(left), right),
            value=write(constant),
            rest=None if rest is None else write(rest),
            outlasted=outlasted,
            meetings=meetings,
        )

    def _rest(self, formula: Expr, end: Expr | None, asides: list[SetAside]) -> Expr | None:
        """The constant solution at which that of an autonomous equation arrives, as when a tank has run dry."""
        if end is None or not self.desk.model.autonomous:
            return None
        at_end = {self.desk.t: precise.value(end, {})}
        return next((aside.solution for aside in asides if maybe(formula - aside.solution, at_end) == 0), None)
