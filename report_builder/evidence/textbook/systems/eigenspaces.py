"""Eigenvalues, eigenvectors and chains, and the solutions that are made of them."""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from report_builder.evidence.textbook.polynomial import parts_of, roots_hold
from report_builder.evidence.textbook.systems.reading import Reading, parts, rank
from report_builder.mathematics.precise import maybe, sign
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.systems.findings import Eigenspace

_MOTIONS = {-1: "oscillation", 0: "drift", 1: "growth"}


def eigenvalues_hold(read: Reading) -> Iterator[bool]:
    working, sheet = read.working, read.sheet
    letter = sheet.symbol(working.roots.variable)
    yield working.roots.variable not in sheet.model.symbols
    yield read.same(read.rows(working.shifted), read.matrix - letter * sp.eye(read.size))
    determinant = read.value(working.determinant)
    # A polynomial of degree n is known from n + 1 of its values.
    yield sp.degree(determinant, letter) == read.size
    for place in range(read.size + 1):
        there = _determinant((read.matrix - place * sp.eye(read.size)).tolist())
        yield read.same(determinant.xreplace({letter: sp.Integer(place)}), there)
    polynomial = read.value(working.roots.polynomial)
    leading, own = (sp.Poly(each, letter).LC() for each in (polynomial, determinant))
    yield roots_hold(sheet, working.roots, determinant * leading / own)

    roots = working.roots.roots[:: 1 if working.order == 1 else -1]
    yield len(roots) == len(working.spaces)
    for root, space in zip(roots, working.spaces, strict=False):
        real, imaginary = parts_of(sheet, root)
        yield read.same(read.value(space.value), real + sp.I * imaginary)
        yield space.multiplicity == root.multiplicity


def _determinant(rows: list[list[Expr]]) -> Expr:
    """By cofactors, with nothing simplified."""
    if not rows:
        return sp.S.One
    first, *others = rows
    terms = []
    for column, entry in enumerate(first):
        if entry != 0:
            minor = [row[:column] + row[column + 1 :] for row in others]
            terms.append((-1) ** column * entry * _determinant(minor))
    return sp.Add(*terms)


def eigenvectors_hold(read: Reading, space: Eigenspace) -> Iterator[bool]:
    shifted = read.rows(space.shifted)
    yield read.same(shifted, read.matrix - read.value(space.value) * sp.eye(read.size))
    chains = [list(map(read.vector, chain)) for chain in space.chains]
    for chain in chains:
        yield read.is_zero(shifted * chain[0])
        yield all(read.same(shifted * later, earlier) for earlier, later in pairwise(chain))
    # Independent chains that fill the multiplicity leave room for no other eigenvector.
    eigenvectors = sp.Matrix.hstack(*(chain[0] for chain in chains))
    yield rank(eigenvectors) == len(chains)

    components = list(map(read.sheet.symbol, read.working.components))
    yield len(space.relations) == read.size - len(chains)
    if space.relations:
        relations = read.vector(space.relations)
        weights = relations.jacobian(components)
        yield read.same(relations, weights * sp.Matrix(components))
        yield read.is_zero(weights * eigenvectors) and rank(weights) == len(space.relations)


def solutions_of(read: Reading, space: Eigenspace) -> list[Expr]:
    """The real solutions of the homogeneous system that belong to it."""
    growth, frequency = parts(read.value(space.value))
    if space.motion:
        motions = _motions(space.motion.kind, read.value(space.motion.rate) * read.t, read.t)
        return [motion * read.vector(vector) for (vector,) in space.chains for motion in motions]
    wave = sp.cos(frequency * read.t) + sp.I * sp.sin(frequency * read.t)
    solutions = []
    for chain in space.chains:
        polynomial = sp.zeros(read.size, 1)
        for vector in chain:
            polynomial = polynomial.applyfunc(lambda entry: _integral(entry, read.t)) + read.vector(vector)
            split = [parts(wave * entry) for entry in polynomial]
            for side in (0, 1) if frequency != 0 else (0,):
                solutions.append(sp.exp(growth * read.t) * sp.Matrix([pair[side] for pair in split]))
    return [solution.xreplace({read.t: read.clock}) for solution in solutions]


def _integral(polynomial: Expr, time: Expr) -> Expr:
    powers = (term.as_coeff_exponent(time) for term in sp.Add.make_args(sp.expand_mul(polynomial)))
    return sp.Add(*(size * time ** (power + 1) / (power + 1) for size, power in powers))


def _motions(kind: str, phase: Expr, time: Expr) -> tuple[Expr, Expr]:
    if kind == "drift":
        return sp.S.One, time
    return (sp.cos(phase), sp.sin(phase)) if kind == "oscillation" else (sp.exp(phase), sp.exp(-phase))


def solutions_hold(read: Reading, space: Eigenspace, solutions: list[Expr]) -> Iterator[bool]:
    growth, frequency = parts(read.value(space.value))
    yield (space.exponential is None) == (frequency == 0)
    if space.exponential:
        wave = sp.cos(frequency * read.clock) + sp.I * sp.sin(frequency * read.clock)
        yield read.same(read.value(space.exponential), sp.exp(growth * read.clock) * wave)
    shown = solutions if space.exponential or space.is_defective else []
    yield len(space.solutions) == len(shown)
    yield all(map(read.same, map(read.term, space.solutions), shown))
    yield (space.motion is None) == (read.working.order == 1)
    if space.motion:
        side = sign(maybe(growth, {}))
        yield space.motion.kind == _MOTIONS[side]
        yield read.same(read.value(space.motion.rate), sp.sqrt(side * growth))
