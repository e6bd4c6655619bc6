"""Finding the orbits of a phase portrait and the separatrices of its saddles."""

import math

from scipy.integrate import solve_ivp

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.phase_portrait.findings import Findings
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.plane.findings import Plane, corners
from report_builder.kinds.shared.plane.solve import solve_plane
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.streamlines import separatrices, typical_orbits
from report_builder.model.system import Model

# Each saddle costs four orbits, and a periodic field can fill the window with saddles.
MOST_SADDLES = 12


def solve(task: PhasePortraitTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    runs = [follow(model, start, settings.span, sample=settings.sample) for start in settings.starts]
    plane = solve_plane(task, memo, also_show=_states_to_show(runs))
    return Findings(
        **dict(plane),
        runs=runs,
        separatrices=_separatrices(model, plane) if settings.separatrices else [],
        typical=[] if runs else typical_orbits(model, plane.window),
        careless_final=_careless_final(model, runs[0], settings.span) if runs else None,
    )


def _states_to_show(runs: list[Run]) -> list[list[float]]:
    """Every start, and the whole of each orbit that stays bounded."""
    states = [list(run.start.values()) for run in runs]
    for run in runs:
        if run.ending in ("complete", "sensitive") and run.fate.kind != "unbounded":
            states += corners(run)
    return states


def _separatrices(model: Model, plane: Plane) -> list[Curve]:
    saddles = [point for point in plane.shown if point.type == "saddle"]
    curves = []
    for saddle in saddles[:MOST_SADDLES]:
        curves += separatrices(model, saddle, plane.window)
    return curves


def _careless_final(model: Model, run: Run, span: Interval) -> State | None:
    """Where a closed orbit ends for a student who leaves the solver at its defaults."""
    if run.fate.kind != "periodic" or run.stiff:
        return None
    solution = solve_ivp(Field(model), span, list(run.start.values()))
    end = solution.y[:, -1]
    return model.state(end) if math.isfinite(end.sum()) else None
