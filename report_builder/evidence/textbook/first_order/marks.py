"""All the tests of a first-order solution."""

from dataclasses import replace

import sympy as sp

from report_builder.evidence.textbook.first_order.general import asides_hold, branches_hold, general_holds
from report_builder.evidence.textbook.first_order.intervals import formula_lasts
from report_builder.evidence.textbook.first_order.particular import particular_holds
from report_builder.evidence.textbook.first_order.provisos import proviso_holds, within_holds
from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.evidence.textbook.first_order.real_roots import lifting_holds
from report_builder.evidence.textbook.first_order.slips import slips_hold
from report_builder.evidence.textbook.first_order.steps import steps_hold
from report_builder.evidence.textbook.linear_answers import linear_answers_hold
from report_builder.mathematics.textbook.findings import General
from report_builder.mathematics.textbook.first_order.findings import Factor, FirstOrderWorking
from report_builder.mathematics.textbook.problem import Problem
from report_builder.mathematics.textbook.worked import Worked

# Steps in symbols must hold for other values too, which differ by multiples of this share.
_NUDGE = 2**-10


def first_order_marks(problem: Problem, worked: Worked, working: FirstOrderWorking) -> tuple[bool, bool]:
    """Whether the working holds, and whether the answers do."""
    general = worked.general
    if general is None or len(general.constants) != 1 or general.constants[0] in problem.model.symbols:
        return False, False
    read = Reading(problem, working, general.constants[0])
    named = {*working.relation.left.names(), *working.relation.right.names()}
    is_sound = (
        working.in_symbols == bool(named & set(problem.model.values))
        and steps_hold(read, worked.method, working.steps)
        and (not working.in_symbols or _holds_in_symbols(read, worked, working))
        and branches_hold(read, working)
        and proviso_holds(read, working)
        and lifting_holds(read, working, general)
        and within_holds(read, working)
        and asides_hold(read, working)
        and slips_hold(read, working)
    )
    return is_sound, is_sound and _answers_hold(read, worked, working, general)


def _holds_in_symbols(read: Reading, worked: Worked, working: FirstOrderWorking) -> bool:
    values = enumerate(read.model.values.items(), 1)
    model = read.model.with_values(
        {name: float(f"{value * (1 + index * _NUDGE):.6g}") for index, (name, value) in values}
    )
    other = Reading(replace(read.problem, model=model), working, read.constant.name)
    return steps_hold(other, worked.method, working.steps)


def _answers_hold(read: Reading, worked: Worked, working: FirstOrderWorking, general: General) -> bool:
    cases = read.problem.cases
    if cases and not working.starts:
        return linear_answers_hold(read, general, worked.particulars)
    if not (len(cases) == len(working.starts) == len(worked.particulars) and general_holds(read, working, general)):
        return False
    rows = zip(cases, working.starts, worked.particulars, strict=True)
    return _has_its_interval(read, working, general) and all(particular_holds(read, general.lost, *row) for row in rows)


def _has_its_interval(read: Reading, working: FirstOrderWorking, general: General) -> bool:
    """Only the solutions of a linear equation share one, and it is given only if no particular one is asked for."""
    if not isinstance(working.steps, Factor) or read.problem.cases:
        return general.validity is None
    one = read.right.xreplace({read.constant: sp.S.One})
    return general.validity is not None and formula_lasts(read, one, general.validity, None)
