"""Conditions at a singular point, approached in numbers from inside the interval."""

import sympy as sp

from report_builder.evidence.textbook.explicit import State
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import Real, mp, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.model.conditions import Condition, ConditionTerm

# Close enough for any power to show its trend, and not so close that 120 digits cancel.
_DISTANCES = tuple(mp.mpf(10) ** -digits for digits in (10, 20, 30))
# What tends to a limit comes at least this much nearer over those distances.
_GAIN = 4
_SETTLED = 1e-15


def tends_to(sheet: Sheet, condition: Condition, conditions: Conditions, state: State, limit: Expr) -> bool:
    """Whether the left side of `condition` has this limit."""
    totals = [-value(limit, {})] * len(_DISTANCES)
    for term in condition.terms:
        formula = sheet.value(term.coefficient) * state[sheet.symbol(term.variable)]
        totals = [sum(pair) for pair in zip(totals, _approach(sheet, formula, term, conditions), strict=True)]
    return bool(abs(totals[-1]) <= max(_SETTLED, abs(totals[0]) / _GAIN))


def has_no_limit(sheet: Sheet, formula: Expr, term: ConditionTerm, conditions: Conditions) -> bool:
    """A wave in ln x may repeat a value by chance, so its slope against ln x is what is watched."""
    slope = (sheet.t - sheet.value(term.at)) * formula.diff(sheet.t)
    bend = (sheet.t - sheet.value(term.at)) * slope.diff(sheet.t)
    far, *_, near = _approach(sheet, sp.sqrt(slope**2 + bend**2, evaluate=False), term, conditions)
    return bool(near > max(_SETTLED, far / _GAIN**2))


def _approach(sheet: Sheet, formula: Expr, term: ConditionTerm, conditions: Conditions) -> list[Real]:
    point = value(sheet.value(term.at), {})
    side = 1 if point == sheet.times(conditions)[0] else -1
    return [value(formula, {sheet.t: point + side * distance}, raw=True) for distance in _DISTANCES]
