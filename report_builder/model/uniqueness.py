"""Whether other solutions of one equation leave a constant solution, as they do from 0 for the cube root."""

from report_builder.core.records import Interval, State
from report_builder.model.expressions.evaluate import compiled, evaluate
from report_builder.model.expressions.tree import number
from report_builder.model.system import Model

# The rate is taken at two distances from the start, the second 10^40 times smaller.
_DISTANCES = ("1e-40", "1e-80")
# Their ratio lies between these for a power from 0.025 to 0.95. That leaves out a jump, and y log y.
_RATIO_OF_A_ROOT = (1e1, 1e38)
# Whether a solution could leave again is tried at so many times, this share of its size to either side.
_LATER_TIMES = 500
_BESIDE = 1e-9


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


def can_leave_after_arriving(model: Model, level: float, size: float, span: Interval) -> bool:
    """For a constant that was reached in finite time: whether the rate beside it ever points away within `span`."""
    begin, end = span
    for step in range(_LATER_TIMES):
        time = begin + (end - begin) * step / (_LATER_TIMES - 1)
        for side in (-1, 1):
            beside = {model.time: time, model.variables[0]: level + side * _BESIDE * size}
            if side * evaluate(model.rates[0], model.values | beside) > 0:
                return True
    return False
