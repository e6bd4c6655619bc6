"""The answers, from what begins at each delay."""

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas, Particular, Validity
from report_builder.mathematics.textbook.fitting import linear_answers
from report_builder.mathematics.textbook.laplace.findings import Piece
from report_builder.mathematics.textbook.laplace.notation import Notation, Response
from report_builder.mathematics.textbook.laplace.switching import step

Responses = dict[str, Response]


def written(write: Notation, responses: Responses) -> Formulas:
    return {unknown: write.answer(response) for unknown, response in responses.items()}


def with_values(responses: Responses, values: dict[Expr, Expr]) -> Responses:
    return {
        unknown: {delay: formula.xreplace(values) for delay, formula in response.items()}
        for unknown, response in responses.items()
    }


def with_added(responses: Responses, formulas: dict[str, Expr]) -> Responses:
    """`formulas` begin at the start."""
    return {
        unknown: response | {sp.S.Zero: response.get(sp.S.Zero, sp.S.Zero) + formulas[unknown]}
        for unknown, response in responses.items()
    }


def fitted(write: Notation, general: Responses, validity: Validity) -> tuple[Particular, Responses]:
    """For boundary conditions, of which there is one set. Without a solution there are no responses."""
    formulas = {unknown: _in_one_formula(write, response) for unknown, response in general.items()}
    _, (particular,) = linear_answers(write.page, formulas)
    if particular.count == "none" or particular.fitting is None:
        return particular, {}
    constants = {constant.name: constant for constant in write.page.constants}
    values = {constants[name]: to_sympy(value, constants) for name, value in particular.fitting.solved.items()}
    responses = with_values(general, values)
    return particular.model_copy(update={"formulas": written(write, responses), "validity": validity}), responses


def pieces_of(write: Notation, responses: Responses) -> list[Piece]:
    delays = sorted({sp.S.Zero, *(delay for response in responses.values() for delay in response)}, key=float)
    if len(delays) == 1:
        return []
    pieces = []
    sums = dict.fromkeys(responses, sp.S.Zero)
    for delay in delays:
        for unknown, response in responses.items():
            sums[unknown] += _since(write, response.get(delay, sp.S.Zero), delay)
        pieces.append(Piece(start=write.page.write(write.start + delay), formulas=write.page.write.answers(sums)))
    return pieces


def _in_one_formula(write: Notation, response: Response) -> Expr:
    steps = {delay: step(write.page.t - write.start - delay) if delay != 0 else 1 for delay in response}
    return sp.Add(*(_since(write, formula, delay) * steps[delay] for delay, formula in response.items()))


def _since(write: Notation, formula: Expr, delay: Expr) -> Expr:
    """In the problem's own time, where a phase such as pi may drop out."""
    time = write.page.t
    later = formula.xreplace({time: time - write.start - delay})
    waves = {wave: wave.func(sp.expand_mul(wave.args[0])) for wave in later.atoms(sp.sin, sp.cos)}
    return later.xreplace({wave: plain for wave, plain in waves.items() if not any(a.is_Add for a in _angles(plain))})


def _angles(expr: Expr) -> list[Expr]:
    return [wave.args[0] for wave in expr.atoms(sp.sin, sp.cos)]
