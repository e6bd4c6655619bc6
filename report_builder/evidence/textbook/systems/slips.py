"""The usual slips, made again from the working that has been tested."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from report_builder.evidence.textbook.systems.reading import Reading, parts
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.systems.findings import Eigenspace, Slip
from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import Node

_MOST_SLIPS = 3


class _Made(NamedTuple):
    kind: str
    value: Node | None
    result: Expr


def slips_hold(read: Reading, constants: list[Expr], free: Expr, forced: Expr) -> Iterator[bool]:
    spaces, printed = read.working.spaces, read.working.slips
    fits_early = _can_fit_early(read, forced)
    if fits_early:
        yield bool(printed) and _is_fitted_early(read, printed[0], constants, free)
    made = [_Made("forcing_sign", None, -forced)] if read.working.forcing and not fits_early else []
    made += [slip for space in spaces for slip in _in_solution(read, space)]
    made += [slip for space in spaces for slip in _in_eigenvector(read, space)][:1]
    if not (made or fits_early):
        made = [_with_opposite_sign(read, space) for space in spaces if not space.value.is_zero][:1]
    kinds = [slip.kind for slip in made]
    expected = [made[kinds.index(kind)] for kind in dict.fromkeys(kinds)][: _MOST_SLIPS - fits_early]
    yield len(printed) == fits_early + len(expected)
    for slip, again in zip(printed[fits_early:], expected, strict=False):
        yield (slip.kind, slip.value) == (again.kind, again.value) and read.same(read.vector(slip.result), again.result)


def _with_opposite_sign(read: Reading, space: Eigenspace) -> _Made:
    opposite = -read.value(space.value)
    if read.working.order == 1:
        motion = sp.exp(opposite * read.clock)
    else:
        motion = sp.exp(sp.sqrt(opposite) * read.clock) if opposite > 0 else sp.cos(sp.sqrt(-opposite) * read.clock)
    return _Made("exponent", space.value, motion * read.vector(space.chains[0][0]))


def _state(read: Reading, vector: Expr) -> dict[Expr, Expr]:
    state = {}
    for variable in read.sheet.model.variables:
        unknown, order = split_derivative(variable)
        state[read.sheet.symbol(variable)] = vector[read.working.state.index(unknown)].diff(read.t, order)
    return state


def _can_fit_early(read: Reading, forced: Expr) -> bool:
    """Whether there is one set of starting values, to which the particular solution adds something."""
    sheet = read.sheet
    if not read.working.forcing or len(sheet.problem.cases) != 1:
        return False
    (conditions,) = sheet.problem.cases
    named = sorted(term.variable for condition in conditions for term in condition.terms)
    if len(sheet.times(conditions)) != 1 or named != sorted(sheet.model.variables):
        return False
    state = _state(read, forced)
    return not all(read.same(sheet.left_side(condition, state), 0) for condition in conditions)


def _is_fitted_early(read: Reading, slip: Slip, constants: list[Expr], free: Expr) -> bool:
    sheet = read.sheet
    if (slip.kind, slip.value, len(slip.result)) != ("fitted_early", None, len(constants)):
        return False
    state = _state(read, free.xreplace(dict(zip(constants, read.vector(slip.result), strict=True))))
    return all(read.same(sheet.left_side(each, state), sheet.value(each.value)) for each in sheet.problem.cases[0])


def _in_solution(read: Reading, space: Eigenspace) -> Iterator[_Made]:
    value, vector = read.value(space.value), read.vector(space.chains[0][0])
    growth, frequency = parts(value)
    if frequency != 0:
        # Taking i^2 as 1 gives the real part of the product with the conjugate wave.
        conjugate = sp.cos(frequency * read.clock) - sp.I * sp.sin(frequency * read.clock)
        yield _Made("real_part", space.value, vector.applyfunc(lambda entry: parts(conjugate * entry)[0]))
    elif space.is_defective:
        yield _Made("no_chain", space.value, read.excess(read.clock * sp.exp(growth * read.clock) * vector))
    elif space.motion and space.motion.kind == "oscillation" and value != -1:
        yield _Made("frequency", space.value, sp.Matrix([sp.cos(value * read.clock)]))


def _in_eigenvector(read: Reading, space: Eigenspace) -> Iterator[_Made]:
    if space.exponential or len(space.chains) > 1:
        return
    vector = read.vector(space.chains[0][0])
    filled = [index for index, entry in enumerate(vector) if entry != 0]
    if len(filled) < 2:
        return
    swapped = vector[::-1, :]
    if read.size == 2 and not read.is_zero(read.rows(space.shifted) * swapped):
        yield _Made("swapped", space.value, swapped)
    else:
        vector[filled[-1]] *= -1
        yield _Made("sign", space.value, vector)
