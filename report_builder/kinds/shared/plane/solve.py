"""The nullclines of a plane system, with its field and its equilibria."""

from collections.abc import Sequence

from report_builder.core.memo import Memo
from report_builder.core.records import Interval
from report_builder.kinds.shared.algebra.solve import factored
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import PlaneTask, search_region
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.phase_plane import Window, directions, zero_curves
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model
from report_builder.plotting import windows


def solve_plane(task: PlaneTask, memo: Memo, also_show: Sequence[list[float]] = ()) -> Plane:
    """Where the author gives no window, it is chosen to show the equilibria and the states in `also_show`."""
    model = task.model
    found = find_equilibria(model, search_region(task))
    meaningful = [point for point in found.points if not (task.described.populations and point.negative)]
    to_show = [point.values for point in meaningful] + list(also_show)
    window = (_axis_range(task, 0, to_show), _axis_range(task, 1, to_show))
    factoring = factored(model, memo)
    return Plane(
        **fields_of(found),
        factoring=factoring,
        window=window,
        directions=directions(model, window, task.settings.grid, task.settings.grid),
        nullclines=[_nullclines(model, index, factoring, window) for index in range(2)],
    )


def _axis_range(task: PlaneTask, index: int, to_show: list[list[float]]) -> Interval:
    asked = task.settings.window.get(task.model.variables[index])
    if asked:
        return asked
    return windows.around([state[index] for state in to_show], task.described.populations)


def _nullclines(model: Model, index: int, factoring: Factoring | None, window: Window) -> list[Curve]:
    """The curves on which the rate of variable `index` is zero, out to the edge of the plot's margin."""
    if factoring:
        # Factor by factor, because a squared factor touches zero without changing the sign of the rate.
        factors = [branch.factor for branch in factoring.nullclines if branch.of == model.variables[index]]
    else:
        factors = [model.rates[index]]
    frame = (windows.padded(window[0]), windows.padded(window[1]))
    curves = []
    for factor in factors:
        curves += zero_curves(model, factor, frame)
    return curves
