"""A model's rates in more digits than rounding can spoil."""

from collections.abc import Sequence

from report_builder.mathematics.precise import Real, mp
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.system import Model


class PreciseField:
    """The rates in 150-digit arithmetic, so that rounding cannot blur a double root."""

    def __init__(self, model: Model) -> None:
        arguments = (model.time, *model.variables)
        self._rates = compiled(model.in_numbers().rates, arguments, "precise")
        # The compiled rates have an mpmath context of their own, and their arguments must belong to it.
        self._number = self._rates.__globals__["mpf"]

    def __call__(self, state: Sequence[float], index: int = 0, shift: float = 0.0, time: float = 0.0) -> list[Real]:
        """The rates at `state` with one coordinate shifted; NaN where they are undefined."""
        point = [self._number(x) for x in state]
        if shift:
            point[index] += shift
        try:
            rates = self._rates(self._number(time), *point)
        except ArithmeticError:
            return [mp.nan] * len(state)
        return [mp.nan if rate.imag else mp.mpf(rate.real) for rate in rates]
