"""Each unknown's transform as delayed multiples of a few parts, each of which is inverted once."""

from collections import defaultdict
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.laplace.findings import Part, Transform
from report_builder.mathematics.textbook.laplace.notation import Notation, Response, applied, bracketed_sum
from report_builder.mathematics.textbook.laplace.parts import inverted_part
from report_builder.mathematics.textbook.laplace.quotients import Quotient, S, coefficients_of, total
from report_builder.model.expressions.tree import Node, unit_step

_PART_LETTERS = "HGFPRMN"


class Inversion(NamedTuple):
    transforms: dict[str, Transform]
    parts: list[Part]
    responses: dict[str, Response]


class _Summand(NamedTuple):
    """size e^(-delay s) times the part with this index."""

    delay: Expr
    size: Expr
    part: int


def invert(write: Notation, free: dict[str, Quotient], forced: dict[str, dict[Expr, Quotient]]) -> Inversion:
    delayed = [quotient for by_delay in forced.values() for delay, quotient in by_delay.items() if delay != 0]
    terms = {unknown: _terms(free[unknown], forced[unknown], delayed) for unknown in free}
    quotients: list[Quotient] = []
    if delayed:
        summands = {
            unknown: [_summand(write, *term, quotients, delayed) for term in own] for unknown, own in terms.items()
        }
        names = _part_names(write, len(quotients))
    else:
        moving = [unknown for unknown in terms if terms[unknown]]
        quotients = [quotient for unknown in moving for _, quotient in terms[unknown]]
        summands = {unknown: [] for unknown in terms}
        summands |= {unknown: [_Summand(sp.S.Zero, sp.S.One, index)] for index, unknown in enumerate(moving)}
        names = [(write.transforms[unknown], unknown) for unknown in moving]
    inverted = [inverted_part(write, quotient, *pair) for quotient, pair in zip(quotients, names, strict=True)]
    parts = [part for part, _ in inverted]
    inverses = [inverse for _, inverse in inverted]
    return Inversion(
        transforms={unknown: _transform(write, unknown, own, parts) for unknown, own in summands.items()},
        parts=parts,
        responses={unknown: _response(own, inverses) for unknown, own in summands.items()},
    )


def _terms(free: Quotient, forced: dict[Expr, Quotient], delayed: list[Quotient]) -> list[tuple[Expr, Quotient]]:
    """What has no delay makes one fraction, unless some of it will be inverted anyway for a delayed term."""
    terms = [(sp.S.Zero, free), *forced.items()]
    at_once = forced.get(sp.S.Zero)
    if at_once and not any(map(at_once.is_multiple_of, delayed)):
        terms[:2] = [(sp.S.Zero, total([free, at_once]))]
    return [(delay, quotient) for delay, quotient in terms if quotient.top != 0]


def _summand(
    write: Notation, delay: Expr, quotient: Quotient, parts: list[Quotient], delayed: list[Quotient]
) -> _Summand:
    """Adds to `parts` if it is a multiple of none."""
    index = next((index for index, part in enumerate(parts) if quotient.is_multiple_of(part)), len(parts))
    if index == len(parts):
        parts.append(_without_size(write, quotient) if any(map(quotient.is_multiple_of, delayed)) else quotient)
    size = coefficients_of(quotient.top)[-1] / coefficients_of(parts[index].top)[-1]
    return _Summand(delay, sp.cancel(size), index)


def _without_size(write: Notation, quotient: Quotient) -> Quotient:
    top, _ = write.over_bases(quotient)
    leading = coefficients_of(top)[-1]
    if not top.is_Add:
        return Quotient(sp.expand(quotient.top / leading), quotient.poles)
    size, _ = top.as_content_primitive()
    sign = -1 if leading.could_extract_minus_sign() else 1
    return Quotient(sp.expand(sign * quotient.top / size), quotient.poles)


def _part_names(write: Notation, count: int) -> list[tuple[str, str]]:
    """H and h, with subscripts if there are several. H is the unit step of a model that has a u."""
    subscripts = [""] if count == 1 else [f"_{index}" for index in range(1, count + 1)]
    letters = _PART_LETTERS if write.is_free("u") else _PART_LETTERS[1:]
    rows = ([(letter + each, letter.lower() + each) for each in subscripts] for letter in letters)
    row = next(row for row in rows if all(write.is_free(letter) for pair in row for letter in pair))
    return [(write.new_letter(transform), write.new_letter(function)) for transform, function in row]


def _transform(write: Notation, unknown: str, summands: list[_Summand], parts: list[Part]) -> Transform:
    by_part = defaultdict(list)
    for summand in summands:
        by_part[summand.part].append(summand)
    return Transform(
        name=write.transforms[unknown],
        in_parts=bracketed_sum([_with_delays(write, own, parts[index]) for index, own in by_part.items()]),
        inverted=bracketed_sum([_shifted(write, summand, parts[summand.part]) for summand in summands]),
    )


def _with_delays(write: Notation, summands: list[_Summand], part: Part) -> Node:
    transform = applied(part.name, write(S))
    if len(summands) == 1:
        return write.times(summands[0].size, write.delay(summands[0].delay), transform)
    return Node(
        "mul", (bracketed_sum([write.times(each.size, write.delay(each.delay)) for each in summands]), transform)
    )


def _shifted(write: Notation, summand: _Summand, part: Part) -> Node:
    since = write.lettered(write.since(summand.delay))
    steps = [unit_step(since)] if summand.delay != 0 else []
    return write.times(summand.size, applied(part.function, since), *steps)


def _response(summands: list[_Summand], inverses: list[Expr]) -> Response:
    response: Response = {}
    for delay, size, part in summands:
        response[delay] = response.get(delay, sp.S.Zero) + size * inverses[part]
    return response
