"""A test of units by Euler's theorem on homogeneous functions, which knows no rule for the units of a formula.

If one base unit changes size, each quantity q changes by its power n of that unit. A rate f then changes by the power
that is the sum of n q (df/dq) / f over all q, and that must be the power in its variable over the time.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.model.coefficients import Carriers, Coefficients
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.names import split_derivative
from report_builder.model.expressions.tree import ONE, Node
from report_builder.model.system import Model
from report_builder.model.thresholds import CoefficientsAndThresholds
from report_builder.model.unit_names import Unit, in_common_terms

# Each quantity is tried at sizes near 1, where no term hides another, and at this many points beyond their number.
_SIZES = (0.4, 1.6)
_SPARE_TRIALS = 6
# The share by which a quantity is moved. The rates have 150 digits, so the quotient is as good as a derivative.
_NUDGE = "1e-40"
# Powers are fractions with a denominator up to 1000, which stand for exponents such as pi to within this.
_MISMATCH = 1e-3
# A direction in which the conditions change by less than this share of the most is one that they leave free.
_FREE = 1e-9


def units_balance(
    model: Model, base_units: dict[str, str], claimed: Mapping[str, Mapping[str, str] | None], carriers: Carriers
) -> bool:
    """Whether the equations balance with the `claimed` powers, and each unit that is None could be more than one."""
    known = _known(model, base_units, claimed)
    names, conditions = _conditions(model, CoefficientsAndThresholds(model, carriers))
    if not len(conditions):
        return True
    column = dict(zip(names, conditions.T, strict=True))

    unknown = [name for name in names if name not in known]
    adjustable = conditions[:, [names.index(name) for name in unknown]]
    for base in {base for unit in known.values() for base in unit}:
        excess = sum(float(unit.get(base, 0)) * column[name] for name, unit in known.items())
        if _left_over(adjustable, np.asarray(excess)) > _MISMATCH:
            return False
    left_open = [name for name in claimed if claimed[name] is None]
    return all(_is_free(adjustable, unknown.index(name)) for name in left_open)


def products_are_fixed(
    model: Model,
    base_units: dict[str, str],
    claimed: Mapping[str, Mapping[str, str] | None],
    carriers: Carriers,
    products: Sequence[tuple[Mapping[str, int], Mapping[str, str]]],
    sees_every_rule: bool,
) -> bool:
    """Whether the equations balance with each product of open parameters in its stated unit.

    If the trials see every rule, no other unit may do, and no product that is independent of these may be fixed.
    """
    known = _known(model, base_units, claimed)
    left_open = {name for name in claimed if claimed[name] is None}
    if not all(set(exponents) <= left_open for exponents, _ in products):
        return False
    names, conditions = _conditions(model, CoefficientsAndThresholds(model, carriers))
    if not len(conditions):
        return True
    unknown = [name for name in names if name not in known]
    adjustable = conditions[:, [names.index(name) for name in unknown]]
    stated = np.array([[exponents.get(name, 0) for name in unknown] for exponents, _ in products])
    with_products = np.vstack([adjustable, *stated])
    for base in {base for unit in [*known.values(), *(unit for _, unit in products)] for base in unit}:
        excess = conditions @ np.array([float(known.get(name, {}).get(base, 0)) for name in names])
        powers = [float(Fraction(unit.get(base, 0))) for _, unit in products]
        if _left_over(with_products, np.append(-excess, powers)) > _MISMATCH:
            return False
    if not sees_every_rule:
        return True
    of_numbers = adjustable[:, [name not in left_open for name in unknown]]
    return _rank(with_products) == _rank(adjustable) == _rank(of_numbers) + len(products)


def numbers_decide_units(model: Model, base_units: dict[str, str]) -> bool:
    """Whether holding the written numbers pure puts more conditions on the units that were not named."""
    return _count_of_conditions(model, base_units, "none") > _count_of_conditions(model, base_units, "written")


def _count_of_conditions(model: Model, base_units: dict[str, str], carriers: Carriers) -> int:
    coefficients = CoefficientsAndThresholds(model, carriers)
    names, conditions = _conditions(model, coefficients)
    if not len(conditions):
        return 0
    given = {model.time, *(unknown for unknown in model.orders if base_units[unknown] != f"[{unknown}]")}
    adjustable = conditions[:, [name not in given for name in names]]
    return _rank(adjustable) - _rank(conditions[:, [name in coefficients.values for name in names]])


def _rank(matrix: Array) -> int:
    return int(np.linalg.matrix_rank(matrix, tol=_FREE)) if matrix.size else 0


def _known(
    model: Model, base_units: dict[str, str], claimed: Mapping[str, Mapping[str, str] | None]
) -> dict[str, Unit]:
    spelt = in_common_terms(list(base_units.values()))
    known: dict[str, Unit] = {name: spelt[text] for name, text in base_units.items()}
    for name, powers in claimed.items():
        if powers is not None:
            known[name] = {base: Fraction(power) for base, power in powers.items()}
    time = known[model.time]
    for variable in model.variables:
        unknown, order = split_derivative(variable)
        own = known[unknown]
        known[variable] = {base: own.get(base, Fraction()) - order * time.get(base, 0) for base in own | time}
    return known


def _left_over(adjustable: Array, excess: Array) -> float:
    """What remains of `excess` after the best choice of the powers that were not stated."""
    powers = np.linalg.lstsq(adjustable, excess, rcond=_FREE)[0]
    return float(np.abs(excess - adjustable @ powers).max())


def _is_free(adjustable: Array, index: int) -> bool:
    """Whether the other unstated powers can make up for a change in this one."""
    return _left_over(np.delete(adjustable, index, axis=1), adjustable[:, index]) <= _MISMATCH


def _conditions(model: Model, coefficients: Coefficients) -> tuple[list[str], Array]:
    """The quantities, and rows of weights under which the sum of their powers must vanish."""
    names = [model.time, *model.variables, *model.values, *coefficients.values]
    rates = compiled(tuple(map(_without_impulses, coefficients.rates)), tuple(names), "precise")
    number = rates.__globals__["mpf"]
    nudge = number(_NUDGE)
    kept = _in_exponents(model, coefficients)
    random = np.random.default_rng(0)
    rows = []
    for _ in range(len(names) + _SPARE_TRIALS):
        point = [number(kept.get(name, random.uniform(*_SIZES))) for name in names]
        try:
            here = rates(*point)
            moved = [rates(*point[:index], x * (1 + nudge), *point[index + 1 :]) for index, x in enumerate(point)]
        except ArithmeticError:
            continue
        for index, rate in enumerate(here):
            row = np.array([complex((there[index] - rate) / nudge).real for there in moved])
            row[0] += complex(rate).real
            row[1 + index] -= complex(rate).real
            if np.isfinite(row).all() and row.any():
                rows.append(row / np.abs(row).max())
    return names, np.array(rows)


def _without_impulses(node: Node) -> Node:
    """An impulse is zero at every trial and would hide its factor. It scales as 1/x does, which takes its place."""
    args = tuple(map(_without_impulses, node.args))
    return Node("div", (ONE, *args)) if node.is_impulse else Node(node.op, args, node.text)


def _in_exponents(model: Model, coefficients: Coefficients) -> dict[str, float]:
    """A parameter in an exponent keeps its own value, since the units depend on it."""
    exponents = [node.args[1] for rate in coefficients.rates for node in rate.walk() if node.op == "pow"]
    fixed = [exponent for exponent in exponents if set(exponent.names()) <= set(model.values)]
    return {name: model.values[name] for exponent in fixed for name in exponent.names()}
