"""What to tell an author whose equations have no value at the start."""

import math
from collections.abc import Mapping
from fractions import Fraction

from report_builder.model.expressions.code import plain
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_START_ELSEWHERE = "Start where they are defined."
# An exponent arrives as a float, and is read as a root of at most this degree.
_HIGHEST_ROOT = 99


def remedy(model: Model, start: Mapping[str, float]) -> str:
    """`start` holds the time and the variables."""
    values = {**model.values, **start}
    for power in (node for rate in model.rates for node in rate.expanded().walk() if node.op == "pow"):
        base, exponent = (evaluate(part, values) for part in power.args)
        if base < 0 and math.isfinite(exponent) and not exponent.is_integer():
            return f"A fractional power of a negative number is not real here. {_real_root(power, exponent)}"
    return _START_ELSEWHERE


def _real_root(power: Node, exponent: float) -> str:
    fraction = Fraction(exponent).limit_denominator(_HIGHEST_ROOT)
    if fraction.denominator % 2 == 0 or not math.isclose(fraction, exponent):
        return _START_ELSEWHERE
    base = plain(power.args[0])
    sign = f"sign({base})*" if fraction.numerator % 2 else ""
    return f"For the real root, write {sign}abs({base})^({plain(power.args[1])})."
