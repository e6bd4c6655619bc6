"""A particular solution of a system by undetermined coefficients."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from string import ascii_lowercase
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.linear.forcing import Shape, derivative_of, terms_of
from report_builder.mathematics.textbook.systems.arithmetic import echelon, solved, tidied
from report_builder.mathematics.textbook.systems.findings import Coefficient, Trial
from report_builder.mathematics.textbook.systems.form import MatrixForm
from report_builder.mathematics.textbook.systems.homogeneous import Homogeneous
from report_builder.mathematics.textbook.systems.spectrum import Space
from report_builder.mathematics.textbook.systems.writing import Writer

# Without e and f, which stand for other things.
_LETTERS = "abcdgh"


class _Exponent(NamedTuple):
    growth: Expr
    frequency: Expr


_Given = dict[Shape, Expr]


def has_trial_form(form: MatrixForm) -> bool:
    return _by_exponent(form) is not None


def _by_exponent(form: MatrixForm) -> dict[_Exponent, _Given] | None:
    """The vector that multiplies each shape in the forcing."""
    groups: dict[_Exponent, _Given] = defaultdict(lambda: defaultdict(lambda: sp.zeros(form.matrix.rows, 1)))
    for row, entry in enumerate(form.forcing):
        terms = terms_of(entry, form.time) if entry != 0 else {}
        if terms is None:
            return None
        for shape, size in terms.items():
            groups[_Exponent(shape.rate, shape.frequency)][shape][row] += size
    return dict(sorted(groups.items(), key=lambda group: (-float(group[0].growth), float(group[0].frequency))))


def by_trials(homogeneous: Homogeneous, writer: Writer) -> tuple[list[tuple[Expr, Expr]], list[Trial]]:
    """The solution, as scalars and the vectors that they multiply, and its working."""
    form = homogeneous.form
    groups = _by_exponent(form) or {}
    resonances = {exponent: _resonant_space(homogeneous, exponent) for exponent in groups}
    shapes = {each: _trial_shapes(form, each, given, resonances[each]) for each, given in groups.items()}
    letters = _letters(sum(map(len, shapes.values())), writer.stems)
    terms, trials = [], []
    for exponent, given in groups.items():
        own = shapes[exponent]
        rates = _rates(form, own)
        equations = _equations(form, rates, [given[shape] for shape in own])
        values = _values(equations, form.matrix.rows)
        names = sp.Matrix(list(islice(letters, len(own))))
        coefficients = [
            Coefficient(
                shape=writer.entry(shape.at(form.time)),
                letter=letter.name,
                components=[f"{letter.name}{place}" for place in range(1, form.matrix.rows + 1)],
                left=writer.combination(rates[row, :], list(names)),
                given=writer.vector(given[shape]),
                value=writer.vector(value),
            )
            for row, (shape, letter, value) in enumerate(zip(own, names, values, strict=True))
        ]
        space = resonances[exponent]
        trials.append(_trial(writer, coefficients, equations, space))
        terms += [(shape.at(form.time), value) for shape, value in zip(own, values, strict=True)]
    return [(factor, vector) for factor, vector in terms if any(entry != 0 for entry in vector)], trials


def _trial(writer: Writer, coefficients: list[Coefficient], equations: Expr, resonant: Space | None) -> Trial:
    components = [sp.Symbol(name, real=True) for each in coefficients for name in each.components]

    def written(row: Expr) -> Equality:
        return Equality(left=writer.combination(row[:-1], components), right=writer.entry(row[-1]))

    rows = [row for row in equations.tolist() if any(entry != 0 for entry in row)]
    firsts = {next(place for place, entry in enumerate(row) if entry != 0) for row in rows}
    steps = echelon(equations)
    return Trial(
        coefficients=coefficients,
        resonance=writer.entry(resonant.value) if resonant else None,
        equations=list(map(written, rows)),
        eliminated=[] if len(firsts) == len(rows) else list(map(written, steps.values())),
        free=[component.name for place, component in enumerate(components) if place not in steps],
    )


def _letters(count: int, taken: set[str]) -> Iterator[Expr]:
    names = [letter for letter in _LETTERS if letter not in taken]
    if count > len(names):
        stem = next(letter for letter in ascii_lowercase if letter not in taken)
        names = [f"{stem}{index}" for index in range(1, count + 1)]
    return (sp.Symbol(name, real=True) for name in names)


def _resonant_space(homogeneous: Homogeneous, exponent: _Exponent) -> Space | None:
    value = (exponent.growth + sp.I * exponent.frequency) ** homogeneous.form.order
    return next((space for space in homogeneous.spaces if tidied(space.value - value) == 0), None)


def _trial_shapes(form: MatrixForm, exponent: _Exponent, given: _Given, resonant: Space | None) -> list[Shape]:
    degree = max(shape.power for shape in given)
    if resonant:
        degree += form.order if form.order == 2 and resonant.value == 0 else resonant.longest_chain
    waves = (False, True) if exponent.frequency != 0 else (False,)
    shapes = [Shape(*exponent, power, is_sine) for power in range(degree, -1, -1) for is_sine in waves]
    if form.order == 2 and exponent.growth == 0:
        # With no first derivatives, an even forcing has an even response.
        parities = {_is_odd(shape) for shape in given}
        return [shape for shape in shapes if _is_odd(shape) in parities]
    return shapes


def _is_odd(shape: Shape) -> bool:
    return bool((shape.power + shape.is_sine) % 2)


def _rates(form: MatrixForm, shapes: list[Shape]) -> Expr:
    """A column for each shape: its derivative of the system's order, in terms of them all."""
    columns = []
    for shape in shapes:
        terms = {shape: sp.S.One}
        for _ in range(form.order):
            terms = derivative_of(terms)
        columns.append([terms.get(other, sp.S.Zero) for other in shapes])
    return sp.Matrix(columns).T


def _equations(form: MatrixForm, rates: Expr, given: list[Expr]) -> Expr:
    """The augmented matrix for the components of all the vectors, one vector after another."""
    size = form.matrix.rows
    blocks = [[rate * sp.eye(size) for rate in row] for row in rates.tolist()]
    matrix = sp.Matrix.vstack(*(sp.Matrix.hstack(*row) for row in blocks)) - sp.diag(*[form.matrix] * rates.rows)
    return matrix.row_join(sp.Matrix.vstack(*given)).applyfunc(tidied)


def _values(equations: Expr, size: int) -> list[Expr]:
    values = solved(equations[:, :-1], equations[:, -1])
    return [values[first : first + size, :] for first in range(0, values.rows, size)]
