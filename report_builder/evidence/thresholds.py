"""Whether a variable's rate has one sign on each side of a level of another variable."""

from report_builder.evidence.quantities import Formula, are_same, scattered_points, with_other_values
from report_builder.mathematics import precise
from report_builder.mathematics.quantities.findings import Threshold
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# The rate is read this share of the level away from it, which is well beyond the rounding of a printed level.
_BESIDE = 1e-9


def threshold_holds(model: Model, variable: str, found: Threshold) -> bool:
    if found.by == variable or found.by in found.level.names():
        return False
    rate = model.rates[model.variables.index(variable)]
    elsewhere = with_other_values(model)
    return (
        are_same(elsewhere, rate, found.factored)
        and are_same(model, found.level, found.level_in_numbers)
        and _sides(model, rate, found) == {1 if found.rises_above else -1}
        and _turns_at_level(elsewhere, rate, found)
    )


def _sides(model: Model, tree: Node, found: Threshold) -> set[int]:
    """The signs of the rate above the level, and their opposites below it: near it, and far from it."""
    rate, level = Formula(model, tree), Formula(model, found.level)
    signs = set()
    for point in scattered_points(model):
        middle = level(point)
        step = _BESIDE * (abs(middle) or 1)
        for height in (middle - step, middle + step, point[found.by]):
            value = rate(point | {found.by: height}) * (height - middle)
            if precise.mp.isfinite(value) and (height > 0 or not model.populations):
                signs.add(precise.sign(value))
    return signs


def _turns_at_level(model: Model, tree: Node, found: Threshold) -> bool:
    rate, level = Formula(model, tree), Formula(model, found.level)
    for point in scattered_points(model):
        middle = level(point)
        step = _BESIDE * (abs(middle) or 1)
        if rate(point | {found.by: middle - step}) * rate(point | {found.by: middle + step}) > 0:
            return False
    return True
