"""The working of a linear equation."""

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.textbook.linear.findings import LinearWorking
from report_builder.mathematics.textbook.worked import Worked
from report_builder.model.expressions.names import derivative_name


def linear_working_holds(sheet: Sheet, worked: Worked, working: LinearWorking) -> bool:
    if worked.general is None or worked.method != "characteristic_roots":
        return False
    ((unknown, order),) = sheet.model.orders.items()
    powers = {sheet.symbol(derivative_name(unknown, k)): sheet.symbol("r") ** k for k in range(order + 1)}
    parts = zip(worked.general.constants, working.basis, strict=True)
    combined = sp.Add(*(sheet.symbol(constant) * sheet.value(part) for constant, part in parts))
    return sheet.same(sheet.value(working.polynomial) ** 2, sheet.residuals[0].xreplace(powers) ** 2) and sheet.same(
        combined, sheet.value(worked.general.branches[0][unknown])
    )
