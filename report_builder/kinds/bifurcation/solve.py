"""The equilibria as one parameter varies, and the points at which their number or stability changes."""

from itertools import pairwise

from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.kinds.bifurcation.findings import Findings, Regime
from report_builder.kinds.bifurcation.settings import BifurcationTask, Settings
from report_builder.mathematics.bifurcations.branches import trace_branches
from report_builder.mathematics.bifurcations.critical_points import find_bifurcations
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model


def solve(task: BifurcationTask, memo: Memo) -> Findings:
    # The diagram does not depend on the parameter's own value, which is the one most often edited.
    model, settings = task.model.with_values({task.prepared: task.settings.range[1]}), task.settings
    key = ("diagram", model, task.prepared, settings.range, settings.region)
    return memo(key, Findings, lambda: _diagram(model, task.prepared, settings))


def _diagram(model: Model, parameter: str, settings: Settings) -> Findings:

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
    return Findings(
        points=found.points, unnamed=found.unnamed, complete=found.complete, branches=branches, regimes=regimes
    )
