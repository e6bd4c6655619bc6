"""What the usual mistakes lead to, with the values put in. One that happens to give the right answer is left out."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple, get_args

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, Undefined, maybe, mp
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.exact import is_identically_zero
from report_builder.mathematics.textbook.first_order.family import Derivation, Family
from report_builder.mathematics.textbook.first_order.findings import (
    Exact,
    Separation,
    Slip,
    Steps,
    Substitution,
)
from report_builder.mathematics.textbook.first_order.general import branches_of, times_near
from report_builder.mathematics.textbook.first_order.simplest import simplest_number, simplest_solution
from report_builder.mathematics.textbook.page import Page, Start
from report_builder.model.expressions.names import derivative_name

_NAMES = get_args(Slip.model_fields["name"].annotation)
# These are rarer, and are given only if there is nothing else.
_LAST_RESORTS = ("differentiated",)
# A result is compared with the solution this long after the start.
_SOON = mp.mpf(10) ** -3


class _Made(NamedTuple):
    left: Expr
    right: Expr
    family: Family | None = None


def slips_of(
    page: Page, plain: Desk, values: dict[Expr, Expr], derivation: Derivation[Steps], rival: Expr | None
) -> list[Slip]:
    """`values` are yet to be put into the derivation, and `rival` is the branch that misses the first start."""
    student = _Student(page, plain, derivation.family.changed(values), derivation.steps)
    found = {}
    for name, (left, right) in (bounded(derivation.slips) or {}).items():
        family = Family(left, right, plain.constant).changed(values)
        found[name] = bounded(partial(student.carried_through, name, family))
    if separated := derivation.separated:
        # Where the mistaken equation for v cannot be carried through, it is the result.
        name = "product_rule" if separated.meaning == plain.y / plain.t else "chain_rule"
        slope = sp.Symbol(derivative_name(separated.variable.name, 1), real=True)
        found[name] = found.get(name) or _Made(slope, separated.careless)
    found |= bounded(lambda: dict(student.with_the_constant())) or {}
    if rival is not None:
        found["other_branch"] = _Made(plain.y, student.tidied(rival))
    made = {name: each for name in _NAMES if (each := found.get(name))}
    usual = {name: each for name, each in made.items() if name not in _LAST_RESORTS}
    # Of mistakes with one result, the last is kept, so that a choice of branch is always known.
    slips = [_written(page, name, each) for name, each in (usual or made).items()]
    return list({slip.result: slip for slip in slips}.values())


def _written(page: Page, name: str, made: _Made) -> Slip:
    family = page.write.equality(made.family.left, made.family.right) if made.family else None
    return Slip.model_validate({"name": name, "result": page.write.equality(made.left, made.right), "family": family})


class _Student:
    """Makes one mistake, and does all else rightly. `family` is the true general solution."""

    def __init__(self, page: Page, desk: Desk, family: Family, steps: Steps) -> None:
        self.page, self.desk, self.family, self.steps = page, desk, family, steps
        self.conditions = page.problem.cases[0] if page.problem.cases else None
        self.start: Start | None = page.start(self.conditions) if self.conditions else None
        self.point = {desk.t: self.start.time, desk.y: self.start.state[desk.y.name]} if self.start else {}

    def carried_through(self, name: str, wrong: Family) -> _Made | None:
        desk = self.desk
        level = wrong.level
        if not wrong.left.has(desk.y) or level.has(sp.zoo, sp.nan, sp.I):
            return None
        if is_identically_zero(level.diff(desk.t) + level.diff(desk.y) * desk.rate):
            return None
        if self.conditions is None:
            return _Made(*self._solved(wrong, desk.constant), wrong)
        constant = self._constant(wrong)
        if constant is None:
            return None
        left, right = self._solved(wrong, constant)
        return None if self._is_the_solution(left, right) else _Made(left, right, wrong)

    def with_the_constant(self) -> Iterator[tuple[str, _Made | None]]:
        """The mistakes that are made with a right general solution."""
        desk, family = self.desk, self.family
        separation = self.steps.separation if isinstance(self.steps, Substitution) else self.steps
        rewritten = separation.rewritten if isinstance(separation, Separation) else None
        # e^0 = 1 is what is left of a constant that was never added before exponentiating.
        none = sp.S.One if rewritten and rewritten.scale is None else sp.S.Zero
        left, right = self._solved(family, none, at_start=False)
        if left == desk.y and isinstance(self.steps, Separation) and not self.steps.is_direct:
            yield (
                "late_constant",
                self.carried_through("late_constant", Family(left, right + desk.constant, desk.constant)),
            )
        yield "lost_constant", self._with_constant(none)
        if self.start and self.point[desk.y] != none:
            is_usual = isinstance(self.steps, Separation) and self.steps.is_direct
            if is_usual or self._constant(family) == none:
                yield "start_as_constant", self._with_constant(self.point[desk.y])

    def _with_constant(self, constant: Expr) -> _Made | None:
        if self.conditions:
            true = self._constant(self.family)
            if true is None or maybe(true - constant, {}) == 0:
                return None
        # y^2 = -t^2 is no curve, and nobody would hand it in.
        formulas = [branch.xreplace({self.desk.constant: constant}) for branch in self.family.solved_for(self.desk.y)]
        if formulas and not any(map(self._is_real, formulas)):
            return None
        return _Made(*self._solved(self.family, constant, at_start=False))

    def _is_real(self, formula: Expr) -> bool:
        return any(maybe(formula, {self.desk.t: time}) is not None for time in times_near(self.desk))

    def _constant(self, family: Family) -> Expr | None:
        """The one that meets the first condition, which may name two points."""
        desk = self.desk
        if self.start:
            constant = Family(*(without_bars(part, self.point) for part in family)).level.xreplace(self.point)
        elif self.conditions and family.left == desk.y:
            (condition,), convert = self.conditions, self.page.system.convert
            terms = [
                convert(term.coefficient) * family.right.subs(desk.t, convert(term.at)) for term in condition.terms
            ]
            constant = Family(convert(condition.value), sp.expand_mul(sp.Add(*terms)), desk.constant).level
        else:
            return None
        return None if maybe(constant, {}) is None else simplest_number(constant)

    def _solved(self, family: Family, constant: Expr, at_start: bool = True) -> tuple[Expr, Expr]:
        """For y, if one formula does: the only one, or that through the start. A potential is left as it is."""
        desk = self.desk
        opened = Family(*(without_bars(part, self.point) for part in family))
        fitted = opened.changed({desk.constant: constant})
        if family.left == desk.y:
            return desk.y, self.tidied(fitted.right)
        if isinstance(self.steps, Exact):
            formulas = []
        elif self.start and at_start:
            formulas = [each for each in fitted.solved_for(desk.y) if self._follows(fitted, each)]
        else:
            branches, period = branches_of(desk, opened)
            formulas = [] if period else [branch.xreplace({desk.constant: constant}) for branch in branches]
            if constant != desk.constant and not all(self._lies_on(fitted, formula) for formula in formulas):
                formulas = []
        return (desk.y, self.tidied(formulas[0])) if len(formulas) == 1 else (fitted.left, fitted.right)

    def tidied(self, formula: Expr) -> Expr:
        formula = simplest_solution(formula, self.desk.t)
        return formula if formula.has(self.desk.constant) else self.page.write.simplest(formula)

    def _follows(self, fitted: Family, formula: Expr) -> bool:
        numbers = {symbol: precise.value(value, {}) for symbol, value in self.point.items()}
        return maybe(formula - self.desk.y, numbers) == 0 and self._lies_on(fitted, formula)

    def _lies_on(self, fitted: Family, formula: Expr) -> bool:
        """Just after the start, or the place about which the equation is solved."""
        at: dict[Expr, Real] = {self.desk.t: precise.value(self.desk.near, {}) + _SOON}
        state = maybe(formula, at)
        return state is not None and maybe(fitted.left - fitted.right, at | {self.desk.y: state}) == 0

    def _is_the_solution(self, left: Expr, right: Expr) -> bool:
        """Families that differ may share the curve through the start. True also where that cannot be told."""
        t, y, rate = self.desk.t, self.desk.y, self.desk.rate
        time = precise.value(self.desk.near, {}) + _SOON
        relation = left - right
        state = maybe(right, {t: time}) if left == y else None
        if left != y and self.start:
            with suppress(Undefined, ValueError, ZeroDivisionError):
                begin = precise.value(self.point[y], {})
                guesses = (begin, begin + _SOON)
                state = mp.findroot(lambda value: precise.value(relation, {t: time, y: value}, raw=True), guesses)
        return state is None or not maybe(relation.diff(t) + relation.diff(y) * rate, {t: time, y: state})
