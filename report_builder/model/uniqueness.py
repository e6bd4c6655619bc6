"""Whether other solutions leave the equilibrium at which a run starts, as they do from 0 for the cube root."""

from report_builder.core.records import State
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import number
from report_builder.model.system import Model

# The rate is taken at two distances from the start, the second 10^40 times smaller.
_DISTANCES = ("1e-40", "1e-80")
# Their ratio lies between these for a power from 0.025 to 0.95. That leaves out a jump, and y log y.
_RATIO_OF_A_ROOT = (1e1, 1e38)


def can_leave(model: Model, start: State) -> bool:
    """Whether a single autonomous rate is zero at the start, and points away on one side like a root."""
    rate = model.rates[0].expanded().replace(dict(model.parameters))
    if len(start) > 1 or model.time in rate.names():
        return False
    precise = compiled((rate,), tuple(start), "precise")
    exact = precise.__globals__["mpf"]
    [origin] = compiled(tuple(map(number, start.values())), (), "precise")()
    for side in (-1, 1):
        try:
            at_rest, far, near = (side * precise(origin + side * exact(gap))[0] for gap in ("0", *_DISTANCES))
        except (ArithmeticError, TypeError):
            continue
        points_away = at_rest == 0 and not (far.imag or near.imag) and near.real > 0
        if points_away and _RATIO_OF_A_ROOT[0] < far.real / near.real < _RATIO_OF_A_ROOT[1]:
            return True
    return False
