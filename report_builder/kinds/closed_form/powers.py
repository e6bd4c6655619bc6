"""Books take y^(2/3) to be real for negative y. Here it has no value, so such a start is refused with a remedy."""

import math
from fractions import Fraction

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
from report_builder.project.fields import Invalid

# An exponent is read as a fraction with at most this denominator.
_HIGHEST_ROOT = 1000


def refuse_powers_of_negatives(model: Model, time: Node, state: dict[str, Node]) -> None:
    point = model.values | {model.time: evaluate(time)} | {name: evaluate(value) for name, value in state.items()}
    undefined = [rate for rate in model.rates if math.isnan(evaluate(rate, point))]
    for power in (part for rate in undefined for part in rate.expanded().walk() if part.op == "pow"):
        base, exponent = (evaluate(part, point) for part in power.args)
        has_unknown = any(name in state for name in power.args[0].names())
        if has_unknown and base < 0 and math.isfinite(exponent) and not exponent.is_integer():
            cause = f"{formula_text(power)} has no value at the start: it is a fractional power of a negative number."
            raise Invalid(cause, _remedy(power, exponent), "conditions")


def _remedy(power: Node, exponent: float) -> str:
    base = formula_text(power.args[0])
    fraction = Fraction(exponent).limit_denominator(_HIGHEST_ROOT)
    if fraction.denominator % 2 == 0 or not math.isclose(fraction, exponent):
        return f"Start where {base} is positive."
    sign, minus = (f"sign({base})*", "-") if fraction.numerator % 2 else ("", "")
    opposite = formula_text(Node("neg", (power.args[0],)))
    everywhere, while_negative = f"{sign}abs({base})^({fraction})", f"{minus}({opposite})^({fraction})"
    return f"For the real root, write {everywhere}, or {while_negative} for as long as {base} is negative."
