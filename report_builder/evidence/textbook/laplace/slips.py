"""The results of the usual slips: each is what its mistake leads to, and is listed just if it is a wrong answer."""

import sympy as sp

from report_builder.evidence.textbook.laplace.script import Script
from report_builder.evidence.textbook.laplace.solutions import Solution
from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.mathematics.textbook.laplace.findings import Entry, ForcingTerm, Slip


def slips_hold(script: Script, answer: Formulas) -> bool:
    sheet, working, same = script.sheet, script.working, script.timeline.same
    keeps_forcing = all(same(_mistaken(script, term), sheet.value(term.term)) for term in working.forcing)
    keeps_inverse = _is_unshifted_inverse(script, answer)
    has_steps = any(node.is_step for formula in answer.values() for node in formula.walk())
    changes_the_answer = {
        "forcing_not_shifted": not keeps_forcing,
        "inverse_not_shifted": not keeps_inverse,
        "no_steps": has_steps and keeps_forcing and keeps_inverse,
        # In a general solution, the constants take up the sign.
        "initial_sign": not working.has_constants and not all(sheet.same(each, 0) for each in script.initial.values()),
    }
    expected = [name for name, changes in changes_the_answer.items() if changes]
    return [slip.name for slip in working.slips] == expected and all(_holds(script, slip) for slip in working.slips)


def _holds(script: Script, slip: Slip) -> bool:
    sheet = script.sheet
    if slip.name == "inverse_not_shifted":
        return _is_unshifted_inverse(script, slip.formulas)
    if slip.name == "no_steps":
        return slip.formulas == script.working.pieces[0][-1].formulas
    if slip.name == "initial_sign":
        opposite = {variable: -value for variable, value in script.initial.items()}
        return Solution(sheet, script.timeline, slip.formulas, sheet.residuals).holds_from(opposite)
    residuals = [
        sheet.value(equation.standard.left) - sp.Add(*(_mistaken(script, term) for term in equation.forcing))
        for equation in script.working.equations
    ]
    return Solution(sheet, script.timeline, slip.formulas, residuals).holds_from(script.initial)


def misreading_holds(script: Script, answer: Formulas) -> bool:
    """`answer` is empty unless there is one set of initial values."""
    sheet, working, found = script.sheet, script.working, script.working.misreading
    entries = [entry for part in working.parts for entry in part.entries]
    if found is None or working.slips:
        return found is None and bool(working.slips or not entries)
    entry = next((each for each in entries if sheet.value(each.base) != script.s), entries[0])
    right, wrong = sheet.value(entry.inverse), sheet.value(found.inverse)
    if found.transform != entry.transform or not sheet.same(wrong, _misread(script, entry)) or sheet.same(wrong, right):
        return False
    expected = {unknown: sheet.value(formula) for unknown, formula in answer.items()}
    for part in working.parts if answer else []:
        lines = [
            (each.size, found.inverse if each.transform == entry.transform else each.inverse) for each in part.entries
        ]
        expected[part.function] = sp.Add(*(sheet.value(size) * sheet.value(inverse) for size, inverse in lines))
    return set(found.formulas) == set(expected) and all(
        script.timeline.same(sheet.value(found.formulas[unknown]), formula) for unknown, formula in expected.items()
    )


def _misread(script: Script, entry: Entry) -> Expr:
    clock, inverse = script.clock, script.sheet.value(entry.inverse)
    waves = inverse.atoms(sp.sin, sp.cos)
    # The roots of the denominator have this mean, which is the rate in the inverse's exponential.
    first, second = sp.Poly(script.sheet.value(entry.base), script.s).all_coeffs()[:2]
    rate = -second / (first * (2 if waves else 1))
    if rate != 0:
        return inverse * sp.exp(-2 * rate * clock)
    if not waves:
        return clock * inverse
    if entry.is_repeated_quadratic:
        return inverse.subs(clock, -clock).replace(sp.sin, lambda angle: -sp.sin(angle))
    (wave,) = waves
    return inverse / wave * (sp.cos(wave.args[0]) + sp.sin(wave.args[0]) - wave)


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
