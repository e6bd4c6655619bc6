"""Each step of a system's working, in the order in which it is printed."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.evidence.textbook.systems.eigenspaces import (
    eigenvalues_hold,
    eigenvectors_hold,
    solutions_hold,
    solutions_of,
)
from report_builder.evidence.textbook.systems.forcing import trials_hold, variation_holds
from report_builder.evidence.textbook.systems.reading import Reading
from report_builder.evidence.textbook.systems.rounding import rounding_holds
from report_builder.evidence.textbook.systems.slips import slips_hold
from report_builder.mathematics.textbook.findings import Formulas, General
from report_builder.mathematics.textbook.systems.findings import SystemWorking
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.names import derivative_name


def system_working_holds(sheet: Sheet, worked: Worked, working: SystemWorking) -> bool:
    if worked.general is None or worked.method != (sheet.problem.method or "eigenvalues"):
        return False
    if worked.method != "eigenvalues" and (worked.method == "variation_of_parameters") != bool(working.variation):
        return False
    determined = [each.formulas if each.count == "one" else {} for each in worked.particulars]
    answers = determined or worked.general.branches
    return all(_steps(Reading(sheet, working), worked.general)) and rounding_holds(sheet, working.rounded, answers)


def _form_holds(read: Reading) -> Iterator[bool]:
    sheet, working = read.sheet, read.working
    model = sheet.model
    yield working.state == list({1: model.variables, 2: model.orders}.get(working.order, ()))
    rates = dict(zip(model.variables, sheet.rates, strict=True))
    highest = sp.Matrix([rates[derivative_name(name, working.order - 1)] for name in working.state])
    state = sp.Matrix(list(map(sheet.symbol, working.state)))
    yield not read.matrix.free_symbols and read.forcing.free_symbols <= {read.t}
    yield read.same(highest / read.clock.diff(read.t), read.matrix * state + read.forcing)
    yield len(set(working.components) - set(model.symbols)) == read.size


def _isolation_holds(sheet: Sheet, isolated: Formulas) -> Iterator[bool]:
    """Put into the equations as they were typed, the highest derivatives leave nothing."""
    highest = [derivative_name(unknown, order) for unknown, order in sheet.model.orders.items()]
    if not isolated:
        for residual in sheet.residuals:
            yield sheet.same(sp.Add(*(residual.diff(sheet.symbol(name)) ** 2 for name in highest)), 1)
        return
    yield list(isolated) == highest
    values = {sheet.symbol(name): sheet.value(formula) for name, formula in isolated.items()}
    yield from (sheet.same(residual.xreplace(values), 0) for residual in sheet.residuals)


def _steps(read: Reading, general: General) -> Iterator[bool]:
    working = read.working
    if working.logarithm:
        yield read.clock in (sp.log(read.t), sp.log(-read.t)) and not (working.isolated or working.forcing)
    else:
        yield from _isolation_holds(read.sheet, working.isolated)
    yield from _form_holds(read)
    yield from eigenvalues_hold(read)
    solutions = []
    for space in working.spaces:
        yield from eigenvectors_hold(read, space)
        own = solutions_of(read, space)
        yield from solutions_hold(read, space, own)
        solutions += own

    constants = list(map(read.sheet.symbol, general.constants))
    free, forced = read.total(working.homogeneous), read.total(working.forced)
    yield len(constants) == len(solutions)
    yield read.same(free, sp.Matrix.hstack(*solutions) * sp.Matrix(constants))
    if working.variation:
        yield not working.trials
        yield from variation_holds(read, working.variation, solutions, forced)
    else:
        yield from trials_hold(read, forced)
    yield read.same(read.excess(free + forced), read.forcing)
    for unknown, formula in general.branches[0].items():
        yield read.same(read.value(formula), (free + forced)[working.state.index(unknown)])
    yield from slips_hold(read, constants, free, forced)
