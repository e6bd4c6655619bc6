"""A system's particular solution, by undetermined coefficients or by variation of parameters."""

import re
from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.integrals import integral_holds
from report_builder.evidence.textbook.systems.reading import Reading, parts, rank
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.systems.findings import Trial, Variation

_LETTER = re.compile(r"[a-z]\d*")


def trials_hold(read: Reading, forced: Expr) -> Iterator[bool]:
    trials = read.working.trials
    coefficients = [coefficient for trial in trials for coefficient in trial.coefficients]
    letters = [coefficient.letter for coefficient in coefficients]
    yield all(map(_LETTER.fullmatch, letters)) and len(set(letters)) == len(letters)
    nothing = sp.zeros(read.size, 1)
    given = sum((read.value(each.shape) * read.vector(each.given) for each in coefficients), nothing)
    found = sum((read.value(each.shape) * read.vector(each.value) for each in coefficients), nothing)
    yield read.same(given, read.forcing) and read.same(found, forced)
    for trial in trials:
        yield from _comparisons_hold(read, trial)
        yield from _elimination_holds(read, trial)
        yield _resonance_holds(read, trial)


def _comparisons_hold(read: Reading, trial: Trial) -> Iterator[bool]:
    # The letters are vectors, and so are not the model's own names.
    letters = {each.letter: sp.Dummy(real=True) for each in trial.coefficients}
    unknowns = sp.Matrix(list(letters.values()))
    shapes = read.vector([each.shape for each in trial.coefficients])
    lefts = sp.Matrix([to_sympy(each.left, letters) for each in trial.coefficients])
    yield read.same((shapes.T * unknowns).diff(read.t, read.working.order), shapes.T * lefts)
    values = read.rows([each.value for each in trial.coefficients])
    given = read.rows([each.given for each in trial.coefficients])
    yield read.same(lefts.jacobian(unknowns) * values, values * read.matrix.T + given)


def _elimination_holds(read: Reading, trial: Trial) -> Iterator[bool]:
    """The comparisons in components, an echelon form of them, and the components that it leaves free."""
    for each in trial.coefficients:
        yield each.components == [f"{each.letter}{place + 1}" for place in range(read.size)]
    names = [name for each in trial.coefficients for name in each.components]
    symbols = {name: sp.Dummy(real=True) for name in names}
    vectors = {each.letter: [symbols[name] for name in each.components] for each in trial.coefficients}

    def augmented(residuals: list[Expr]) -> Expr:
        matrix, right = sp.linear_eq_to_matrix(residuals, list(symbols.values()))
        return matrix.row_join(right).applyfunc(lambda entry: entry if maybe(entry, {}) else sp.S.Zero)

    def printed(equations: list[Equality]) -> Expr:
        return augmented([to_sympy(each.left, symbols) - to_sympy(each.right, {}) for each in equations])

    residuals = []
    for each in trial.coefficients:
        right = read.matrix * sp.Matrix(vectors[each.letter]) + read.vector(each.given)
        for place in range(read.size):
            left = to_sympy(each.left, {letter: vector[place] for letter, vector in vectors.items()})
            residuals.append(left - right[place])
    equations = sp.Matrix([row for row in augmented(residuals).tolist() if any(entry != 0 for entry in row)])
    yield read.same(printed(trial.equations), equations)
    firsts = _first_columns(equations)
    yield bool(trial.eliminated) == (len(set(firsts)) < len(firsts))
    if trial.eliminated:
        steps = printed(trial.eliminated)
        firsts = _first_columns(steps)
        yield firsts == sorted(set(firsts)) and all(steps[row, column] > 0 for row, column in enumerate(firsts))
        yield steps.rows == rank(equations) == rank(equations.col_join(steps))
    yield trial.free == [name for column, name in enumerate(names) if column not in firsts]
    values = dict(zip(names, (entry for each in trial.coefficients for entry in each.value), strict=True))
    yield all(values[name].is_zero for name in trial.free)


def _first_columns(matrix: Expr) -> list[int]:
    return [min(column for column, entry in enumerate(row) if entry != 0) for row in matrix.tolist()]


def _resonance_holds(read: Reading, trial: Trial) -> bool:
    """An eigenvalue is in resonance if the last shape, which has no power of t, is among its solutions' own."""
    shape = read.value(trial.coefficients[-1].shape)

    def resonates(value: Expr) -> bool:
        real, imaginary = parts(value)

        def shifted(function: Expr) -> Expr:
            return function.diff(read.t, read.working.order) - real * function

        return read.same(shifted(shifted(shape)) + imaginary**2 * shape, 0)

    resonant = [space.value for space in read.working.spaces if resonates(read.value(space.value))]
    return resonant == ([trial.resonance] if trial.resonance else [])


def variation_holds(read: Reading, variation: Variation, solutions: list[Expr], forced: Expr) -> Iterator[bool]:
    fundamental, inverse = read.rows(variation.fundamental), read.rows(variation.inverse)
    rates, weights = read.vector(variation.rates), read.vector(variation.weights)
    yield read.working.order == 1 and not read.is_zero(read.forcing)
    yield read.same(fundamental, sp.Matrix.hstack(*solutions))
    yield read.same(inverse * fundamental, sp.eye(read.size))
    yield read.same(rates, inverse * read.forcing)
    integrals = iter(variation.integrals)
    yield len(variation.integrals) == sum(rate != 0 for rate in rates)
    for rate, weight in zip(rates, weights, strict=True):
        if rate == 0:
            yield weight == 0
            continue
        integral = next(integrals)
        yield integral.variable == read.t.name and integral_holds(read.sheet, integral)
        yield read.same(read.value(integral.integrand), rate) and read.same(read.value(integral.value), weight)
    yield read.same(forced, fundamental * weights)
