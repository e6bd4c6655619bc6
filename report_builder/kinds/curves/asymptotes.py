"""The vertical asymptotes of a curve, found surely enough to be stated."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise

from report_builder.kinds.curves.poles import peaks_of, summit
from report_builder.mathematics.precise import Real
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node

# Each round keeps two thirds of the stretch, so this many narrow it to the last digit of a double.
_ROUNDS = 85
# The size is taken at these distances from a summit, as shares of the largest argument.
_DISTANCES = (1e-7, 1e-10, 1e-13)
# The second rise must be this share of the first. Those of a logarithm are equal, and those toward a top die away.
_UNDIMINISHED = 0.99
# A rise below this share of the size is no rise.
_LEVEL = 1e-3


def asymptotes_of(
    function: Node, variable: str, parameters: Mapping[str, Node], xs: list[float], ys: list[float]
) -> list[float]:
    """Those at a peak of the samples. One at a range's beginning of zero is told as the behaviour for small values."""
    size = _size_of(function.replace(dict(parameters)), variable)
    distances = [share * max(abs(xs[0]), abs(xs[-1])) for share in _DISTANCES]
    found: list[float] = []
    for _, low, high in peaks_of(xs, ys):
        top = summit(size, low, high, _ROUNDS)
        top = 0.0 if abs(top) < distances[-1] else top
        is_told = top == xs[0] == 0 or any(abs(top - other) < distances[0] for other in found)
        if not is_told and any(_soars([size(top + side * gap) for gap in distances]) for side in (-1, 1)):
            found.append(top)
    return found


def _size_of(function: Node, variable: str) -> Callable[[float], Real]:
    """In many digits, since a denominator near its zero is all rounding in doubles."""
    precise = compiled((function,), (variable,), "precise")
    number = precise.__globals__["mpf"]

    def size(x: float) -> Real:
        try:
            value = precise(number(x))[0]
        except ZeroDivisionError:
            return math.inf
        except (ArithmeticError, TypeError):
            return 0
        return 0 if value.imag else abs(value)

    return size


def _soars(sizes: list[Real]) -> bool:
    earlier, later = (nearer - further for further, nearer in pairwise(sizes))
    return bool(earlier > _LEVEL * sizes[0] > 0 and later > _UNDIMINISHED * earlier)
