"""Numerical trials of a model's linearity, its autonomy and its parameters' units."""

import math
from collections.abc import Iterator
from fractions import Fraction

from report_builder.mathematics.precise import Real
from report_builder.mathematics.precise_field import PreciseField
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# Trial states run from tiny to huge, at times that are special to no usual forcing.
_TRIAL_SIZES = (2.0**-20, 2.0**-1, 2.0**2, 2.0**12, 2.0**40)
_TRIAL_TIMES = (0.013, 1.7, 430.0)
# The rates have over 100 digits. A difference beyond the 60th is real, unless the rates are zero to all of them.
_RELATIVE_NOISE = 1e-60
_ABSOLUTE_NOISE = 1e-100
# Rescaled rates are computed in doubles, through powers.
_RESCALED_MATCH = 1e-9
_RESCALED_ZERO = 1e-12


def has_class(model: Model, linear: bool, autonomous: bool) -> bool:
    field = PreciseField(model)
    pairs = list(_trial_pairs(len(model.variables)))
    bends = any(_bends_between(field, near, far) for near, far in pairs)
    drifts = any(_changes_with_time(field, near) for near, _ in pairs)
    if (bends and linear) or (drifts and autonomous):
        return False
    # Trials can miss a short pulse or a distant corner, so for piecewise terms they can only refute.
    if _may_be_piecewise(model):
        return True
    return (bends or linear) and (drifts or autonomous)


def _may_be_piecewise(model: Model) -> bool:
    return any(node.op in ("cases", "call") for rate in model.rates for node in rate.walk())


def _trial_pairs(count: int) -> Iterator[tuple[list[float], list[float]]]:
    """Pairs of states off every diagonal. They are exact in binary, so that their mean really is halfway."""
    near = [0.375 + 0.140625 * index**2 for index in range(count)]
    far = [1.875 + 1.2890625 * index**2 for index in range(count)]
    for size in _TRIAL_SIZES:
        for scale in (size, -size):
            yield [scale * x for x in near], [scale * x for x in far]


def _is_real(difference: Real, size: Real) -> bool:
    return bool(abs(difference) > _RELATIVE_NOISE * size + _ABSOLUTE_NOISE)


def _bends_between(field: PreciseField, near: list[float], far: list[float]) -> bool:
    """Whether some rate halfway between two states is not the mean of its values at them."""
    halfway = [(a + b) / 2 for a, b in zip(near, far, strict=True)]
    for time in _TRIAL_TIMES:
        rates = [field(state, time=time) for state in (near, far, halfway)]
        for a, b, middle in zip(*rates, strict=True):
            if _is_real(a + b - 2 * middle, abs(a) + abs(b)):
                return True
    return False


def _changes_with_time(field: PreciseField, state: list[float]) -> bool:
    first, *later = [field(state, time=time) for time in _TRIAL_TIMES]
    for rates in later:
        for old, new in zip(first, rates, strict=True):
            if _is_real(old - new, abs(old)):
                return True
    return False


def survives_rescaling(model: Model, base_units: dict[str, str], powers: dict[str, dict[str, str]]) -> bool:
    """Whether the equations still hold when every unit changes size and each parameter changes by its `powers`."""
    # Any factors serve that differ from one another and from 1.
    distinct_units = dict.fromkeys(base_units.values())
    factors = {unit: 1.7 + 0.6 * index for index, unit in enumerate(distinct_units)}
    before = _unremarkable_values(model, [*base_units, *model.values])
    after = {name: before[name] * factors[unit] for name, unit in base_units.items()}
    for name, unit_powers in powers.items():
        factor = math.prod(factors[base] ** float(Fraction(power)) for base, power in unit_powers.items())
        after[name] = before[name] * factor

    time_factor = factors[base_units[model.time]]
    for variable, rate in zip(model.variables, model.rates, strict=True):
        expected = evaluate(rate, before) * factors[base_units[variable]] / time_factor
        if math.isnan(expected):
            continue
        if not math.isclose(expected, evaluate(rate, after), rel_tol=_RESCALED_MATCH, abs_tol=_RESCALED_ZERO):
            return False
    return True


def _unremarkable_values(model: Model, names: list[str]) -> dict[str, float]:
    """A different value for each name. A parameter in an exponent keeps its own, since the units depend on it."""
    values = {name: 0.43 + 0.17 * index for index, name in enumerate(names)}
    in_exponents: set[str] = set()
    for rate in model.rates:
        for node in rate.walk():
            if node.op == "pow":
                in_exponents.update(node.args[1].names())
    return values | {name: value for name, value in model.values.items() if name in in_exponents}
