"""All the tests of a solution in a power series."""

import re
from collections.abc import Iterator

from report_builder.evidence.textbook.series.lens import Lens
from report_builder.evidence.textbook.series.radius import radius_holds
from report_builder.evidence.textbook.series.routes import (
    differentiation_holds,
    linear_matching_holds,
    nonlinear_matching_holds,
    recurrence_holds,
)
from report_builder.evidence.textbook.series.solutions import solution_holds
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.textbook.findings import General, Particular
from report_builder.mathematics.textbook.series.findings import Differentiation, Recurrence, SeriesWorking, Solved
from report_builder.mathematics.textbook.worked import Worked


def series_working_holds(sheet: Sheet, working: SeriesWorking) -> bool:
    lens = Lens(sheet, working)
    return all(_setting_holds(lens, working)) and all(_steps_hold(lens, working))


def series_answers_hold(sheet: Sheet, worked: Worked, working: SeriesWorking) -> bool:
    lens = Lens(sheet, working)
    cases = sheet.problem.cases or ((),)
    if worked.method != "series" or len(working.solved) != len(cases):
        return False
    pairs = zip(working.solved, cases, strict=True)
    are_solutions = all(all(solution_holds(lens, *pair)) for pair in pairs)
    return are_solutions and _only_polynomials_are_given(lens, worked, working)


def _only_polynomials_are_given(lens: Lens, worked: Worked, working: SeriesWorking) -> bool:
    ends = [solved.omitted is None for solved in working.solved]
    formulas = [{lens.unknown: solved.combined(working.constants)} for solved in working.solved]
    if lens.sheet.problem.cases:
        particulars = [Particular(formulas=each if end else {}) for each, end in zip(formulas, ends, strict=True)]
        return (worked.general, worked.particulars) == (None, particulars)
    general = General(constants=working.constants, branches=formulas) if all(ends) else None
    return (worked.general, worked.particulars) == (general, [])


def _setting_holds(lens: Lens, working: SeriesWorking) -> Iterator[bool]:
    """The point, the letters, and the equation as it is rewritten."""
    sheet = lens.sheet
    cases = sheet.problem.cases
    yield sheet.same(lens.point, lens.read(cases[0][0].terms[0].at) if cases else 0)
    yield sheet.same(lens.read(working.base), lens.base)
    letters = {working.letters.solution, working.letters.forcing, working.letters.index}
    yield len("".join(letters)) == len(letters) == 3 and letters.isdisjoint(sheet.model.symbols.values())
    constants = {name for name in working.constants if re.fullmatch(r"[A-Z]\d+", name)} - set(sheet.model.symbols)
    yield len(constants) == len(working.constants) == (0 if cases else lens.order)
    yield sheet.same(lens.equation, lens.equation.diff(lens.derivatives[-1]) * lens.residual)
    multiplier = lens.read(working.multiplier)
    if working.linear:
        yield any(sheet.same(lens.equation, sign * multiplier * sheet.residuals[0]) for sign in (1, -1))
    else:
        yield multiplier == 1 and working.radius is None and lens.read(working.equation.left) == lens.derivatives[-1]


def _steps_hold(lens: Lens, working: SeriesWorking) -> Iterator[bool]:
    if working.linear is None:
        for solved in working.solved:
            yield from _nonlinear_steps_hold(lens, solved)
        return
    yield not any(solved.nonlinear for solved in working.solved) and radius_holds(lens, working.radius)
    if isinstance(working.linear, Recurrence):
        yield from recurrence_holds(lens, working.equation, working.linear)
    else:
        longest = max(len(solved.coefficients) for solved in working.solved)
        yield from linear_matching_holds(lens, working.equation, working.linear, longest)


def _nonlinear_steps_hold(lens: Lens, solved: Solved) -> Iterator[bool]:
    values = [lens.read(each.value) for each in solved.coefficients]
    if solved.nonlinear is None:
        yield False
    elif isinstance(solved.nonlinear, Differentiation):
        yield from differentiation_holds(lens, solved.nonlinear, values)
    else:
        yield from nonlinear_matching_holds(lens, solved.nonlinear, values, solved.omitted)
