"""The stability of an equilibrium on the edge of the populations' states, where no negative state counts."""

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.precise import PERIODIC, Point
from report_builder.mathematics.stability.point_findings import Flow, OneSided
from report_builder.mathematics.stability.reduction import Reduction
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised


def is_on_boundary(system: Algebra, at: Point) -> bool:
    """Not where the rates may repeat, since one point then stands for others that lie inside."""
    if not system.model.populations or sp.Tuple(*system.rates).has(*PERIODIC):
        return False
    return bool(min(at[variable] for variable in system.variables) == 0)


def on_phase_lines(flows: list[Flow], coordinates: list[precise.Real]) -> OneSided | None:
    """For variables that each obey an equation of their own: stable if all return from every side that counts."""
    pairs = zip(flows, coordinates, strict=True)
    return "stable" if all(above < 0 and (below > 0 or not x) for (below, above), x in pairs) else None


def on_center_manifold(system: Algebra, at: Point, reduction: Reduction, motion: int) -> OneSided | None:
    """For a semi-stable point, past which solutions move along the null vector with the sign `motion`.

    None unless every non-negative state nearby is on one side of the point, and stays non-negative.
    """
    absent = [variable for variable in system.variables if not at[variable]]
    sides = {variable: side for variable, side in zip(system.variables, reduction.sides, strict=True) if side}
    if not set(sides) <= set(absent) or len(set(sides.values())) != 1:
        return None
    if not all(_cannot_turn_negative(system, at, variable) for variable in absent):
        return None
    return "unstable" if motion in sides.values() else "stable"


def _cannot_turn_negative(system: Algebra, at: Point, variable: Expr) -> bool:
    """Whether its rate is not negative at the non-negative states near `at` in which it is zero."""
    rate = system.rates[system.variables.index(variable)].subs(variable, 0)
    amounts = {other: sp.Dummy(nonnegative=True) for other in system.variables}

    def sign_nearby(factor: Expr) -> Expr:
        value = precise.maybe(factor, at)
        return sp.Integer(precise.sign(value)) if value else factor.xreplace(amounts)

    def is_not_negative(term: Expr) -> bool:
        return bool(sp.Mul(*map(sign_nearby, sp.Mul.make_args(factorised(term)))).is_nonnegative)

    return is_not_negative(rate) or all(map(is_not_negative, sp.Add.make_args(rate)))
