"""One fraction in s: its partial fractions, and the lines of the table that invert them."""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.laplace.findings import Entry, Part, Split
from report_builder.mathematics.textbook.laplace.notation import Notation, bracketed_sum
from report_builder.mathematics.textbook.laplace.quotients import Fraction, Quotient, S, coefficients_of
from report_builder.mathematics.textbook.laplace.table import Line, inverse_of, lines_for
from report_builder.model.expressions.tree import Node, factors_of, name, product


def inverted_part(write: Notation, quotient: Quotient, transform: str, function: str) -> tuple[Part, Expr]:
    """The working, and the inverse itself."""
    fractions = quotient.fractions()
    lines = lines_for(fractions, write.page.t)
    inverse = inverse_of(lines)
    poles = dict.fromkeys(fraction.pole for fraction in fractions)
    part = Part(
        name=transform,
        function=function,
        fraction=write.fraction(*write.over_bases(quotient)),
        split=_split(write, quotient, fractions) if len(poles) > 1 else None,
        regrouped=_regrouped(write, quotient, fractions) if len(poles) == 1 else None,
        squares=[
            Equality(left=write(write.base(pole)[0]), right=write.times(write.base(pole)[1], write(pole.square)))
            for pole in poles
            if not pole.is_real and pole.real != 0
        ],
        entries=[_entry(write, line) for line in lines],
        inverse=write.simplest(inverse),
    )
    return part, inverse


def _regrouped(write: Notation, quotient: Quotient, fractions: list[Fraction]) -> Equality | None:
    """s + 2 = (s + 1) + 1, over (s + 1)^2. Over a power of s, one just divides term by term."""
    present = [fraction for fraction in fractions if fraction.top != 0]
    ((pole, power),) = quotient.poles.items()
    if len(present) == 1 or pole.factor == S:
        return None
    base, scale = write.base(pole)
    terms = [
        write.times(sp.expand_mul(each.top * scale**each.power), write(base ** (power - each.power)))
        for each in present
    ]
    return Equality(left=write.polynomial(write.over_bases(quotient)[0]), right=bracketed_sum(terms))


def _entry(write: Notation, line: Line) -> Entry:
    transform = Node("div", (write(line.top), write(line.bottom)))
    return Entry(size=write.simplest(line.size), transform=transform, inverse=write(line.inverse))


def _split(write: Notation, quotient: Quotient, fractions: list[Fraction]) -> Split:
    top, bottom = write.over_bases(quotient)
    letters = _letters(write, sum(1 if fraction.pole.is_real else 2 for fraction in fractions))
    form, cleared, values = [], [], {}
    for fraction in fractions:
        base, scale = write.base(fraction.pole)
        constant, slope, *_ = (*coefficients_of(sp.expand_mul(fraction.top * scale**fraction.power)), sp.S.Zero)
        terms = []
        for size, factors in [(constant, [])] if fraction.pole.is_real else [(slope, [write(S)]), (constant, [])]:
            letter = next(letters)
            values[letter] = write.simplest(size)
            terms.append(product([name(letter), *factors]))
        above = bracketed_sum(terms)
        form.append(Node("div", (above, write(base**fraction.power))))
        cleared.append(write.times(sp.S.One, above, *factors_of(write(bottom / base**fraction.power))))
    return Split(
        form=bracketed_sum(form),
        cleared=Equality(left=write.polynomial(top), right=bracketed_sum(cleared)),
        values=values,
    )


def _letters(write: Notation, count: int) -> Iterator[str]:
    """A, B, C, or A1, A2, A3 if those run out."""
    plain = list(filter(write.is_free, "ABCDEFG"))
    if count <= len(plain):
        return iter(plain)
    rows = ([f"{letter}{index}" for index in range(1, count + 1)] for letter in "ABDEFGLMN")
    return iter(next(row for row in rows if all(map(write.is_free, row))))
