"""The nullclines of a plane system, with its field and its equilibria."""

from typing import Any

from report_builder.core.memo import Memo
from report_builder.kinds.shared.algebra.solve import factored
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import search_region
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.mathematics.solutions.phase_plane import directions, zero_curves
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.tree import Node
from report_builder.plotting import windows
from report_builder.project.tasks import Task


def solve_plane(task: Task[Any, Any], memo: Memo, also_show: tuple[list[float], ...] = ()) -> Plane:

    model, settings, populations = task.model, task.settings, task.described.populations
    found = find_equilibria(model, search_region(task))
    wanted = [*(point.values for point in found.points if not (populations and point.negative)), *also_show]
    across, up = (
        settings.window.get(variable) or windows.around((values[index] for values in wanted), populations)
        for index, variable in enumerate(model.variables)
    )
    factoring = factored(model, memo)

    def factors(variable: str, rate: Node) -> list[Node]:
        # Factor by factor, because a squared factor touches zero without changing the sign of the rate.
        return [branch.factor for branch in factoring.nullclines if branch.of == variable] if factoring else [rate]

    frame = windows.padded(across), windows.padded(up)
    return Plane(
        **fields_of(found),
        factoring=factoring,
        window=(across, up),
        directions=directions(model, (across, up), settings.grid, settings.grid),
        nullclines=[
            [curve for factor in factors(variable, rate) for curve in zero_curves(model, factor, frame)]
            for variable, rate in zip(model.variables, model.rates, strict=True)
        ],
    )
