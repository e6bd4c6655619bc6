"""The phase plane with orbits and the separatrices of its saddles."""

import math

from scipy.integrate import solve_ivp

from report_builder.core.memo import Memo
from report_builder.kinds.phase_portrait.findings import Findings, corners
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.plane.solve import solve_plane
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.phase_plane import separatrices, typical_orbits


def solve(task: PhasePortraitTask, memo: Memo) -> Findings:

    model, settings = task.model, task.settings
    runs = [follow(model, start, settings.span, sample=settings.sample) for start in settings.starts]
    tame = [run for run in runs if run.ending in ("complete", "sensitive") and run.fate.kind != "unbounded"]
    wanted = [list(run.start.values()) for run in runs] + [corner for run in tame for corner in corners(run)]
    plane = solve_plane(task, memo, tuple(wanted))
    saddles = [p for p in plane.shown if p.type == "saddle" and settings.separatrices][:12]
    careless = None
    if runs and runs[0].fate.kind == "periodic" and not runs[0].stiff:
        end = solve_ivp(Field(model), settings.span, list(runs[0].start.values())).y[:, -1]
        careless = model.state(end) if math.isfinite(end.sum()) else None
    return Findings(
        **dict(plane),
        runs=runs,
        separatrices=[curve for saddle in saddles for curve in separatrices(model, saddle, plane.window)],
        typical=[] if runs else typical_orbits(model, plane.window),
        careless_final=careless,
    )
