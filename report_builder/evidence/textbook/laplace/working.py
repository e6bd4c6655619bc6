"""The working, step by step. Each transform is tested against its defining integral."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.laplace.answers import initial_values, start_of
from report_builder.evidence.textbook.laplace.parts import part_holds
from report_builder.evidence.textbook.laplace.script import Script
from report_builder.evidence.textbook.laplace.slips import misreading_holds, slips_hold
from report_builder.evidence.textbook.laplace.timeline import from_start, middles
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import CANCELLED, value
from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.textbook.findings import Formulas, General
from report_builder.mathematics.textbook.laplace.findings import (
    ForcingTerm,
    LaplaceWorking,
    Piece,
    TransformedEquation,
    terms_by_side,
)
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.names import derivative_name, split_derivative


def laplace_working_holds(sheet: Sheet, worked: Worked, working: LaplaceWorking) -> bool:
    return (
        worked.method == "laplace"
        and worked.general is not None
        and all(_steps(sheet, worked, worked.general, working))
    )


def _steps(sheet: Sheet, worked: Worked, general: General, working: LaplaceWorking) -> Iterator[bool]:
    script = Script(sheet, working)
    yield sheet.same(sheet.value(working.start), start_of(sheet))
    yield _has_its_own_letters(sheet, working)

    cases = sheet.problem.cases
    given = initial_values(sheet, cases[0]) if len(cases) == 1 else None
    initial = given or dict(zip(sheet.model.variables, map(sheet.symbol, general.constants), strict=False))
    yield all(sheet.same(script.initial[variable], initial[variable]) for variable in sheet.model.variables)
    yield from _derivatives_hold(script)

    yield len(working.equations) == len(sheet.residuals)
    for equation, residual in zip(working.equations, sheet.residuals, strict=True):
        yield from _equation_holds(script, equation, residual)
    for equation, typed in zip(working.equations, sheet.model.equations, strict=True):
        yield equation.is_as_typed == (terms_by_side(equation.standard) == terms_by_side(typed))
    yield from _is_solved(script)

    answer = worked.particulars[0].formulas if given else general.branches[0]
    for unknown, transform in working.transforms.items():
        yield script.timeline.same(script.written_out(transform.inverted), sheet.value(answer[unknown]))
        yield script.has_transform(sheet.value(answer[unknown]), script.in_fractions(transform.in_parts))
    yield all(part_holds(script, part) for part in working.parts)

    answers = [particular.formulas for particular in worked.particulars] or general.branches
    yield len(working.pieces) == len(answers)
    yield all(_pieces_hold(script, *pair) for pair in zip(working.pieces, answers, strict=True))
    yield slips_hold(script, answer) if given or not cases else not working.slips
    yield misreading_holds(script, answer if given else {})


def _has_its_own_letters(sheet: Sheet, working: LaplaceWorking) -> bool:
    letters = [working.variable, *(transform.name for transform in working.transforms.values())]
    if working.start.is_zero:
        is_right_clock = working.clock == sheet.model.time
    else:
        is_right_clock = working.clock not in (*sheet.model.symbols, *letters)
    return is_right_clock and len(set(letters) - set(sheet.model.symbols)) == len(letters)


def _derivatives_hold(script: Script) -> Iterator[bool]:
    """Integration by parts takes each from the one before."""
    working = script.working
    named = {name for equation in working.equations for name in equation.standard.left.names()}
    yield set(working.derivatives) == named - set(script.sheet.model.orders)
    for derivative, printed in working.derivatives.items():
        unknown, order = split_derivative(derivative)
        expected = script.transforms[unknown]
        for below in range(order):
            expected = script.s * expected - script.initial[derivative_name(unknown, below)]
        yield script.sheet.same(script.sheet.value(printed), expected)


def _equation_holds(script: Script, equation: TransformedEquation, residual: Expr) -> Iterator[bool]:
    sheet, timeline = script.sheet, script.timeline
    left, right = script.sides(equation.standard)
    yield timeline.same(left - right, residual) or timeline.same(right - left, residual)
    yield timeline.same(right, sp.Add(*(sheet.value(term.term) for term in equation.forcing)))
    yield all(_term_holds(script, term) for term in equation.forcing)

    images = {sheet.symbol(unknown): letter for unknown, letter in script.transforms.items()}
    images |= {sheet.symbol(name): sheet.value(image) for name, image in script.working.derivatives.items()}
    image_left, image_right = script.sides(equation.transformed)
    yield sheet.same(image_left, left.xreplace(images))
    yield sheet.same(image_right, sp.Add(*(sheet.value(term.transform) for term in equation.forcing)))

    collected_left, collected_right = script.sides(equation.collected)
    yield sheet.same(collected_left - collected_right, image_left - image_right)


def _term_holds(script: Script, term: ForcingTerm) -> bool:
    typed, rewritten, undelayed, delay = map(
        script.sheet.value, (term.term, term.rewritten, term.undelayed, term.delay)
    )
    since = script.clock - delay
    if term.kind == "impulse":
        meant = undelayed * sp.DiracDelta(since)
    else:
        meant = undelayed.xreplace({script.clock: since}) * Switch(since, 1, 1, 0)
    return (
        (term.kind == "impulse" or (term.kind == "plain") == (delay == 0))
        and script.sheet.same(script.sheet.value(term.factor), sp.exp(-delay * script.s))
        and script.timeline.same(typed, rewritten)
        and script.timeline.same(typed, meant)
        and script.has_transform(typed, script.sheet.value(term.transform))
    )


def _is_solved(script: Script) -> Iterator[bool]:
    sheet, working = script.sheet, script.working
    sides = [script.sides(equation.collected) for equation in working.equations]
    matrix = sp.Matrix([left for left, _ in sides]).jacobian(list(script.transforms.values()))
    yield sheet.same(sheet.value(working.determinant), matrix.det(method="laplace"))
    found = {
        script.transforms[unknown]: script.in_fractions(each.in_parts) for unknown, each in working.transforms.items()
    }
    yield all(sheet.same(left.xreplace(found), right) for left, right in sides)


def _pieces_hold(script: Script, pieces: list[Piece], answer: Formulas) -> bool:
    sheet, timeline = script.sheet, script.timeline
    formulas = {unknown: sheet.value(formula) for unknown, formula in answer.items()}
    edges = from_start(timeline.edges(formulas.values()))
    if len(edges) == 1 or len(pieces) != len(edges):
        return len(edges) == 1 and not pieces
    for piece, edge, time in zip(pieces, edges, middles(edges)[1:], strict=True):
        if abs(value(sheet.value(piece.start), {}) - timeline.start - edge) > CANCELLED * (abs(timeline.start) + edge):
            return False
        for unknown, formula in formulas.items():
            if not (timeline.near(formula, time) - timeline.near(sheet.value(piece.formulas[unknown]), time)).is_zero:
                return False
    return True
