"""Straight-line solutions of one equation, put back into it."""

import math

from report_builder.evidence.reading import Reader
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.solutions.plane_findings import StraightLine
from report_builder.model.system import Model


def is_straight_solution(model: Model, line: StraightLine) -> bool:
    reader = Reader(model.in_numbers())
    (x,), (rate,), t = reader.system.variables, reader.system.rates, reader.system.time
    height = reader.value(line.formula)
    slope = height.diff(t)
    if not (slope.is_number and slope != 0 and reader.is_zero(rate.subs(x, height) - slope)):
        return False
    steepness = rate.diff(x)
    if line.growth is None:
        return not steepness.is_number
    is_uniform = reader.is_zero(steepness.diff(x)) and reader.is_zero(steepness.diff(t))
    return is_uniform and math.isclose(line.growth, maybe(steepness, {x: 0.37, t: 0.61}) or 0)


def must_have_line(model: Model) -> bool:
    """x' = a x + c t + d has one whenever neither a nor c is zero."""
    system = Reader(model.in_numbers()).system
    slopes = [system.rates[0].diff(symbol) for symbol in (*system.variables, system.time)]
    return not system.piecewise and all(slope.is_number and slope != 0 for slope in slopes)
