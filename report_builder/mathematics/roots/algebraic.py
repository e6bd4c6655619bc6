"""Every real zero of a rational system, with proof.

The equations are split by factoring until each part is a linear space, a curve, or a Groebner basis that gives
all coordinates in terms of the roots of one polynomial. Those are isolated in exact arithmetic.
"""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.roots import groebner
from report_builder.mathematics.roots.constants import Constants, are_independent, held
from report_builder.mathematics.roots.families import family_zeros
from report_builder.mathematics.roots.groebner import Polynomial
from report_builder.mathematics.roots.isolation import finite_zeros
from report_builder.mathematics.roots.zero_sets import Box, Zeros
from report_builder.mathematics.symbolic.functions import Expr, Switch

# Each piecewise term multiplies the number of systems by up to three.
_MOST_SWITCHES = 4
# Each root adds an unknown, and its index to the degree; beyond these a basis takes too long.
_MOST_ROOTS = 6
_HIGHEST_ROOT_INDEX = 6


def polynomial_zeros(equations: list[Expr], unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros | None:
    """Candidates that include every zero, or None if the system is not algebraic."""
    found = Zeros(complete=True)
    pieces = list(_pieces(equations))
    for piece in pieces:
        system = _as_polynomials(piece, unknowns)
        if system is None:
            return None
        polynomials, generators, constants = system
        # Pieces and roots bring false zeros. A false point is caught by substitution, but a family cannot be.
        may_be_false = len(pieces) > 1 or len(generators) > len(unknowns)

        for basis in groebner.components(polynomials, generators):
            if groebner.has_finitely_many_zeros(basis, generators):
                found.points += finite_zeros(basis, generators, constants)
                continue
            if may_be_false:
                return None
            family = [sp.Poly(element.as_expr().xreplace(constants), *generators) for element in basis]
            if not any(groebner.vanishes_on(divisor, family, generators) for divisor in divisors):
                part = family_zeros(family, generators, box)
                found.points += part.points
                found.families += part.families
                found.complete &= part.complete

    for zero in found.points:
        zero.at = {unknown: zero.at[unknown] for unknown in unknowns}
    return found


def _pieces(equations: list[Expr]) -> Iterator[list[Expr]]:
    """The system with each piecewise term replaced by each of its formulas."""
    switches = sp.Tuple(*equations).atoms(Switch)
    if not switches or len(switches) > _MOST_SWITCHES:
        yield equations
        return
    outermost = min(switches, key=lambda switch: (-len(switch.atoms(Switch)), str(switch)))
    for formula in dict.fromkeys(outermost.args[1:]):
        yield from _pieces(_replaced(equations, {outermost: formula}))


def _as_polynomials(
    equations: list[Expr], unknowns: list[Expr]
) -> tuple[list[Polynomial], list[Expr], Constants] | None:
    """The numerators, their generators and their constants, or None if the equations cannot be solved exactly."""
    equations, extras = _without_roots(equations)
    equations, constants = held(equations)
    generators = [*reversed(extras), *reversed(unknowns)]

    for equation in equations:
        if not equation.is_rational_function(*generators) or equation.has(sp.Function):
            return None
    numerators = [_without_powers(sp.numer(sp.together(equation))) for equation in equations]
    polynomials = groebner.polynomials(numerators, generators)
    if not (are_independent(constants) or _has_true_degree(polynomials, constants)):
        return None
    return polynomials, generators, constants


def _has_true_degree(polynomials: list[Polynomial], constants: Constants) -> bool:
    """Whether there is one polynomial in one unknown, whose leading coefficient is not zero in disguise.

    Its roots can then be counted by signs alone, whatever relations hold between the constants.
    """
    if len(polynomials) != 1 or len(polynomials[0].gens) != 1:
        return False
    return bool(precise.maybe(polynomials[0].LC().xreplace(constants), {}))


def _without_powers(product: Expr) -> Expr:
    """With the same zeros, and quick to expand where a factor has a high power."""
    return sp.Mul(*(factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(product)))


def _without_roots(equations: list[Expr]) -> tuple[list[Expr], list[Expr]]:
    """The system in which each root is a further unknown with an equation of its own, and those unknowns."""
    extras = []
    for _ in range(_MOST_ROOTS):
        roots = [power for power in sp.Tuple(*equations).atoms(sp.Pow) if _is_root(power)]
        if not roots:
            break
        first = min(roots, key=sp.default_sort_key)
        base = first.base
        index = first.exp.q
        extra = sp.Dummy(real=True)
        alike = {root: extra**root.exp.p for root in roots if root.base == base and root.exp.q == index}
        equations = [*_replaced(equations, alike), extra**index - base]
        extras.append(extra)
    return equations, extras


def _is_root(power: Expr) -> bool:
    return power.exp.is_Rational and 1 < power.exp.q <= _HIGHEST_ROOT_INDEX


def _replaced(equations: list[Expr], replacements: dict[Expr, Expr]) -> list[Expr]:
    return [equation.xreplace(replacements) for equation in equations]
