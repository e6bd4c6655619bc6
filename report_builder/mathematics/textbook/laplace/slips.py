"""What the usual slips lead to, where that is not the right answer."""

from dataclasses import replace

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.mathematics.textbook.laplace.answers import Responses, pieces_of, with_added, written
from report_builder.mathematics.textbook.laplace.findings import Entry, Misreading, Part, Slip
from report_builder.mathematics.textbook.laplace.notation import Notation, Response, sum_of_nodes
from report_builder.mathematics.textbook.laplace.shapes import shapes_of
from report_builder.mathematics.textbook.laplace.system import ForcedEquation
from report_builder.mathematics.textbook.laplace.transfer import Transfer
from report_builder.model.expressions.tree import Node


def slips_of(
    write: Notation, equations: list[ForcedEquation], transfer: Transfer, right: Responses, free: dict[str, Expr]
) -> list[Slip]:
    """`free` is the part of the `right` answer that comes from given initial values: nothing, in a general one."""
    slips = []
    if formulas := _forcing_not_shifted(write, equations, transfer, right):
        slips.append(Slip(name="forcing_not_shifted", formulas=formulas))
    delayed = [(delay, formula) for response in right.values() for delay, formula in response.items() if delay != 0]
    if not all(_has_period(formula, delay, write.page.t) for delay, formula in delayed):
        formulas = {unknown: _inverse_not_shifted(write, response) for unknown, response in right.items()}
        slips.append(Slip(name="inverse_not_shifted", formulas=formulas))
    if delayed and not slips:
        slips.append(Slip(name="no_steps", formulas=pieces_of(write, right)[-1].formulas))
    if any(formula != 0 for formula in free.values()):
        opposite = with_added(right, {unknown: -2 * formula for unknown, formula in free.items()})
        slips.append(Slip(name="initial_sign", formulas=written(write, opposite)))
    return slips


def misreading_of(write: Notation, parts: list[Part], right: Responses) -> Misreading | None:
    """Of the first line, but of a plain power only if all are. `right` is empty, or has no delays."""
    time = write.page.t
    names = {write.clock: time}
    entries = [entry for part in parts for entry in part.entries]
    if not entries:
        return None
    entry = min(entries, key=lambda each: each.base.op == "name")
    inverse = to_sympy(entry.inverse, names)
    wrong = _misread(entry, inverse, time)
    changes = dict.fromkeys(right, sp.S.Zero)
    for part in parts if right else []:
        sizes = [to_sympy(each.size, {}) for each in part.entries if each.transform == entry.transform]
        changes[part.function] = sp.Add(*sizes) * (wrong - inverse)
    formulas = written(write, with_added(right, changes))
    return Misreading(transform=entry.transform, inverse=write(wrong), formulas=formulas)


def _misread(entry: Entry, inverse: Expr, time: Expr) -> Expr:
    """A sign in an exponent, the minus of a differentiated transform, sine for cosine, or a power too high."""
    waves = inverse.atoms(sp.sin, sp.cos)
    if exponentials := [each for each in inverse.atoms(sp.exp, sp.Pow) if each.as_base_exp()[1].has(time)]:
        return inverse.xreplace({each: 1 / each for each in exponentials})
    if entry.is_repeated_quadratic:
        return inverse.xreplace({time: -time} | {wave: wave for wave in waves})
    if waves:
        return inverse.xreplace({wave: (sp.sin if wave.func == sp.cos else sp.cos)(*wave.args) for wave in waves})
    return time * inverse


def _forcing_not_shifted(
    write: Notation, equations: list[ForcedEquation], transfer: Transfer, right: Responses
) -> Formulas:
    time = write.page.t
    mistaken = [
        replace(equation, onsets=[onset._replace(shapes=shapes_of(onset.formula, time)) for onset in equation.onsets])
        for equation in equations
    ]
    if all(_has_period(onset.formula, onset.delay, time) for equation in equations for onset in equation.onsets):
        return {}
    forced = transfer.forced(mistaken)
    responses = {}
    for unknown, response in right.items():
        later = {delay: transfer.inverse(quotient) for delay, quotient in forced[unknown].items() if delay != 0}
        responses[unknown] = {sp.S.Zero: response.get(sp.S.Zero, sp.S.Zero), **later}
    return written(write, responses)


def _has_period(formula: Expr, delay: Expr, time: Expr) -> bool:
    return not shapes_of(formula.xreplace({time: time + delay}) - formula, time)


def _inverse_not_shifted(write: Notation, response: Response) -> Node:
    delays = sorted(response.keys() - {sp.S.Zero}, key=float)
    at_once = write.answer({sp.S.Zero: response.get(sp.S.Zero, sp.S.Zero)})
    return sum_of_nodes(
        [at_once, *(write.switched(response[each], write.start, write.start + each) for each in delays)]
    )
