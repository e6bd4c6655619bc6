"""The whole working of a linear equation: its steps, and that they lead to the answer by the method named."""

import sympy as sp

from report_builder.evidence.textbook.linear.equation import Equation
from report_builder.evidence.textbook.linear.forced import forced_holds
from report_builder.evidence.textbook.linear.homogeneous import homogeneous_holds
from report_builder.evidence.textbook.linear.quadrature import quadrature_holds
from report_builder.evidence.textbook.linear.slips import slips_hold
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.textbook.linear.findings import LinearWorking, Quadrature, Superposition
from report_builder.mathematics.textbook.worked import Worked

# What each step may be the heart of.
_METHODS = {
    "characteristic": "characteristic_roots",
    "cauchy_euler": "cauchy_euler",
    "reduction": "reduction_of_order",
    "undetermined": "undetermined_coefficients",
    "variation": "variation_of_parameters",
}


def linear_working_holds(sheet: Sheet, worked: Worked, working: LinearWorking) -> bool:
    if worked.general is None:
        return False
    eq = Equation(sheet, worked.general)
    route = working.route
    holds = quadrature_holds(eq, route) if isinstance(route, Quadrature) else _superposition_holds(eq, route)
    return holds and worked.method in _methods_of(route) and slips_hold(eq, working, worked.particulars)


def _methods_of(route: Superposition | Quadrature) -> list[str]:
    if isinstance(route, Quadrature):
        return ["reduction_of_order" if route.lowered else "direct_integration"]
    if not route.forced:
        return [_METHODS[route.homogeneous.kind]]
    kinds = {route.homogeneous.kind, route.forced.steps.kind} - {"characteristic"}
    return [_METHODS[kind] for kind in kinds]


def _superposition_holds(eq: Equation, route: Superposition) -> bool:
    basis = list(map(eq.sheet.value, route.basis))
    particular = eq.sheet.value(route.forced.particular) if route.forced else sp.S.Zero
    return (
        len(basis) == eq.order
        and homogeneous_holds(eq, route.homogeneous, basis)
        and eq.says(route.complementary, eq.combination(basis))
        and (forced_holds(eq, route.forced, basis) if route.forced else not eq.is_forced)
        and eq.sheet.same(eq.combination(basis) + particular, eq.solution)
    )
