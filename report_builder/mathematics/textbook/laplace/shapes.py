"""A function as a sum of the shapes that a table of transforms lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import sympy as sp
from sympy.simplify.fu import TR8

from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.textbook.polynomial.factors import sign_of


class Shape(NamedTuple):
    """t^power e^(rate t), times the sine or the cosine of frequency t."""

    power: int = 0
    rate: Expr = sp.S.Zero
    frequency: Expr = sp.S.Zero
    is_sine: bool = False

    def at(self, time: Expr) -> Expr:
        wave = sp.sin if self.is_sine else sp.cos
        return time**self.power * sp.exp(self.rate * time) * wave(self.frequency * time)


# Each shape, with its multiple.
Shapes = dict[Shape, Expr]
_Multiples = Iterable[tuple[Shape, Expr]]


def shapes_of(expr: Expr, time: Expr) -> Shapes:
    """NotElementary is raised for a function that is no such sum."""
    if not expr.has(time):
        return _gathered([(Shape(), expr)])
    if expr == time:
        return {Shape(power=1): sp.S.One}
    if expr.is_Add:
        return _gathered(pair for term in expr.args for pair in shapes_of(term, time).items())
    if expr.is_Mul:
        return reduce(_product, (shapes_of(factor, time) for factor in expr.args))
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return reduce(_product, [shapes_of(expr.base, time)] * int(expr.exp))
    if expr.is_Pow and expr.base.is_number and expr.base.is_positive:
        slope, offset = line_of(expr.exp, time)
        return {Shape(rate=slope * sp.log(expr.base)): expr.base**offset}
    if isinstance(expr, sp.exp | sp.sin | sp.cos | sp.sinh | sp.cosh):
        return _gathered(_of_call(expr.func, *line_of(expr.args[0], time)))
    raise NotElementary


def line_of(expr: Expr, time: Expr) -> tuple[Expr, Expr]:
    """The slope and the value at zero. NotElementary is raised unless it is a straight line."""
    offset, rest = sp.expand(expr).as_independent(time, as_Add=True)
    slope = sp.expand(rest / time)
    if not (slope.is_number and offset.is_number):
        raise NotElementary
    return slope, offset


def sum_of(shapes: Shapes, time: Expr) -> Expr:
    return sp.Add(*(size * shape.at(time) for shape, size in shapes.items()))


def _of_call(function: Expr, slope: Expr, offset: Expr) -> _Multiples:
    if function == sp.exp:
        return [(Shape(rate=slope), sp.exp(offset))]
    if function in (sp.sinh, sp.cosh):
        sign = 1 if function == sp.cosh else -1
        return [(Shape(rate=slope), sp.exp(offset) / 2), (Shape(rate=-slope), sign * sp.exp(-offset) / 2)]
    cosine, sine = Shape(frequency=slope), Shape(frequency=slope, is_sine=True)
    if function == sp.cos:
        return [(cosine, sp.cos(offset)), (sine, -sp.sin(offset))]
    return [(cosine, sp.sin(offset)), (sine, sp.cos(offset))]


def _product(first: Shapes, second: Shapes) -> Shapes:
    return _gathered(
        (shape, share * first[one] * second[other])
        for one in first
        for other in second
        for shape, share in _times(one, other)
    )


def _times(one: Shape, other: Shape) -> Iterator[tuple[Shape, Expr]]:
    """By the formulas that turn a product of waves into a sum."""
    is_sine = one.is_sine != other.is_sine
    for side in (1, -1):
        sign = (side if other.is_sine else 1) * (-1 if one.is_sine and other.is_sine else 1)
        frequency = one.frequency + side * other.frequency
        yield Shape(one.power + other.power, one.rate + other.rate, frequency, is_sine), sign * sp.S.Half


def _gathered(multiples: _Multiples) -> Shapes:
    """With positive frequencies, and without what cancels."""
    sizes = defaultdict(list)
    for shape, size in multiples:
        side = sign_of(shape.frequency)
        sizes[shape._replace(frequency=side * shape.frequency)].append(side * size if shape.is_sine else size)
    totals = {shape: _tidy(sp.Add(*parts)) for shape, parts in sizes.items()}
    return {shape: total for shape, total in totals.items() if sign_of(total)}


def _tidy(number: Expr) -> Expr:
    """Products of phases, such as sin(1) cos(1), become sums too."""
    number = sp.expand(number)
    return sp.expand(TR8(number)) if number.has(sp.sin, sp.cos) else number
