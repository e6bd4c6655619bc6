"""Books take y^(2/3) to be real for negative y. Here it has no value, so the question says that y >= 0.

A start outside that is refused with a remedy.
"""

import math
from itertools import product

from report_builder.core.records import Record
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.odd_roots import odd_exponent, odd_fraction
from report_builder.model.expressions.tree import Node, factors_of
from report_builder.model.system import Model
from report_builder.project.fields import Invalid

# A negative value of a base is sought where its names have these values, but only so many of them vary.
_TRIALS = tuple(sign * size for size in (0.0, 0.013, 0.37, 0.9, 1.3, 2.9, 4.4, 47.0, 2300.0, 1.7e6) for sign in (1, -1))
_MOST_NAMES = 3


class Restriction(Record):
    """The `base` of an odd root, with the values put in, is not to be negative. If the root divides, nor zero."""

    base: Node
    is_strict: bool


def restrictions_of(model: Model) -> list[Restriction]:
    """From the equations alone, since a handout has no results. That a square root must be real goes unsaid."""
    strict: dict[Node, bool] = {}
    parts = [part for rate in model.rates for part in rate.expanded().walk()]
    divisors = {factor for part in parts if part.op == "div" for factor in factors_of(part.args[1])}
    for part in parts:
        exponent = odd_exponent(part, model.values)
        if exponent is None:
            continue
        base = with_values(part.args[0], dict(model.parameters))
        if _can_be_negative(base):
            strict[base] = strict.get(base, False) or (exponent < 0) != (part in divisors)
    return [Restriction(base=base, is_strict=is_strict) for base, is_strict in strict.items()]


def _can_be_negative(base: Node) -> bool:
    names = base.names()
    fixed = dict.fromkeys(names, 1.0)
    points = product(_TRIALS, repeat=min(len(names), _MOST_NAMES))
    return bool(names) and any(evaluate(base, fixed | dict(zip(names, each, strict=False))) < 0 for each in points)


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
    fraction = odd_fraction(exponent)
    if fraction is None:
        return f"Start where {base} is positive."
    sign, minus = (f"sign({base})*", "-") if fraction.numerator % 2 else ("", "")
    opposite = formula_text(Node("neg", (power.args[0],)))
    everywhere, while_negative = f"{sign}abs({base})^({fraction})", f"{minus}({opposite})^({fraction})"
    spellings = f"For the real root, write {everywhere}, or {while_negative} for as long as {base} is negative."
    return f"{spellings} Only the second can get a worked solution."
