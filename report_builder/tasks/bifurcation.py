"""The equilibria as one parameter varies, and the points at which their number or stability changes."""

from itertools import pairwise
from typing import Any

from .. import numbers
from ..dynamics.findings import Bifurcation, Branch
from ..errors import InputError
from ..expressions.model import Model
from ..project.fields import Invalid, Span, about, declared
from ..project.files import Files
from ..project.models import Subject
from ..record import Record
from .base import Answer, Kind, Memo, Result, Task, TaskSettings
from .checks import Check, check
from .inputs import Bounds, require_autonomous


class Settings(TaskSettings):
    parameter: str = about("The parameter that varies.")
    range: Span = about("Its interval.")
    region: Bounds = about("The states to consider; all real ones if absent.", {})

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> str:
        require_autonomous(subjects[0], "equilibria to bifurcate")
        model = subjects[0].model
        parameter = declared(self.parameter, model.values, "model's parameters", "parameter")
        if all(parameter not in rate.names() for rate in model.rates):
            raise Invalid(f"The equations do not use {parameter}.", "Vary a parameter that they use.", "parameter")
        return parameter


class Regime(Record):
    """The equilibria at `sample`, a value between two neighbouring critical values."""

    low: float
    high: float
    sample: float
    equilibria: int
    positive: int
    stable: int


class Diagram(Result):
    points: list[Bifurcation]
    unnamed: list[float]
    complete: bool
    branches: list[Branch]
    regimes: list[Regime]

    @property
    def folds(self) -> list[Bifurcation]:
        return [point for point in self.points if point.type == "fold"]

    def published(self) -> dict[str, Any]:
        points = [point.model_dump(include={"type", "value", "state"}) for point in self.points]
        return {"points": points, "unnamed": self.unnamed, "complete": self.complete}

    def verdicts(self) -> dict[str, str]:
        return {"bifurcations": ", ".join(point.type for point in self.points) or "none"}

    def answers(self, task: Task[Settings]) -> list[Answer]:
        low, high = (numbers.tex(end, 8) for end in task.settings.range)
        symbol, values = task.model.symbols[task.extra], sorted({point.value for point in self.points})
        found = []
        for index, value in enumerate(values, 1):
            ask = rf"the value of \({symbol}\) between \({low}\) and \({high}\) at which a bifurcation occurs"
            ask += f" (number {index} of {len(values)}, in increasing order)" if len(values) > 1 else ""
            found.append(Answer(name=f"bifurcation {index}", ask=ask, value=value))
        return found


def solve(task: Task[Settings], memo: Memo) -> Diagram:
    # The diagram does not depend on the parameter's own value, which is the one most often edited.
    model, settings = task.model.with_values({task.extra: task.settings.range[1]}), task.settings
    key = ("diagram", model, task.extra, settings.range, settings.region)
    return memo(key, Diagram, lambda: _diagram(model, task.extra, settings))


def _diagram(model: Model, parameter: str, settings: Settings) -> Diagram:
    from ..dynamics.bifurcations import find_bifurcations
    from ..dynamics.branches import trace_branches
    from ..dynamics.equilibria import find_equilibria

    low, high = settings.range
    if find_equilibria(model.with_values({parameter: low + 0.382 * (high - low)}), settings.region).continua:
        raise InputError(
            "This model has a continuum of equilibria, which a bifurcation diagram cannot follow.",
            "Remove a variable by using the quantity that the model conserves, or use kind: simulate.",
        )
    found = find_bifurcations(model, parameter, settings.range, settings.region)
    cuts = [
        value
        for value in (*(point.value for point in found.points), *found.unnamed, *found.poles)
        if low < value < high
    ]
    regimes = []
    for first, last in pairwise(sorted({low, high, *cuts})):
        middle = (first + last) / 2
        rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 18))
        sample = next(value for value in rounded if abs(value - middle) <= (last - first) / 5)
        points = find_equilibria(model.with_values({parameter: sample}), settings.region).points
        positive, stable = sum(p.positive for p in points), sum(p.stability == "stable" for p in points)
        regimes.append(
            Regime(low=first, high=last, sample=sample, equilibria=len(points), positive=positive, stable=stable)
        )
    branches = trace_branches(model, parameter, settings.range, settings.region, cuts)
    return Diagram(
        points=found.points, unnamed=found.unnamed, complete=found.complete, branches=branches, regimes=regimes
    )


def verify(task: Task[Settings], result: Diagram) -> list[Check]:
    from ..dynamics.evidence import Probe

    model, parameter = task.model, task.extra
    critical, sides, drawn = [], [], []
    size = max((abs(x) for branch in result.branches for row in branch.states for x in row[15:45]), default=0)
    for point in result.points:
        state, probe = list(point.state.values()), Probe(model.with_values({parameter: point.value}))
        shift = 1e-9 * (abs(point.value) or task.settings.range[1] - task.settings.range[0])
        nearby = [Probe(model.with_values({parameter: point.value + side * shift})) for side in (-1, 1)]
        root = 1j * (point.frequency or 0)
        critical.append(probe.is_critical(state, root, nearby))
        sides.append(_changes_as_named(model, parameter, point, shift, max(map(abs, state)) or size or 1))
    for branch in result.branches:
        middle = len(branch.values) // 2
        state = [row[middle] for row in branch.states]
        # Newton's method leaves a zero coordinate as a tiny number, whose relative error means nothing.
        rounded = [x if abs(x) > 1e-12 * size else 0.0 for x in state]
        probe = Probe(model.with_values({parameter: branch.values[middle]}))
        drawn.append(probe.is_root(state, 1e-7) or probe.is_root(rounded, 1e-7))
    return check("critical points", critical) + check("either side", sides) + check("branches", drawn)


def _changes_as_named(model: Model, parameter: str, point: Bifurcation, shift: float, size: float) -> bool:
    from ..dynamics.equilibria import find_equilibria

    box = {key: (x - 0.02 * size, x + 0.02 * size) for key, x in point.state.items()}
    below, above = (
        find_equilibria(model.with_values({parameter: point.value + s * shift}), box).points for s in (-1, 1)
    )
    if point.type == "hopf":
        growing = [sum(re > 0 for p in points for re, _ in p.eigenvalues) for points in (below, above)]
        return len(below) == len(above) and growing[1] - growing[0] == 2 * point.side
    if point.type == "transcritical":
        return len(below) == len(above) >= 2
    return len(above) - len(below) == 2 * point.side and (point.type == "fold" or min(len(below), len(above)) >= 1)


KIND = Kind(Settings, Diagram, solve, verify)
