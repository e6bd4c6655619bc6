"""An antiderivative, differentiated."""

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.textbook.integrals.findings import Integral


def integral_holds(sheet: Sheet, integral: Integral) -> bool:
    """The caller tests that the integrand and the variable are the ones that its step needs."""
    slope = sheet.value(integral.value).diff(sheet.symbol(integral.variable))
    return sheet.same(slope, sheet.value(integral.integrand))
