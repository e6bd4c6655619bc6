"""A particular solution by undetermined coefficients."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.linear.findings import Group, Match, Slip, Undetermined
from report_builder.mathematics.textbook.linear.forcing import (
    Shape,
    Terms,
    derivative_of,
    needs_identity,
    without_zeros,
)
from report_builder.mathematics.textbook.linear.parts import Response, slip
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.mathematics.textbook.polynomial.findings import Root
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot
from report_builder.model.expressions.tree import Node

# Without I and O, which read as numbers.
_LETTERS = "ABCDEFGHJKLMNPQRS"


class _Guess(NamedTuple):
    """For one group of the forcing. `shift` is the multiplicity of its exponent as a characteristic root."""

    forcing: Terms
    usual: Terms
    shift: int

    @property
    def trial(self) -> Terms:
        return {shape._replace(power=shape.power + self.shift): letter for shape, letter in self.usual.items()}


def by_undetermined_coefficients(page: Page, form: LinearForm, forcing: Terms, roots: Sequence[ExactRoot]) -> Response:
    letters = _letters(page)
    guesses = [_guess(group, letters, roots) for group in _groups(forcing)]
    trial = {shape: letter for guess in guesses for shape, letter in guess.trial.items()}
    left = _substituted(form, trial)
    sides = {shape: (left[shape], forcing.get(shape, sp.S.Zero)) for shape in _in_order(left)}
    values = _solved([first - second for first, second in sides.values()], list(trial.values()))
    rewritten = Equality(left=page.write(form.forcing), right=_written(page, forcing))
    working = Undetermined(
        rewritten=rewritten if needs_identity(form.forcing, page.t) else None,
        groups=[_group(page, guess) for guess in guesses],
        trial=_written(page, trial),
        derivatives=[_written(page, terms) for terms in _derivatives(trial, form.order)[1:]],
        substituted=_written(page, left),
        matches=[
            Match(term=page.write(shape.at(page.t)), equation=page.write.equality(*pair))
            for shape, pair in sides.items()
        ],
        values={letter.name: page.write(value) for letter, value in values.items()},
    )
    formula = _total(page, {shape: values[letter] for shape, letter in trial.items()})
    if unshifted := [_total(page, _substituted(form, guess.usual)) for guess in guesses if guess.shift]:
        return Response(formula, working, [slip(page, "resonance", *unshifted)])
    if all(shape in forcing or values[letter] == 0 for shape, letter in trial.items()):
        return Response(formula, working, [])
    short = {shape: letter for shape, letter in trial.items() if shape in forcing}
    results = [_written(page, short), _written(page, _substituted(form, short))]
    return Response(formula, working, [Slip(kind="short_trial", results=results)])


def _letters(page: Page) -> Iterator[Expr]:
    """The capital of an unknown stands for its transform."""
    unknowns = {unknown.upper() for unknown in page.model.orders}
    plain = (name for name in _LETTERS if name not in unknowns)
    for names in (plain, (f"T{index}" for index in count(1))):
        yield from (sp.Symbol(name, real=True) for name in names if page.model.unused(name) == name)


def _in_order(terms: Terms) -> list[Shape]:
    """Polynomials, then exponentials, then waves; in each, cosines first and in falling powers."""

    def key(shape: Shape) -> tuple[float, ...]:
        return (float(shape.frequency), shape.rate != 0, -float(shape.rate), shape.is_sine, -shape.power)

    return sorted(terms, key=key)


def _groups(forcing: Terms) -> list[Terms]:
    groups: dict[tuple[Expr, Expr], Terms] = defaultdict(dict)
    for shape in _in_order(forcing):
        groups[shape.rate, shape.frequency][shape] = forcing[shape]
    return list(groups.values())


def _guess(group: Terms, letters: Iterator[Expr], roots: Sequence[ExactRoot]) -> _Guess:
    rate, frequency, degree, _ = max(group, key=lambda shape: shape.power)
    waves = (False, True) if frequency != 0 else (False,)
    shapes = [Shape(rate, frequency, power, is_sine) for is_sine in waves for power in range(degree, -1, -1)]
    same = (root for root in roots if not sign_of(root.real - rate) and not sign_of(root.imaginary - frequency))
    return _Guess(group, {shape: next(letters) for shape in shapes}, sum(root.multiplicity for root in same))


def _derivatives(terms: Terms, highest: int) -> list[Terms]:
    derivatives = [terms]
    for _ in range(highest):
        derivatives.append(derivative_of(derivatives[-1]))
    return derivatives


def _substituted(form: LinearForm, trial: Terms) -> Terms:
    left: Terms = defaultdict(lambda: sp.S.Zero)
    for coefficient, terms in zip(form.coefficients, _derivatives(trial, form.order), strict=True):
        for shape, part in terms.items():
            left[shape] += coefficient * part
    return without_zeros(left)


def _solved(residuals: list[Expr], letters: list[Expr]) -> dict[Expr, Expr]:
    solutions = list(sp.linsolve(residuals, letters))
    if len(solutions) != 1 or not all(value.is_number for value in solutions[0]):
        raise NotImplementedError
    values = [value if value.is_Rational else sp.radsimp(sp.factor(value)) for value in solutions[0]]
    return dict(zip(letters, values, strict=True))


def _total(page: Page, terms: Terms) -> Expr:
    return sp.Add(*(coefficient * shape.at(page.t) for shape, coefficient in terms.items()))


def _written(page: Page, terms: Terms) -> Node:
    if not terms:
        return page.write(sp.S.Zero)
    return page.write.in_order(terms[shape] * shape.at(page.t) for shape in _in_order(terms))


def _group(page: Page, guess: _Guess) -> Group:
    polynomials: Terms = defaultdict(lambda: sp.S.Zero)
    for shape, letter in guess.usual.items():
        polynomials[shape._replace(power=0)] += letter * page.t**shape.power
    rate, frequency, _, _ = next(iter(guess.usual))
    imaginary = page.write(frequency) if frequency != 0 else None
    root = Root(real=page.write(rate), imaginary=imaginary, multiplicity=guess.shift)
    return Group(
        forcing=_written(page, guess.forcing),
        usual=_written(page, polynomials),
        root=root if guess.shift else None,
    )
