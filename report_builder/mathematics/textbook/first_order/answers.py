"""A derivation carried through to its answers."""

from dataclasses import replace

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.findings import General, Validity
from report_builder.mathematics.textbook.first_order.curve import in_sines
from report_builder.mathematics.textbook.first_order.desk import Desk, without_bars
from report_builder.mathematics.textbook.first_order.exact import is_identically_zero
from report_builder.mathematics.textbook.first_order.family import Derivation, Family
from report_builder.mathematics.textbook.first_order.findings import (
    Aside,
    Bernoulli,
    Exact,
    Factor,
    FirstOrderWorking,
    Fit,
    Proviso,
    Steps,
    Substitution,
)
from report_builder.mathematics.textbook.first_order.general import SetAside, branches_of, set_aside
from report_builder.mathematics.textbook.first_order.interval import of_formula, of_real_values, validity_of
from report_builder.mathematics.textbook.first_order.particular import Found, Through
from report_builder.mathematics.textbook.first_order.provisos import Bounds, Scope, scope_of
from report_builder.mathematics.textbook.first_order.real_roots import RealRoots
from report_builder.mathematics.textbook.first_order.simplest import simplest_solution
from report_builder.mathematics.textbook.first_order.slips import slips_of
from report_builder.mathematics.textbook.fitting import linear_answers
from report_builder.mathematics.textbook.isolation import is_periodic_in
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page, Start
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.tree import Node


def answered(page: Page, method: MethodName, plain: Desk, desk: Desk, derivation: Derivation[Steps]) -> Worked:
    """`desk` is the one on which the derivation was made, perhaps in symbols, and `plain` has the values put in."""
    starts = [page.start(conditions) for conditions in page.problem.cases]
    regular = [start for start in starts if start and _is_regular(plain, start)]
    derivation = replace(derivation, family=_with_value_at(desk, derivation.family, regular))
    family = derivation.family.changed(desk.values)
    if desk.values:
        _confirm(plain, derivation.family, family)
    branches, period = branches_of(desk, derivation.family)
    branches = [simplest_solution(branch, desk.t) for branch in branches]
    formulas = [simplest_solution(branch.xreplace(desk.values), desk.t) for branch in branches]
    side = derivation.steps.side if isinstance(derivation.steps, Substitution) else None
    scope = Scope(usable=True) if family.left == desk.y else scope_of(plain, family, formulas, side)
    if not scope.usable:
        branches, formulas, period = [], [], None
    if regular:
        misses = [not _can_pass(plain, family, formula, regular[0]) for formula in formulas]
        order = sorted(range(len(formulas)), key=misses.__getitem__)
        branches, formulas = ([each[index] for index in order] for each in (branches, formulas))
    asides = set_aside(desk, derivation.family, derivation.divisions, side)
    if isinstance(derivation.steps, Exact):
        asides = [aside for aside in asides if aside.constant is None]
    plain_asides = [aside._replace(solution=aside.solution.xreplace(desk.values)) for aside in asides]

    found: list[Found] = []
    if len(regular) < len(starts):
        general, particulars = linear_answers(page, {desk.y.name: _linear_in_constant(plain, formulas, asides)})
    else:
        throughs = [Through(page, plain, family, time, *state.values()) for time, state in regular]
        found = [through.found(plain_asides, derivation.separated) for through in throughs]
        particulars = [each.particular for each in found]
        general = _general(page, plain, family, formulas, plain_asides)
        if isinstance(derivation.steps, Factor) and not starts:
            general = general.model_copy(update={"validity": _interval_of_all(plain, formulas[0])})

    # A start on a solution that was set aside leaves nothing to integrate.
    is_integrated = not found or isinstance(found[0].start, Fit)
    rival = found[0].rival if found else None
    working = FirstOrderWorking(
        in_symbols=bool(desk.values),
        steps=derivation.steps,
        relation=desk.equality(derivation.family.left, derivation.family.right),
        branches=[_as_answer(desk, branch) for branch in branches],
        period=None if period is None else desk.write(period),
        asides=[_written(desk, aside) for aside in asides],
        starts=[each.start for each in found],
        slips=slips_of(page, plain, desk.values, derivation, rival) if is_integrated else [],
        proviso=_proviso(page, plain, scope.bounds, general, side) if scope.bounds else None,
        within=_within(plain, family) if isinstance(derivation.steps, Bernoulli | Exact) and not starts else None,
    )
    return Worked(method=method, write_up=working, general=general, particulars=particulars)


def _with_value_at(desk: Desk, family: Family, starts: list[Start]) -> Family:
    """For a start at a pole of a tangent."""
    points = [{desk.t: start.time, desk.y: start.state[desk.y.name]} for start in starts]
    tangents = family.left.atoms(sp.tan)
    if not any(tangent.xreplace(point) is sp.zoo for tangent in tangents for point in points):
        return family
    return family._replace(left=in_sines(family.left))


def _can_pass(desk: Desk, family: Family, formula: Expr, start: Start) -> bool:
    """Whether the start lies on this branch of the general solution."""
    point = {desk.t: start.time, desk.y: start.state[desk.y.name]}
    numbers = {symbol: maybe(value, {}) for symbol, value in point.items()}
    constant = maybe(family.level, numbers)
    return constant is not None and maybe(formula - desk.y, numbers | {desk.constant: constant}) == 0


def _proviso(page: Page, desk: Desk, bounds: Bounds, general: General, side: str | None) -> Proviso:
    low, high = (None if bound is None else page.write(bound) for bound in (bounds.low, bounds.high))
    is_lifted = RealRoots(desk).lift_proviso([branch[desk.y.name] for branch in general.branches], side)
    return Proviso(quantity=page.write(bounds.quantity), low=low, high=high, is_lifted_by_real_roots=is_lifted)


def _within(desk: Desk, family: Family) -> Validity | None:
    validity = validity_of(desk, of_real_values(desk, family.left - family.right))
    return None if validity.is_whole_line else validity


def _confirm(desk: Desk, in_symbols: Family, in_numbers: Family) -> None:
    """Values may undo a derivation in symbols, as a = b does one that divides by a - b.

    Roots of parameters are given up too, since they read far worse than their values.
    """
    level = in_numbers.level
    if any(
        not power.exp.is_Integer and _is_in_parameters(desk, power.base) for power in in_symbols.level.atoms(sp.Pow)
    ):
        raise NotElementary
    if in_symbols == in_numbers or level.has(sp.zoo, sp.nan, sp.I) or is_identically_zero(level.diff(desk.y)):
        raise NotElementary


def _is_in_parameters(desk: Desk, expr: Expr) -> bool:
    return bool(expr.free_symbols) and not expr.has(desk.t, desk.y, desk.constant)


def _is_regular(desk: Desk, start: Start) -> bool:
    return maybe(desk.rate.xreplace({desk.t: start.time, desk.y: start.state[desk.y.name]}), {}) is not None


def _linear_in_constant(desk: Desk, formulas: list[Expr], asides: list[SetAside]) -> Expr:
    """A condition at two points, or at a singular one, can be met only as in a linear problem."""
    has_lost = any(aside.constant is None for aside in asides)
    if len(formulas) != 1 or formulas[0].diff(desk.constant).has(desk.constant) or has_lost:
        raise NotElementary
    return without_bars(formulas[0], {desk.t: desk.near + sp.Rational(1, 10**6)})


def _general(page: Page, desk: Desk, family: Family, formulas: list[Expr], asides: list[SetAside]) -> General:
    """The relation is given too, unless one formula says just the same."""
    is_plain = len(formulas) == 1 and not any(aside.reachable for aside in asides)
    is_implicit = not is_plain or is_periodic_in(family.left, desk.y)
    return General(
        constants=[desk.constant.name],
        branches=[{desk.y.name: _as_answer(desk, formula)} for formula in formulas],
        implicit=page.write.equality(family.left, family.right) if is_implicit else None,
        lost=[page.write(aside.solution) for aside in asides if aside.constant is None],
    )


def _interval_of_all(desk: Desk, formula: Expr) -> Validity:
    """A linear equation's solutions all last as long as its coefficients do."""
    return validity_of(desk, of_formula(desk, formula.xreplace({desk.constant: sp.S.One}), desk.near))


def _as_answer(desk: Desk, branch: Expr) -> Node:
    """A reciprocal is left as one, as 1/(C t - t^2) is when a Bernoulli substitution is undone."""
    write = desk.write
    if not isinstance(write, BookForm):
        return write(branch)
    is_reciprocal = branch.is_Pow and branch.exp == -1 and branch.base.is_polynomial(desk.t)
    if is_reciprocal:
        return write(branch)
    simplest, weight = write.simplest(branch), branch.diff(desk.constant)
    is_a_term = any(desk.constant in total.args for total in simplest.atoms(sp.Add))
    stands_alone = is_a_term and simplest.count(desk.constant) == 1
    if weight.has(desk.constant) or stands_alone:
        return write(simplest)
    # The constant keeps a term of its own, which a common denominator would take from it.
    return write(desk.constant * write.simplest(weight) + write.simplest(branch.xreplace({desk.constant: sp.S.Zero})))


def _written(desk: Desk, aside: SetAside) -> Aside:
    return Aside(
        solution=desk.write(aside.solution),
        period=None if aside.period is None else desk.write(aside.period),
        constant=None if aside.constant is None else desk.write(aside.constant),
        reachable=aside.reachable,
    )
