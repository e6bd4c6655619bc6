"""Answers in decimals, beside the exact ones."""

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.mathematics.textbook.systems.findings import ROUNDED_DIGITS, has_awkward_numbers

# A term holds up to four rounded numbers, each off by at most half a unit in its last place.
_TOLERANCE = 4 * 5 * 10.0**-ROUNDED_DIGITS


def rounding_holds(sheet: Sheet, rounded: list[Formulas], answers: list[Formulas]) -> bool:
    if not _calls_for_decimals(sheet, answers):
        return not rounded
    if list(map(list, rounded)) != list(map(list, answers)):
        return False
    pairs = [(near[name], exact[name]) for near, exact in zip(rounded, answers, strict=True) for name in exact]
    return all(_is_close(sheet, sheet.value(near), sheet.value(exact)) for near, exact in pairs)


def _calls_for_decimals(sheet: Sheet, answers: list[Formulas]) -> bool:
    typed = [*sheet.model.rates, *dict(sheet.model.parameters).values()]
    found = [formula for formulas in answers for formula in formulas.values()]
    return (
        all(answers)
        and all(sheet.times(conditions) == [0] for conditions in sheet.problem.cases)
        and any(node.op == "number" and "." in node.text for tree in typed for node in tree.walk())
        and any(map(has_awkward_numbers, found))
    )


def _is_close(sheet: Sheet, near: Expr, exact: Expr) -> bool:
    """On the time scale of the fastest term, against the size that the terms have before they cancel."""
    constants = sorted(exact.free_symbols - {sheet.t}, key=str)
    point = {constant: mp.sqrt(index + 2) for index, constant in enumerate(constants)}
    calls = [call for call in exact.atoms(sp.exp, sp.sin, sp.cos) if call.has(sheet.t)]
    speeds = {abs(sheet.at(call.args[0].diff(sheet.t), 1) or 1) for call in calls}
    for time in (mp.mpf(share) / max(speeds, default=1) for share in (0.4, 1)):
        at = point | {sheet.t: time}
        if abs(_value(near - exact, at)) > _TOLERANCE * _size(exact, at):
            return False
    return True


def _value(expr: Expr, at: dict[Expr, Real]) -> Real:
    value = maybe(expr, at)
    return mp.zero if value is None else value


def _size(expr: Expr, at: dict[Expr, Real]) -> Real:
    if expr.is_number:
        return abs(_value(expr, at))
    if expr.is_Add or expr.is_Mul:
        return (mp.fsum if expr.is_Add else mp.fprod)(_size(part, at) for part in expr.args)
    return mp.one if isinstance(expr, sp.sin | sp.cos) else abs(_value(expr, at))
