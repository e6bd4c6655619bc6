"""Numerical trials of a model's order, linearity, autonomy and separability."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from report_builder.mathematics.precise import Real
from report_builder.mathematics.precise_field import PreciseField
from report_builder.model.expressions.names import PRIME, derivative_name
from report_builder.model.expressions.tree import ZERO, Node
from report_builder.model.system import Model

# Trial states run from tiny to huge, at times that are special to no usual forcing.
_TRIAL_SIZES = (2.0**-20, 2.0**-1, 2.0**2, 2.0**12, 2.0**40)
_TRIAL_TIMES = (0.013, 1.7, 430.0)
# The rates have over 100 digits. A difference beyond the 60th is real, unless the rates are zero to all of them.
_RELATIVE_NOISE = 1e-60
_ABSOLUTE_NOISE = 1e-100
# The functions that have a value everywhere, and are nowhere too flat for their shape to show in 60 digits.
_SMOOTH = ("sin", "cos", "atan")


def has_order(model: Model, order: int) -> bool:
    return order == max(name.count(PRIME) for equation in model.equations for name in equation.names())


def sides_as_rates(model: Model) -> Model:
    """A model to run trials on, whose rates are the typed equations' left sides less their right."""
    gaps = [Node("add", (equation.left, Node("neg", (equation.right,)))) for equation in model.equations]
    return _with_rates(model, gaps)


def _with_rates(model: Model, rates: list[Node]) -> Model:
    """The highest derivatives are variables too."""
    variables = (*model.variables, *(derivative_name(*highest) for highest in model.orders.items()))
    padding = [ZERO] * (len(variables) - len(rates))
    return replace(model, variables=variables, rates=(*rates, *padding), equations=())


def has_linearity(model: Model, linear: bool) -> bool:
    field = PreciseField(model)
    bends = any(_bends_between(field, near, far) for near, far in _trial_pairs(len(model.variables)))
    return _bears_out(model, claimed=not linear, seen=bends)


def has_autonomy(model: Model, autonomous: bool) -> bool:
    field = PreciseField(model)
    drifts = any(_changes_with_time(field, near) for near, _ in _trial_pairs(len(model.variables)))
    return _bears_out(model, claimed=not autonomous, seen=drifts)


def _bears_out(model: Model, claimed: bool, seen: bool) -> bool:
    """What the trials saw must be claimed, and what is claimed must be seen if they could not have missed it."""
    return claimed if seen else not (claimed and _trials_see_all(model))


def _trials_see_all(model: Model) -> bool:
    """They can miss a short pulse, a distant corner or a narrow domain."""
    for node in (node for rate in model.rates for node in rate.walk()):
        may_be_root = node.op == "pow" and not node.args[1].text.isdigit()
        if node.op == "cases" or may_be_root or (node.op == "call" and node.text not in _SMOOTH):
            return False
    return True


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


def has_nonlinear_terms(model: Model, listed: list[Node]) -> bool:
    """Whether `listed` are terms of the equations, and just those that are not linear."""
    sides = [side for equation in model.equations for side in (equation.left, equation.right)]
    terms = {term for side in sides for term in _terms_of(side)}
    return set(listed) <= terms and all(has_linearity(_with_rates(model, [term]), term not in listed) for term in terms)


def _terms_of(side: Node) -> list[Node]:
    return [term for part in side.args for term in _terms_of(part)] if side.op in ("add", "neg") else [side]


def has_separability(model: Model, separable: bool) -> bool:
    """A product g(t) h(x) is the same on both diagonals of any rectangle of times and states."""
    if len(model.variables) != 1:
        return not separable
    field = PreciseField(model)
    entangled = False
    for (near, far), (early, late) in product(_trial_pairs(1), pairwise(_TRIAL_TIMES)):
        one = field(near, time=early)[0] * field(far, time=late)[0]
        other = field(far, time=early)[0] * field(near, time=late)[0]
        entangled = entangled or _is_real(one - other, abs(one))
    # A report says only that an equation is separable, and the algebra can miss that a function of a sum is a product.
    has_calls = any(node.op == "call" for node in model.rates[0].walk())
    return not entangled if separable else entangled or has_calls or not _trials_see_all(model)
