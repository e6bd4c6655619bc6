"""Every real zero of a rational system, with proof.

The equations are split by factoring until each part is a linear space, a curve, or a Groebner basis that gives
all coordinates in terms of the roots of one polynomial. Those are isolated in exact arithmetic.
"""

from collections.abc import Iterator
from itertools import pairwise, product

import sympy as sp
from scipy.optimize import linprog
from sympy.polys.matrices import DomainMatrix

from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.functions import Expr, Switch

_MOST_SWITCHES = 4


def polynomial_zeros(equations: list[Expr], unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros | None:
    """Candidates that include every zero, or None if the system is not algebraic."""
    found = Zeros(complete=True)
    pieces = list(_pieces(equations))
    for piece in pieces:
        system = _as_polynomials(piece, unknowns)
        if system is None:
            return None
        polynomials, generators = system
        for basis in _components(polynomials, generators, set()):
            if len(basis) >= len(generators) and _is_finite(basis):
                found.points += _finite_zeros(basis, generators)
            elif len(pieces) > 1 or len(generators) > len(unknowns):
                return None
            elif not any(_contains(basis, generators, divisor) for divisor in divisors):
                _add_family(found, basis, generators, box)
    for zero in found.points:
        zero.at = {key: zero.at[key] for key in unknowns}
    return found


def _pieces(equations: list[Expr]) -> Iterator[list[Expr]]:
    """The system with each piecewise term replaced by each of its formulas."""
    switches = sorted(sp.Tuple(*equations).atoms(Switch), key=lambda s: (-len(s.atoms(Switch)), str(s)))
    if not switches or len(switches) > _MOST_SWITCHES:
        yield equations
        return
    for formula in dict.fromkeys(switches[0].args[1:]):
        yield from _pieces([equation.xreplace({switches[0]: formula}) for equation in equations])


def _as_polynomials(equations: list[Expr], unknowns: list[Expr]) -> tuple[list[Expr], list[Expr]] | None:
    """Numerators over the rationals. Each root becomes a further unknown; pi and the like get 90 digits."""
    equations, generators = list(equations), list(reversed(unknowns))
    for _ in range(6):
        roots = [p for p in sp.Tuple(*equations).atoms(sp.Pow) if p.exp.is_Rational and 1 < p.exp.q <= 6]
        if not roots:
            break
        root, extra = min(roots, key=sp.default_sort_key), sp.Dummy(real=True)
        alike = {p: extra**p.exp.p for p in roots if (p.base, p.exp.q) == (root.base, root.exp.q)}
        equations = [equation.xreplace(alike) for equation in equations] + [extra**root.exp.q - root.base]
        generators.insert(0, extra)
    parts = sp.Tuple(*equations).atoms(sp.Function, sp.NumberSymbol, sp.Pow)
    constants = {p: sp.Rational(str(p.evalf(90))) for p in parts if p.is_number and p.is_real and not p.is_Rational}
    equations = [equation.xreplace(constants) for equation in equations]
    if not all(equation.is_rational_function(*generators) and not equation.has(sp.Function) for equation in equations):
        return None
    return [sp.Poly(sp.numer(sp.together(equation)), *generators, domain="QQ") for equation in equations], generators


def _components(system: list[Expr], generators: list[Expr], seen: set[frozenset[Expr]]) -> Iterator[list[Expr]]:
    """Lexicographic bases, none with a reducible element, whose zeros together are those of `system`."""
    system = [polynomial for polynomial in system if not polynomial.is_zero]
    options = [[p] if p.total_degree() == 1 else [f for f, _ in p.factor_list()[1]] for p in system]
    for choice in product(*options):
        basis = _basis(list(choice), generators)
        if frozenset(basis) in seen or any(element.is_ground for element in basis):
            continue
        seen.add(frozenset(basis))
        if all(p.total_degree() == 1 or [power for _, power in p.factor_list()[1]] == [1] for p in basis):
            yield basis
        else:
            yield from _components(basis, generators, seen)


def _basis(system: list[Expr], generators: list[Expr]) -> list[Expr]:
    if len(system) <= 1:
        return [polynomial.monic() for polynomial in system]
    if all(polynomial.total_degree() == 1 for polynomial in system):
        size = len(generators)
        monomials = [tuple(int(row == column) for column in range(size)) for row in range(size + 1)]
        rows = [[p.as_dict(native=True).get(monomial, sp.QQ.zero) for monomial in monomials] for p in system]
        reduced = DomainMatrix(rows, (len(rows), size + 1), sp.QQ).rref()[0].to_list()
        terms = (dict(zip(monomials, row, strict=True)) for row in reduced if any(row))
        return [sp.Poly.from_dict(entry, *generators, domain="QQ") for entry in terms]
    graded = sp.groebner(system, *generators, order="grevlex", domain="QQ")
    if graded.exprs == [1]:
        return list(graded.polys)
    if graded.is_zero_dimensional:
        return list(graded.fglm("lex").polys)
    return list(sp.groebner(graded.polys, *generators, order="lex", domain="QQ").polys)


def _is_finite(basis: list[Expr]) -> bool:
    leading = [element.monoms()[0] for element in basis]
    return all(any(0 < monomial[index] == sum(monomial) for monomial in leading) for index in range(len(leading[0])))


def _contains(basis: list[Expr], generators: list[Expr], expr: Expr) -> bool:
    numerator = sp.numer(sp.together(expr))
    return bool(basis) and sp.reduced(numerator, basis, *generators, order="lex")[1] == 0


def _is_triangular(basis: list[Expr]) -> bool:
    return len(basis) == len(basis[0].gens) and all(sum(element.monoms()[0]) == 1 for element in basis[:-1])


def _finite_zeros(basis: list[Expr], generators: list[Expr]) -> list[Zero]:
    if not _is_triangular(basis):
        basis, generators = _separated(basis, generators)
    last = generators[-1]
    tails = [sp.Poly(g - element.monic().as_expr(), last) for g, element in zip(generators[:-1], basis, strict=False)]
    zeros = []
    for factor, _ in sp.Poly(basis[-1].as_expr(), last).factor_list()[1]:
        coordinates = [tail.rem(factor) for tail in (*tails, sp.Poly(last, last))]
        radicals = sorted(sp.roots(factor, filter="R")) if factor.degree() <= 2 else []
        # The tails have long coefficients that cancel, so they are evaluated with digits to spare.
        spare = max(len(str(abs(c.p))) for tail in coordinates for c in tail.all_coeffs())
        with mp.extradps(2 * spare + 20):
            for index, root in enumerate(real_roots(factor)):
                at = {g: mp.polyval(_coefficients(c), root) for g, c in zip(generators, coordinates, strict=True)}
                known = {
                    g: sp.expand(c.as_expr().subs(last, radicals[index]) if radicals else c.as_expr())
                    for g, c in zip(generators, coordinates, strict=True)
                    if radicals or c.is_ground
                }
                zeros.append(Zero(at, known))
    return zeros


def _separated(basis: list[Expr], generators: list[Expr]) -> tuple[list[Expr], list[Expr]]:
    """A triangular basis, reached by removing multiplicity and adding a coordinate that tells the zeros apart."""
    system = [element.as_expr() for element in basis]
    for generator in generators:
        order = [*(other for other in generators if other != generator), generator]
        eliminant = _basis([sp.Poly(e, *order, domain="QQ") for e in system], order)[-1]
        system.append(eliminant.sqf_part().as_expr())
    extended = [*generators, sp.Dummy(real=True)]
    for weight in range(2, 40):
        mixture = extended[-1] - sum(weight**power * generator for power, generator in enumerate(generators))
        candidate = _basis([sp.Poly(e, *extended, domain="QQ") for e in (*system, mixture)], extended)
        if _is_triangular(candidate):
            return candidate, extended
    raise NotImplementedError


def _coefficients(polynomial: Expr) -> list[Real]:
    return [mp.mpf(c.p) / c.q for c in polynomial.all_coeffs()]


def real_roots(irreducible: Expr) -> list[Real]:
    coefficients = _coefficients(irreducible)
    if irreducible.degree() == 1:
        return [-coefficients[1] / coefficients[0]]
    slopes = _coefficients(irreducible.diff())
    return [
        precise.refine(lambda x: mp.polyval(coefficients, x), lambda x: mp.polyval(slopes, x), *ends)
        for ends in (
            [precise.value(end, {}) for end in interval] for interval in irreducible.intervals(sqf=True, fast=True)
        )
    ]


def _add_family(found: Zeros, basis: list[Expr], generators: list[Expr], box: Box) -> None:
    equations = [element.as_expr() for element in basis]
    if all(element.total_degree() == 1 for element in basis):
        rows = [[float(element.coeff_monomial(g)) for g in generators] for element in basis]
        targets = [-float(element.coeff_monomial(1)) for element in basis]
        bounds = [box.get(generator, (None, None)) for generator in generators]
        if not basis or linprog([0] * len(generators), A_eq=rows, b_eq=targets, bounds=bounds).status != 2:
            found.families.append(Family(equations, len(generators) - len(basis)))
    elif len(basis) == 1 and len(generators) == 2:
        if _has_arc(basis[0], generators, box) or _has_arc(basis[0], generators[::-1], box):
            found.families.append(Family(equations))
        found.points += _singular_points(basis[0], generators)
    elif all(sum(element.monoms()[0]) == 1 for element in basis):
        found.families.append(Family(equations, len(generators) - len(basis)))
        found.complete &= not box
    else:
        raise NotImplementedError


def _singular_points(curve: Expr, generators: list[Expr]) -> list[Zero]:
    """A real curve can only have an isolated point where its gradient vanishes."""
    system = [curve, *(curve.diff(generator) for generator in generators)]
    return [zero for basis in _components(system, generators, set()) for zero in _finite_zeros(basis, generators)]


def _has_arc(curve: Expr, generators: list[Expr], box: Box) -> bool:
    """Whether the curve crosses the box. Between critical values of x, its number of crossings is constant."""
    y, x = generators
    expr = curve.as_expr()
    if not expr.has(y):
        return False
    y_bounds = [sp.Rational(bound) for bound in box.get(y, ())]
    critical = [sp.resultant(expr, expr.diff(y), y), *(expr.subs(y, bound) for bound in y_bounds)]
    cuts = {float(r) for c in critical if c.has(x) for f, _ in sp.Poly(c, x).factor_list()[1] for r in real_roots(f)}
    low, high = box.get(x, (2 * min([*cuts, 0]) - 1, 2 * max([*cuts, 0]) + 1))
    edges = [low, *sorted(cut for cut in cuts if low < cut < high), high]
    return any(sp.Poly(expr.subs(x, sp.Rational((a + b) / 2)), y).count_roots(*y_bounds) for a, b in pairwise(edges))
