"""The usual mistakes in one linear equation, followed through to the answers that they give."""

from collections.abc import Iterator, Sequence

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular
from report_builder.mathematics.textbook.fitting import only_solution, with_each_constant_once
from report_builder.mathematics.textbook.linear.characteristic import solutions_from
from report_builder.mathematics.textbook.linear.findings import CauchyEuler, Characteristic, Slip, SlipKind
from report_builder.mathematics.textbook.linear.parts import (
    Homogeneous,
    Response,
    combination,
    in_lowest_terms,
    slip,
    solves_homogeneous,
    vanishes_near,
)
from report_builder.mathematics.textbook.linear.quadrature import Integrations
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot
from report_builder.mathematics.textbook.slopes import differentiated
from report_builder.mathematics.textbook.validity import place_of
from report_builder.model.expressions.tree import Node

_MOST_IN_ROOTS = 2
# With more constants than this, no two students who slip reach the same answer.
_MOST_CONSTANTS = 4
# In nodes. A longer answer has wrong ones that are no help to a grader, and that would use up the budget for work.
_LONGEST_ANSWER = 50


class Mistakes:
    """`right` is the answer, if there is one set of conditions and it leaves one solution without a limit."""

    def __init__(self, page: Page, form: LinearForm, answers: list[Particular]) -> None:
        self._page = page
        self._form = form
        self._right: Expr | None = None
        self._is_brief = False
        if len(answers) == 1 and answers[0].count == "one" and answers[0].fitting and not answers[0].fitting.limit_at:
            self._right = to_sympy(answers[0].formulas[form.unknown], {page.t.name: page.t})
            is_short = len(list(answers[0].formulas[form.unknown].walk())) <= _LONGEST_ANSWER
            self._is_brief = is_short and len(page.times(page.problem.cases[0])) == 1

    def in_basis(self, homogeneous: Homogeneous) -> list[Slip]:
        """For an equation without forcing."""
        roots = homogeneous.roots
        wrong: list[tuple[SlipKind, Sequence[ExactRoot]]] = []
        if isinstance(homogeneous.working, Characteristic):
            wrong = [(kind, misread) for kind, misread in _misread(roots) if set(misread) != set(roots)]
        elif isinstance(homogeneous.working, CauchyEuler) and homogeneous.basis != [1]:
            wrong = [("exponentials", roots)]
        return [self._from_roots(*each) for each in wrong[:_MOST_IN_ROOTS]]

    def in_response(self, homogeneous: Homogeneous, response: Response) -> list[Slip]:
        page, right = self._page, response.formula
        slips = list(response.slips)
        unsigned = response.unsigned
        if unsigned is not None and not solves_homogeneous(self._form, unsigned - right, homogeneous.place):
            slips.append(self._from_particular("cofactor_sign", homogeneous.basis, page.write.simplest(unsigned)))
        if not slips:
            slips.append(self._from_particular("forcing_sign", homogeneous.basis, page.write.simplest(-right)))
        early = self._fitted(combination(page, homogeneous.basis))
        if early is not None and (answer := self._if_wrong(early + right)):
            slips.append(Slip(kind="early_constants", results=[], answer=answer))
        return slips

    def in_integrating(self, found: Integrations) -> list[Slip]:
        page = self._page
        if found.factor is not None:
            return [slip(page, "factor_sign", in_lowest_terms(page, 1 / found.factor)), *self._stopped(found)]
        if not page.problem.cases:
            return [Slip(kind="one_constant", results=[], answer=page.write(found.forced + page.constants[-1]))]
        if self._right is None:
            return [slip(page, "one_constant", page.write.simplest(found.forced))]
        # The one constant goes to meet the answer where the conditions begin.
        start = page.times(page.problem.cases[0])[0]
        answer = self._if_wrong(found.forced + (self._right - found.forced).subs(page.t, start))
        return [Slip(kind="one_constant", results=[], answer=answer)] if answer else self._stopped(found)

    def _stopped(self, found: Integrations) -> list[Slip]:
        """The first derivative, given as the answer."""
        answer = None
        if not self._page.problem.cases:
            answer = found.working.stages[-2].value
        elif self._right is not None:
            answer = self._if_wrong(differentiated(self._right, self._page.t))
        return [Slip(kind="stopped", results=[], answer=answer)] if answer else []

    def _from_roots(self, kind: SlipKind, roots: Sequence[ExactRoot]) -> Slip:
        page = self._page
        basis = solutions_from(roots, page.t)
        general = combination(page, basis)
        if not page.problem.cases:
            return Slip(kind=kind, results=[], answer=with_each_constant_once(page, general))
        fitted = self._fitted(general) if self._is_brief and len(basis) == self._form.order else None
        answer = None if fitted is None else self._if_wrong(fitted)
        return Slip(kind=kind, results=[], answer=answer) if answer else slip(page, kind, *basis)

    def _from_particular(self, kind: SlipKind, basis: list[Expr], particular: Expr) -> Slip:
        fitted = self._fitted(combination(self._page, basis) + particular) if self._is_brief else None
        answer = None if fitted is None else self._if_wrong(fitted)
        return Slip(kind=kind, results=[self._page.write(particular)], answer=answer)

    def _fitted(self, general: Expr) -> Expr | None:
        if self._right is None or self._form.order > _MOST_CONSTANTS:
            return None
        found = only_solution(self._page, {self._form.unknown: general}, self._page.problem.cases[0])
        return found[self._form.unknown] if found else None

    def _if_wrong(self, formula: Expr) -> Node | None:
        page = self._page
        return None if vanishes_near(formula - self._right, page.t, place_of(page)) else page.write.answer(formula)


def _misread(roots: Sequence[ExactRoot]) -> Iterator[tuple[SlipKind, list[ExactRoot]]]:
    """The roots after each mistake, which may leave them as they were."""
    zero = sp.S.Zero
    opposites = [root._replace(real=-root.real) for root in roots]
    yield "signs", opposites
    yield "repeats", [root._replace(multiplicity=1) for root in roots]
    if set(opposites) == set(roots) and all(root.real == 0 or root.imaginary == 0 for root in roots):
        yield "no_square_root", [ExactRoot(sp.expand(a * abs(a)), sp.expand(b**2), count) for a, b, count in roots]
        turned = [ExactRoot(sign * b, abs(a), count) for a, b, count in roots for sign in (1, -1)]
        yield "square_sign", list(dict.fromkeys(turned))
    if real := [root for root in roots if root.imaginary == 0]:
        yield "real_only", real
    bare = [root._replace(real=zero) if root.imaginary != 0 else root for root in roots]
    yield "no_envelope", list(dict.fromkeys(bare))
