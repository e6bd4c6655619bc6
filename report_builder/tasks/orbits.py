"""Time eliminated from a plane system: the slope of its orbits, and a conserved quantity if there is one."""

from typing import Any

from ..dynamics.findings import Conserved
from ..expressions.code import plain
from ..expressions.model import Model
from ..expressions.tree import Node
from ..project.files import Files
from ..project.models import Subject
from .base import Kind, Memo, Result, Task, TaskSettings
from .checks import Check
from .inputs import require_autonomous, require_variables
from .points import derivation_check


class Settings(TaskSettings):
    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_variables(subjects[0], 2, "Eliminating time")
        require_autonomous(subjects[0], "fixed orbits")


class Orbits(Result):
    conserved: Conserved
    slope_in_numbers: Node

    def published(self) -> dict[str, Any]:
        quantity = self.conserved.quantity
        return {"slope": plain(self.conserved.slope), "conserved": plain(quantity) if quantity else None}

    def verdicts(self) -> dict[str, str]:
        return {"conserved quantity": "found" if self.conserved.quantity else "none found"}


def conserved(model: Model, memo: Memo) -> Conserved:
    from ..dynamics.conserved import eliminate_time

    general = model.signs_only()
    return memo(("conserved", general), Conserved, lambda: eliminate_time(general))


def solve(task: Task[Settings], memo: Memo) -> Orbits:
    from ..dynamics.factoring import factor_rate

    below, above = (factor_rate(task.model, rate).replace(dict(task.model.parameters)) for rate in task.model.rates)
    return Orbits(conserved=conserved(task.model, memo), slope_in_numbers=Node("div", (above, below)))


def verify_conserved(model: Model, found: Conserved) -> list[Check]:
    import numpy as np

    from ..dynamics.field import Field, on_arrays

    if found.quantity is None:
        return []
    quantity = on_arrays([found.quantity], model.variables, model.values)
    x, y = (grid.ravel() for grid in np.meshgrid(np.geomspace(0.013, 170, 9), np.geomspace(0.017, 130, 9)))
    rates = Field(model).grid(0, x, y)
    with np.errstate(all="ignore"):
        parts = [(quantity(*(x, y) * (1 + h)) - quantity(*(x, y) * (1 - h)))[0] for h in 1e-5 * np.eye(2)[:, :, None]]
        terms = np.array(parts) * rates / (2e-5 * np.array([x, y]))
        noise = 1e-9 * np.abs(quantity(x, y)[0]) * np.abs(rates / (x, y)).sum(axis=0)
        changes = np.abs(terms.sum(axis=0)) > 1e-4 * np.abs(terms).sum(axis=0) + noise
    return [
        derivation_check(all(step.verified for step in found.steps)),
        Check(name="conserved quantity", passed=bool(changes.mean() < 0.1)),
    ]


def verify(task: Task[Settings], result: Orbits) -> list[Check]:
    import numpy as np

    from ..dynamics.field import Field, on_arrays

    model, points = task.model, (np.geomspace(0.013, 170, 9), np.geomspace(13, 0.017, 9))
    slopes = on_arrays([result.slope_in_numbers, result.conserved.slope], model.variables, model.values)(*points)
    dx, dy = Field(model).grid(0, *points)
    with np.errstate(all="ignore"):
        wrong = np.abs(slopes * dx - dy) > 1e-9 * np.abs(dy) + 1e-12 * np.abs(dx)
    slope = Check(name="slope", passed=not wrong.any())
    return [slope, *verify_conserved(model, result.conserved)]


KIND = Kind(Settings, Orbits, solve, verify)
