"""A particular solution of a system by undetermined coefficients."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.mathematics.textbook.systems.arithmetic import solved, tidied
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


class _Shape(NamedTuple):
    """t^power times the exponential, and times the sine or else the cosine."""

    power: int
    is_sine: bool

    @property
    def is_odd(self) -> bool:
        return bool((self.power + self.is_sine) % 2)

    def at(self, exponent: _Exponent, time: Expr) -> Expr:
        wave = sp.sin if self.is_sine else sp.cos
        return time**self.power * sp.exp(exponent.growth * time) * wave(exponent.frequency * time)


_Given = dict[_Shape, Expr]


def has_trial_form(form: MatrixForm) -> bool:
    return _by_exponent(form) is not None


def _by_exponent(form: MatrixForm) -> dict[_Exponent, _Given] | None:
    """The vector that multiplies each shape in the forcing."""
    groups: dict[_Exponent, _Given] = defaultdict(lambda: defaultdict(lambda: sp.zeros(form.matrix.rows, 1)))
    for row, entry in enumerate(form.forcing):
        terms = wave_terms(entry, form.time)
        if terms is None:
            return None
        for growth, frequency, power, is_sine, size in terms:
            groups[_Exponent(growth, frequency)][_Shape(power, is_sine)][row] += size
    return dict(sorted(groups.items(), key=lambda group: (-float(group[0].growth), float(group[0].frequency))))


def wave_terms(entry: Expr, time: Expr) -> list[tuple[Expr, Expr, int, bool, Expr]] | None:
    found = []
    for term in sp.Add.make_args(sp.expand(entry.rewrite([sp.sin, sp.cos, sp.sinh, sp.cosh], sp.exp))):
        size, rest = term.as_independent(time, as_Add=False)
        if size == 0:
            continue
        power, exponent = 0, sp.S.Zero
        for factor in sp.Mul.make_args(rest):
            base, index = factor.as_base_exp()
            if base == time and index.is_Integer and index > 0:
                power += int(index)
            elif base.is_number and base.is_positive and (index / time).is_number:
                exponent += sp.log(base) * index / time
            elif factor != 1:
                return None
        growth, frequency = exponent.as_real_imag()
        real, imaginary = size.as_real_imag()
        side = sign_of(frequency)
        found.append((growth, side * frequency, power, False, real))
        found.append((growth, side * frequency, power, True, -side * imaginary))
    return [term for term in found if term[-1] != 0]


def by_trials(homogeneous: Homogeneous, writer: Writer) -> tuple[list[tuple[Expr, Expr]], list[Trial]]:
    """The solution, as scalars and the vectors that they multiply, and its working."""
    form = homogeneous.form
    groups = _by_exponent(form) or {}
    resonances = {exponent: _resonant_space(homogeneous, exponent) for exponent in groups}
    shapes = {each: _trial_shapes(form, each, given, resonances[each]) for each, given in groups.items()}
    letters = _letters(sum(map(len, shapes.values())))
    terms, trials = [], []
    for exponent, given in groups.items():
        own = shapes[exponent]
        rates = _rates(form, exponent, own)
        values = _values(form, rates, [given[shape] for shape in own])
        names = sp.Matrix(list(islice(letters, len(own))))
        coefficients = [
            Coefficient(
                shape=writer.entry(shape.at(exponent, form.time)),
                letter=letter.name,
                left=writer.combination(rates[row, :], list(names)),
                given=writer.vector(given[shape]),
                value=writer.vector(value),
            )
            for row, (shape, letter, value) in enumerate(zip(own, names, values, strict=True))
        ]
        space = resonances[exponent]
        trials.append(Trial(coefficients=coefficients, resonance=writer.entry(space.value) if space else None))
        terms += [(shape.at(exponent, form.time), value) for shape, value in zip(own, values, strict=True)]
    return [(factor, vector) for factor, vector in terms if any(entry != 0 for entry in vector)], trials


def _letters(count: int) -> Iterator[Expr]:
    names = _LETTERS if count <= len(_LETTERS) else [f"a{index}" for index in range(1, count + 1)]
    return (sp.Symbol(name, real=True) for name in names)


def _resonant_space(homogeneous: Homogeneous, exponent: _Exponent) -> Space | None:
    value = (exponent.growth + sp.I * exponent.frequency) ** homogeneous.form.order
    return next((space for space in homogeneous.spaces if tidied(space.value - value) == 0), None)


def _trial_shapes(form: MatrixForm, exponent: _Exponent, given: _Given, resonant: Space | None) -> list[_Shape]:
    degree = max(shape.power for shape in given)
    if resonant:
        degree += form.order if form.order == 2 and resonant.value == 0 else resonant.longest_chain
    waves = (False, True) if exponent.frequency != 0 else (False,)
    shapes = [_Shape(power, is_sine) for power in range(degree, -1, -1) for is_sine in waves]
    if form.order == 2 and exponent.growth == 0:
        # With no first derivatives, an even forcing has an even response.
        parities = {shape.is_odd for shape in given}
        return [shape for shape in shapes if shape.is_odd in parities]
    return shapes


def _rates(form: MatrixForm, exponent: _Exponent, shapes: list[_Shape]) -> Expr:
    """A column for each shape: its derivative of the system's order, in terms of them all."""
    rates = sp.zeros(len(shapes))
    for column, shape in enumerate(shapes):
        terms = [(shape, sp.S.One)]
        for _ in range(form.order):
            terms = [(other, size * weight) for each, size in terms for other, weight in _slope(each, exponent)]
        for other, size in terms:
            if size != 0:
                rates[shapes.index(other), column] += size
    return rates.applyfunc(tidied)


def _slope(shape: _Shape, exponent: _Exponent) -> list[tuple[_Shape, Expr]]:
    turn = exponent.frequency if shape.is_sine else -exponent.frequency
    return [
        (shape, exponent.growth),
        (shape._replace(power=shape.power - 1), sp.Integer(shape.power)),
        (shape._replace(is_sine=not shape.is_sine), turn),
    ]


def _values(form: MatrixForm, rates: Expr, given: list[Expr]) -> list[Expr]:
    size = form.matrix.rows
    blocks = [[rate * sp.eye(size) for rate in row] for row in rates.tolist()]
    matrix = sp.Matrix.vstack(*(sp.Matrix.hstack(*row) for row in blocks)) - sp.diag(*[form.matrix] * rates.rows)
    values = solved(matrix, sp.Matrix.vstack(*given))
    return [values[index * size : (index + 1) * size, :] for index in range(rates.rows)]
