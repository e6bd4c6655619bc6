"""The usual mistakes, made again: each that changes the outcome must be listed, with what it leads to."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.evidence.textbook.linear.wrong_answers import Ending
from report_builder.evidence.textbook.polynomial import parts_of
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular
from report_builder.mathematics.textbook.linear.findings import (
    CauchyEuler,
    Characteristic,
    Forced,
    LinearWorking,
    Quadrature,
    Reduction,
    Slip,
    SlipKind,
    Superposition,
    Undetermined,
    Variation,
)
from report_builder.mathematics.textbook.polynomial.findings import Roots

_MOST_IN_ROOTS = 2

# The real and imaginary parts of a root, and how often it occurs.
_Root = tuple[Expr, Expr, int]


class _Made(NamedTuple):
    kind: SlipKind
    results: Sequence[Expr] = ()
    answer: Expr | None = None


def slips_hold(eq: Equation, working: LinearWorking, particulars: list[Particular]) -> bool:
    ending, route = Ending(eq, particulars), working.route
    made = list(_in_quadrature(ending, route) if isinstance(route, Quadrature) else _in_superposition(ending, route))
    return len(made) == len(working.slips) and all(_agrees(eq, *pair) for pair in zip(working.slips, made, strict=True))


def _agrees(eq: Equation, slip: Slip, made: _Made) -> bool:
    answers = [slip.answer] if slip.answer else []
    expected = [] if made.answer is None else [made.answer]
    return slip.kind == made.kind and eq.all_say(slip.results, made.results) and eq.all_say(answers, expected)


def _in_quadrature(ending: Ending, route: Quadrature) -> Iterator[_Made]:
    eq, sheet = ending.eq, ending.eq.sheet
    forced = eq.solution.xreplace(dict.fromkeys(eq.constants, sp.S.Zero))
    if route.lowered:
        yield _Made("factor_sign", [sp.exp(-sheet.value(route.lowered.exponent.value))])
        yield from _stopped(ending, route)
    elif ending.is_general:
        yield _Made("one_constant", answer=forced + eq.constants[-1])
    elif ending.right is None:
        yield _Made("one_constant", [forced])
    else:
        places = [sheet.value(term.at) for condition in sheet.problem.cases[0] for term in condition.terms]
        answer = ending.if_wrong(forced + (ending.right - forced).subs(eq.t, min(places, key=float)))
        yield from _stopped(ending, route) if answer is None else [_Made("one_constant", answer=answer)]


def _stopped(ending: Ending, route: Quadrature) -> Iterator[_Made]:
    eq = ending.eq
    if ending.is_general:
        yield _Made("stopped", answer=eq.sheet.value(route.stages[-1].value).diff(eq.t))
    elif ending.right is not None and (slope := ending.if_wrong(ending.right.diff(eq.t))) is not None:
        yield _Made("stopped", answer=slope)


def _in_superposition(ending: Ending, route: Superposition) -> Iterator[_Made]:
    eq = ending.eq
    basis = list(map(eq.sheet.value, route.basis))
    match route.homogeneous:
        case Characteristic(roots=found) if not route.forced:
            roots = _roots(eq, found)
            wrong = (_from_roots(ending, kind, each) for kind, each in _misread(eq, roots) if _differ(eq, each, roots))
            yield from islice(wrong, _MOST_IN_ROOTS)
        case CauchyEuler() as step:
            if eq.order > 1:
                yield _Made("powers", [_without_falling_products(eq, step)])
            if not route.forced and not all(map(eq.is_constant, basis)):
                yield _from_roots(ending, "exponentials", _roots(eq, step.roots))
        case Reduction() as step:
            yield from _in_reduction(eq, step)
    if route.forced:
        yield from _in_forcing(ending, route.forced, basis)


def _roots(eq: Equation, found: Roots) -> list[_Root]:
    return [(*parts_of(eq.sheet, root), root.multiplicity) for root in found.roots]


def _is_among(eq: Equation, root: _Root, others: list[_Root]) -> bool:
    return any(all(map(eq.sheet.same, root, other)) for other in others)


def _differ(eq: Equation, first: list[_Root], second: list[_Root]) -> bool:
    return len(first) != len(second) or not all(_is_among(eq, root, second) for root in first)


def _distinct(eq: Equation, roots: list[_Root]) -> list[_Root]:
    return [root for place, root in enumerate(roots) if not _is_among(eq, root, roots[:place])]


def _misread(eq: Equation, roots: list[_Root]) -> Iterator[tuple[SlipKind, list[_Root]]]:
    opposites = [(-a, b, count) for a, b, count in roots]
    yield "signs", opposites
    yield "repeats", [(a, b, 1) for a, b, _ in roots]
    if not _differ(eq, opposites, roots) and all(a * b == 0 for a, b, _ in roots):
        yield "no_square_root", [(sp.sign(a) * a**2, b**2, count) for a, b, count in roots]
        yield "square_sign", _distinct(eq, [(real, abs(a), count) for a, b, count in roots for real in (b, -b)])
    if any(b == 0 for _, b, _ in roots):
        yield "real_only", [(a, b, count) for a, b, count in roots if b == 0]
    yield "no_envelope", _distinct(eq, [(a if b == 0 else sp.S.Zero, b, count) for a, b, count in roots])


def _from_roots(ending: Ending, kind: SlipKind, roots: list[_Root]) -> _Made:
    eq = ending.eq
    basis = [
        eq.t**power * sp.exp(real * eq.t) * wave(imaginary * eq.t)
        for real, imaginary, count in roots
        for wave in ((sp.cos,) if imaginary == 0 else (sp.cos, sp.sin))
        for power in range(count)
    ]
    if ending.is_general:
        return _Made(kind, answer=eq.combination(basis + [sp.S.Zero] * (eq.order - len(basis))))
    answer = ending.wrong_answer(basis, sp.S.Zero)
    return _Made(kind, basis) if answer is None else _Made(kind, answer=answer)


def _without_falling_products(eq: Equation, step: CauchyEuler) -> Expr:
    base = eq.sheet.value(step.base)
    multiplier = eq.sheet.value(step.multiplied.by) if step.multiplied else 1
    ratio = eq.sheet.symbol(step.roots.variable) * base.diff(eq.t) / base
    return multiplier * sp.Add(*(each * ratio**order for order, each in enumerate(eq.coefficients)))


def _in_reduction(eq: Equation, step: Reduction) -> Iterator[_Made]:
    known, slope, factor = map(eq.sheet.value, (step.known, step.integral.integrand, step.integral.value))
    if not eq.is_constant(known):
        yield _Made("factor_only", [factor])
    if not eq.is_multiple(slope, factor):
        yield _Made("unintegrated", [slope * known])


def _in_forcing(ending: Ending, forced: Forced, basis: list[Expr]) -> Iterator[_Made]:
    eq, steps = ending.eq, forced.steps
    particular = eq.sheet.value(forced.particular)
    made = list(_in_trial(eq, steps) if isinstance(steps, Undetermined) else _in_variation(ending, steps, basis))
    yield from made or [_from_particular(ending, "forcing_sign", basis, -particular)]
    early = ending.fitted(basis, sp.S.Zero)
    if early is not None and (answer := ending.if_wrong(early + particular)) is not None:
        yield _Made("early_constants", answer=answer)


def _from_particular(ending: Ending, kind: SlipKind, basis: list[Expr], particular: Expr) -> _Made:
    return _Made(kind, [particular], ending.wrong_answer(basis, particular))


def _in_trial(eq: Equation, steps: Undetermined) -> Iterator[_Made]:
    value = eq.sheet.value
    if any(group.root for group in steps.groups):
        yield _Made("resonance", [eq.left_side(value(group.usual)) for group in steps.groups if group.root])
        return
    trial = value(steps.trial)
    given = [value(each.term) for each in steps.matches if not each.equation.right.is_zero]
    letters = {eq.sheet.symbol(name): number for name, number in steps.values.items()}
    others = [letter for letter in letters if not any(eq.sheet.same(trial.diff(letter), term) for term in given)]
    if not all(letters[letter].is_zero for letter in others):
        short = trial.xreplace(dict.fromkeys(others, sp.S.Zero))
        yield _Made("short_trial", [short, eq.left_side(short)])


def _in_variation(ending: Ending, steps: Variation, basis: list[Expr]) -> Iterator[_Made]:
    eq, value = ending.eq, ending.eq.sheet.value
    if steps.divided:
        yield _Made("undivided", [eq.lead * value(each.integral.integrand) for each in steps.parameters])
    pairs = enumerate(zip(steps.parameters, basis, strict=True), start=1)
    unsigned = sp.Add(*((-1) ** (eq.order + place) * value(each.integral.value) * y for place, (each, y) in pairs))
    if not eq.sheet.same(eq.left_side(unsigned), eq.forcing):
        yield _from_particular(ending, "cofactor_sign", basis, unsigned)
