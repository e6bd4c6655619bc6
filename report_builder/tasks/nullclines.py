"""The nullclines of a plane system, with its field and its equilibria."""

from typing import Any

from .. import limits
from ..dynamics.findings import Curve, Directions, Equilibrium, Factoring
from ..expressions.tree import Node
from ..project.fields import about
from ..project.files import Files
from ..project.models import Subject
from ..record import Interval, Region
from . import windows
from .base import Kind, Memo, Task, TaskSettings
from .checks import Check, check
from .direction_field import directions_check
from .inputs import Bounds, require_autonomous, require_variables
from .points import WithEquilibria, factored, fields_of, verify_factoring, verify_points


class Settings(TaskSettings):
    window: Bounds = about("The part of the plane to draw; chosen to show the equilibria if absent.", {})
    grid: int = about("Arrows across the plot.", 20, ge=4, le=limits.GRID)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_variables(subjects[0], 2, "A phase plane")
        require_autonomous(subjects[0], "fixed phase plane")


class Plane(WithEquilibria):
    factoring: Factoring | None
    window: tuple[Interval, Interval]
    directions: Directions
    # For each variable, the curves on which its rate is zero.
    nullclines: list[list[Curve]]

    def shows(self, values: list[float]) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(values, map(windows.padded, self.window), strict=True))

    @property
    def shown(self) -> list[Equilibrium]:
        return [point for point in self.points if self.shows(point.values)]

    def published(self) -> dict[str, Any]:
        branches = self.factoring.nullclines if self.factoring else []
        return super().published() | {"nullclines": [{"of": branch.of, "latex": branch.tex} for branch in branches]}


def _region(task: Task[Any]) -> Region:
    """Where the equilibria must be searched for, the window is where to search."""
    rational = not any(node.op in ("call", "constant") for rate in task.model.rates for node in rate.walk())
    return {} if rational else task.settings.window


def solve(task: Task[Any], memo: Memo, also_show: tuple[list[float], ...] = ()) -> Plane:
    from ..dynamics.equilibria import find_equilibria
    from ..dynamics.plane import directions, zero_curves

    model, settings, populations = task.model, task.settings, task.subject.populations
    found = find_equilibria(model, _region(task))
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


def verify(task: Task[Any], result: Plane) -> list[Check]:
    import numpy as np

    from ..dynamics.field import Field

    model, region, field = task.model, _region(task), Field(task.model)
    shifts = 0.02 * np.ptp(result.window, axis=1) * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    small = []
    for index, curves in enumerate(result.nullclines):
        for curve in map(np.array, curves):
            around = np.nan_to_num([np.abs(field.grid(0, *(curve + shift[:, None]))[index]) for shift in shifts])
            small.append(np.mean(np.abs(field.grid(0, *curve)[index]) > 0.3 * around.max(axis=0)) < 0.2)
    return [
        *verify_points(model, result, region),
        *verify_factoring(model, result.factoring, result, region),
        directions_check(task, result.directions),
        *check("nullclines", small),
    ]


KIND = Kind(Settings, Plane, solve, verify)
