"""All the equilibria of an autonomous model, with their stability."""

import numpy as np

from report_builder.core.memo import Memo
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.solve import conserved, factored
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.points.matching import matching, symbolic_values
from report_builder.mathematics.field import Field
from report_builder.mathematics.roots.brackets import bracket
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.plotting import windows


def solve(task: EquilibriaTask, memo: Memo) -> Findings:

    model = task.model
    found = find_equilibria(model, task.settings.region)
    factoring = factored(model, memo)
    values = symbolic_values(model, factoring)
    has_center = len(model.variables) == 2 and any(point.reason == "conserved" for point in found.points)
    result = Findings(
        **fields_of(found),
        factoring=factoring,
        symbolic_values=values,
        matches=[matching(state, found.points) for state in values],
        conserved=conserved(model, memo) if has_center else None,
    )
    return _with_graph(task, result) if len(model.variables) == 1 else result


def _with_graph(task: EquilibriaTask, result: Findings) -> Findings:

    model, settings = task.model, task.settings
    roots = [point.value for point in result.points]
    region = settings.region.get(model.variables[0])
    shown = [x for x in roots if x >= 0 or not task.described.populations]
    if settings.window:
        window = windows.widened(settings.window, shown)
    else:
        window = windows.around([*shown, *result.breaks] or region or (), task.described.populations)
        window = (max(window[0], region[0]), min(window[1], region[1])) if region and shown else region or window
    x = np.union1d(np.linspace(*window, 401), [x for x in (*roots, *result.breaks) if window[0] <= x <= window[1]])
    y = np.where(np.isin(x, result.breaks), np.nan, Field(model).grid(0, x)[0])
    # A bracket that leaves the region might hold a root that was not looked for.
    edges = [edge + side * 1e-9 * (abs(edge) or 1) for edge, side in zip(region or (), (-1, 1), strict=False)]
    brackets = [
        bracket(model, point.value, [other for other in (*roots, *result.breaks, *edges) if other != point.value])
        if point.flow in ((1, -1), (-1, 1)) and not result.continua
        else None
        for point in result.points
    ]
    return result.model_copy(update={"brackets": brackets, "window": window, "graph": (x.tolist(), y.tolist())})
