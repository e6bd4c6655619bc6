from typing import Any

import numpy as np

from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import search_region
from report_builder.kinds.shared.points.verify import verify_factoring, verify_points
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Directions
from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.tasks import Task

NULLCLINES = Method(
    name="nullclines", topic=Topic.PLOTS, rank=2, description="the rates evaluated along the nullclines"
)
FIELD = Method(name="field", topic=Topic.PLOTS, rank=1, description="a sample of the arrows recomputed")


def directions_check(task: Task[Any, Any], arrows: Directions) -> Check:

    model = task.model
    names = model.variables if len(model.variables) == 2 else (model.time, *model.variables)
    sampled = list(zip(arrows.x, arrows.y, arrows.dx, arrows.dy, strict=True))[::7]
    size = max((abs(slope) for *_, dx, dy in sampled for slope in (dx, dy)), default=0)
    wrong = any(
        abs(evaluate(rate, model.values | dict(zip(names, (x, y), strict=True))) - slope) > 1e-9 * size
        for x, y, *slopes in sampled
        for rate, slope in zip(reversed(model.rates), reversed(slopes), strict=False)
    )
    return FIELD.gave(not wrong)


def verify_plane(task: Task[Any, Any], result: Plane) -> list[Check]:

    model, region, field = task.model, search_region(task), Field(task.model)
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
        *NULLCLINES.over(small),
    ]
