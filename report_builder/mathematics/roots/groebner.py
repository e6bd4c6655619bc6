"""Splits a polynomial system into Groebner bases whose zeros are easy to read off."""

from collections.abc import Iterator
from itertools import product

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from report_builder.mathematics.symbolic.functions import Expr

# A `sympy.Poly` whose coefficients are fractions, or rational functions of the symbols that stand for constants.
Polynomial = Expr
Basis = list[Polynomial]

# Only finitely many weights fail to tell the zeros apart, so one of the first few nearly always does.
_SEPARATING_WEIGHTS = range(2, 40)


def polynomials(system: list[Expr], generators: list[Expr]) -> list[Polynomial]:
    """Over one field, which holds every symbol that is not a generator."""
    constants = sorted(sp.Tuple(*system).free_symbols - set(generators), key=sp.default_sort_key)
    field = sp.QQ.frac_field(*constants) if constants else sp.QQ
    return [sp.Poly(expr, *generators, domain=field) for expr in system]


def irreducible_factors(element: Polynomial) -> list[Polynomial]:
    _, factors = element.factor_list()
    return [factor for factor, _ in factors]


def is_linear(element: Polynomial) -> bool:
    return element.total_degree() == 1


def leads_with_generator(element: Polynomial) -> bool:
    """Whether the element gives one generator in terms of later ones."""
    return sum(element.monoms()[0]) == 1


def components(system: list[Polynomial], generators: list[Expr]) -> Iterator[Basis]:
    """Lexicographic bases, none with a reducible element, whose zeros together are those of `system`."""
    return _split(system, generators, seen=set())


def _split(system: list[Polynomial], generators: list[Expr], seen: set[frozenset[Polynomial]]) -> Iterator[Basis]:
    options = [_factors(element) for element in system if not element.is_zero]
    for choice in product(*options):
        basis = _lexicographic_basis(list(choice), generators)
        is_inconsistent = any(element.is_ground for element in basis)
        if is_inconsistent or frozenset(basis) in seen:
            continue
        seen.add(frozenset(basis))
        if all(_is_irreducible(element) for element in basis):
            yield basis
        else:
            yield from _split(basis, generators, seen)


def _factors(element: Polynomial) -> list[Polynomial]:
    # Factoring in many generators is slow, even where there is nothing to find.
    return [element] if is_linear(element) else irreducible_factors(element)


def _is_irreducible(element: Polynomial) -> bool:
    if is_linear(element):
        return True
    _, factors = element.factor_list()
    return [power for _, power in factors] == [1]


def _lexicographic_basis(system: list[Polynomial], generators: list[Expr]) -> Basis:
    if len(system) <= 1:
        return [element.monic() for element in system]
    if all(is_linear(element) for element in system):
        return _row_reduced(system, generators)

    # A graded basis is much quicker to find, and then to convert.
    field = system[0].domain
    graded = sp.groebner(system, *generators, order="grevlex", domain=field)
    if graded.exprs == [1]:
        return list(graded.polys)
    if graded.is_zero_dimensional:
        return list(graded.fglm("lex").polys)
    return list(sp.groebner(graded.polys, *generators, order="lex", domain=field).polys)


def _row_reduced(system: list[Polynomial], generators: list[Expr]) -> Basis:
    """The basis of a linear system, by Gaussian elimination."""
    size = len(generators)
    field = system[0].domain
    # One column for each generator, and a last one for the constant.
    monomials = [_unit_powers(column, size) for column in range(size + 1)]
    rows = []
    for element in system:
        terms = element.as_dict(native=True)
        rows.append([terms.get(monomial, field.zero) for monomial in monomials])

    reduced, _ = DomainMatrix(rows, (len(rows), size + 1), field).rref()
    basis = []
    for row in filter(any, reduced.to_list()):
        terms = dict(zip(monomials, row, strict=True))
        basis.append(sp.Poly.from_dict(terms, *generators, domain=field))
    return basis


def _unit_powers(position: int, size: int) -> tuple[int, ...]:
    return tuple(int(index == position) for index in range(size))


def has_finitely_many_zeros(basis: Basis, generators: list[Expr]) -> bool:
    """That is so when each generator has a power of its own among the leading terms."""
    if len(basis) < len(generators):
        return False
    leading = [element.monoms()[0] for element in basis]

    def has_pure_power(index: int) -> bool:
        return any(0 < powers[index] == sum(powers) for powers in leading)

    return all(has_pure_power(index) for index in range(len(generators)))


def vanishes_on(expr: Expr, basis: Basis, generators: list[Expr]) -> bool:
    """Whether the rational function `expr` is zero wherever the basis is."""
    if not basis:
        return False
    numerator = sp.numer(sp.together(expr))
    _, remainder = sp.reduced(numerator, basis, *generators, order="lex")
    return remainder == 0


def triangular(basis: Basis, generators: list[Expr]) -> tuple[Basis, list[Expr]]:
    """A basis of the same finitely many zeros that gives every generator in terms of the last, and its generators.

    If need be, multiplicity is removed and a last coordinate is added that tells the zeros apart.
    """
    if _is_triangular(basis):
        return basis, generators

    system = _without_multiplicity(basis, generators)
    label = sp.Dummy(real=True)
    extended = [*generators, label]
    for weight in _SEPARATING_WEIGHTS:
        mixture = sum(weight**power * generator for power, generator in enumerate(generators))
        candidate = _basis_of([*system, label - mixture], extended)
        if _is_triangular(candidate):
            return candidate, extended
    raise NotImplementedError


def _is_triangular(basis: Basis) -> bool:
    is_square = len(basis) == len(basis[0].gens)
    return is_square and all(leads_with_generator(element) for element in basis[:-1])


def _without_multiplicity(basis: Basis, generators: list[Expr]) -> list[Expr]:
    """Seidenberg's lemma: add the square-free part of the polynomial that each generator satisfies alone."""
    system = [element.as_expr() for element in basis]
    for generator in generators:
        others = [other for other in generators if other != generator]
        eliminant = _basis_of(system, [*others, generator])[-1]
        system.append(eliminant.sqf_part().as_expr())
    return system


def _basis_of(system: list[Expr], generators: list[Expr]) -> Basis:
    return _lexicographic_basis(polynomials(system, generators), generators)
