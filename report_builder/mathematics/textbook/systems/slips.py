"""What the usual mistakes lead to."""

from collections.abc import Iterator

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.mathematics.textbook.systems.arithmetic import parts, solved, tidied
from report_builder.mathematics.textbook.systems.findings import Slip
from report_builder.mathematics.textbook.systems.homogeneous import Homogeneous, rate_of
from report_builder.mathematics.textbook.systems.spectrum import Space, vector_parts
from report_builder.mathematics.textbook.systems.writing import Writer

_MOST_SLIPS = 3


def usual_slips(page: Page, homogeneous: Homogeneous, writer: Writer, free: Expr, forced: Expr) -> list[Slip]:
    """Each kind once. `free` and `forced` are the two parts of the general solution."""
    slips = list(_fitted_early(page, homogeneous.form.state, free, forced))
    if not slips and homogeneous.form.is_forced:
        slips.append(Slip(kind="forcing_sign", value=None, result=[page.write.answer(-entry) for entry in forced]))
    for space in homogeneous.spaces:
        slips += _in_solution(space, homogeneous, writer)
    misread = [slip for space in homogeneous.spaces for slip in _in_eigenvector(space, writer)]
    first_of_kind: dict[str, Slip] = {}
    for slip in slips + misread[:1]:
        first_of_kind.setdefault(slip.kind, slip)
    return list(first_of_kind.values())[:_MOST_SLIPS] or _in_exponent(homogeneous, writer)


def _in_exponent(homogeneous: Homogeneous, writer: Writer) -> list[Slip]:
    """The solution that an eigenvalue with the wrong sign would give. The eigenvalues are real."""
    space = next((each for each in homogeneous.spaces if each.value != 0), None)
    if space is None:
        return []
    time = homogeneous.form.time
    if homogeneous.form.order == 1:
        motion = sp.exp(-space.value * time)
    else:
        motion = (sp.exp if sign_of(space.value) < 0 else sp.cos)(rate_of(space.value) * time)
    return [Slip(kind="exponent", value=writer.entry(space.value), result=writer.vector(motion * space.chains[0][0]))]


def _fitted_early(page: Page, state: list[str], free: Expr, forced: Expr) -> Iterator[Slip]:
    """The constants that fit the starting values to the homogeneous part alone."""
    cases = page.problem.cases
    start = page.start(cases[0]) if len(cases) == 1 else None
    if start is None:
        return

    def at_start(vector: Expr) -> Expr:
        formulas = dict(zip(state, vector, strict=True))
        return sp.Matrix([page.variable_of(name, formulas) for name in start.state]).subs(page.t, start.time)

    if any(tidied(entry) != 0 for entry in at_start(forced)):
        constants = solved(at_start(free).jacobian(page.constants), sp.Matrix(list(start.state.values())))
        yield Slip(kind="fitted_early", value=None, result=list(map(page.write.answer, constants)))


def _in_solution(space: Space, homogeneous: Homogeneous, writer: Writer) -> Iterator[Slip]:
    time = homogeneous.form.time
    value = writer.entry(space.value)
    growth, frequency = parts(space.value)
    real, imaginary = vector_parts(space.chains[0][0])
    if space.is_complex:
        wrong = real * sp.cos(frequency * time) + imaginary * sp.sin(frequency * time)
        yield Slip(kind="real_part", value=value, result=writer.vector(wrong))
    elif space.longest_chain > 1:
        yield Slip(kind="no_chain", value=value, result=writer.vector(sp.exp(growth * time) * real))
    elif homogeneous.form.order == 2 and sign_of(growth) < 0 and growth != -1:
        yield Slip(kind="frequency", value=value, result=[writer.entry(sp.cos(-growth * time))])


def _in_eigenvector(space: Space, writer: Writer) -> Iterator[Slip]:
    vector = space.chains[0][0]
    filled = [index for index, entry in enumerate(vector) if entry != 0]
    if space.is_complex or len(space.chains) > 1 or len(filled) < 2:
        return
    value = writer.entry(space.value)
    if len(vector) == 2 and tidied(vector[0] ** 2 - vector[1] ** 2) != 0:
        yield Slip(kind="swapped", value=value, result=writer.vector(vector[::-1, :]))
        return
    wrong = vector.copy()
    wrong[filled[-1]] *= -1
    yield Slip(kind="sign", value=value, result=writer.vector(wrong))
