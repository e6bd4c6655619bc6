"""The results of the usual slips: each is what its mistake leads to, and is listed just if it is a wrong answer."""

import sympy as sp

from report_builder.evidence.textbook.laplace.script import Script
from report_builder.evidence.textbook.laplace.solutions import Solution
from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.mathematics.textbook.laplace.findings import ForcingTerm, Slip


def slips_hold(script: Script, answer: Formulas) -> bool:
    sheet, working, same = script.sheet, script.working, script.timeline.same
    changes_the_answer = {
        "forcing_not_shifted": not all(
            same(_mistaken(script, term), sheet.value(term.term)) for term in working.forcing
        ),
        "inverse_not_shifted": not _is_unshifted_inverse(script, answer),
        "initial_sign": not all(sheet.same(value, 0) for value in script.initial.values()),
    }
    expected = [name for name, changes in changes_the_answer.items() if changes]
    return [slip.name for slip in working.slips] == expected and all(_holds(script, slip) for slip in working.slips)


def _holds(script: Script, slip: Slip) -> bool:
    sheet = script.sheet
    if slip.name == "inverse_not_shifted":
        return _is_unshifted_inverse(script, slip.formulas)
    if slip.name == "initial_sign":
        opposite = {variable: -value for variable, value in script.initial.items()}
        return Solution(sheet, script.timeline, slip.formulas, sheet.residuals).holds_from(opposite)
    residuals = [
        sheet.value(equation.standard.left) - sp.Add(*(_mistaken(script, term) for term in equation.forcing))
        for equation in script.working.equations
    ]
    return Solution(sheet, script.timeline, slip.formulas, residuals).holds_from(script.initial)


def _mistaken(script: Script, term: ForcingTerm) -> Expr:
    """g(t - a) u(t - a), for g(t) u(t - a)."""
    typed = script.sheet.value(term.term)
    if term.kind != "step":
        return typed
    since = script.clock - script.sheet.value(term.delay)
    formula = typed.xreplace(dict.fromkeys(typed.atoms(Switch), sp.S.One))
    return formula.xreplace({script.clock: since}) * Switch(since, 1, 1, 0)


def _is_unshifted_inverse(script: Script, formulas: Formulas) -> bool:
    return all(
        script.timeline.same(
            script.written_out(each.inverted, with_arguments=False), script.sheet.value(formulas[unknown])
        )
        for unknown, each in script.working.transforms.items()
    )
