"""Finding the orbits of a phase portrait and the separatrices of its saddles."""

import math

from scipy.integrate import solve_ivp

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.phase_portrait.findings import Findings, is_closed, traced_saddles
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.solve import solve_plane
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.streamlines import separatrices, typical_orbits
from report_builder.model.system import Model


def solve(task: PhasePortraitTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    runs = [follow(model, start, settings.span, sample=settings.sample) for start in settings.starts]
    plane = solve_plane(task, memo, runs, with_loops=settings.separatrices)
    dividing = _separatrices(model, plane) if settings.separatrices else []
    drawn = dividing + [(cycle.x, cycle.y) for cycle in plane.cycles]
    return Findings(
        **dict(plane),
        runs=runs,
        separatrices=dividing,
        typical=[] if runs else typical_orbits(model, plane.window, drawn),
        careless_final=_careless_final(model, runs[0], settings.span) if runs else None,
    )


def _separatrices(model: Model, plane: Plane) -> list[Curve]:
    curves = []
    for saddle in traced_saddles(plane):
        curves += separatrices(model, saddle, plane.window)
    return curves


def _careless_final(model: Model, run: Run, span: Interval) -> State | None:
    """Where a closed orbit ends for a student who leaves the solver at its defaults."""
    if not is_closed(run):
        return None
    solution = solve_ivp(Field(model), span, list(run.start.values()))
    end = solution.y[:, -1]
    return model.state(end) if math.isfinite(end.sum()) else None
