"""Finding the orbits of a phase portrait and the separatrices of its saddles."""

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.phase_portrait.findings import (
    MOST_SADDLES,
    Findings,
    crosses,
    destinations,
    is_closed,
    traced_saddles,
)
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import meaningful
from report_builder.kinds.shared.plane.solve import solve_plane
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.solutions.default_solver import default_final
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.streamlines import OVERRUN, separatrices, typical_orbits
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

# A saddle up to so many widths and heights of the window outside it may send a separatrix across.
OUTER_REACH = 1.0


def solve(task: PhasePortraitTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    runs = [follow(model, start, settings.span, sample=settings.sample) for start in settings.starts]
    plane = solve_plane(task, memo, runs, with_loops=settings.separatrices)
    dividing, outer_saddles = _separatrices(task, plane) if settings.separatrices else ([], [])
    drawn = dividing + [(cycle.x, cycle.y) for cycle in plane.cycles]
    return Findings(
        **dict(plane),
        runs=runs,
        separatrices=dividing,
        outer_saddles=outer_saddles,
        typical=[] if runs else typical_orbits(model, plane.window, drawn),
        careless_final=_careless_final(model, runs[0], settings.span) if runs else None,
    )


def _separatrices(task: PhasePortraitTask, plane: Plane) -> tuple[list[Curve], list[State]]:
    """The curves, and the saddles off the plot to which the last of them belong."""
    ends = destinations(plane)
    inner = traced_saddles(plane)
    curves = []
    for saddle in inner:
        curves += separatrices(task.model, saddle, plane.window, ends)
    outer = []
    for saddle in _saddles_nearby(task, plane)[: MOST_SADDLES - len(inner)]:
        own = separatrices(task.model, saddle, plane.window, ends, OUTER_REACH + OVERRUN)
        if any(crosses(curve, plane) for curve in own):
            curves += own
            outer.append(saddle.state)
    return curves, outer


def _saddles_nearby(task: PhasePortraitTask, plane: Plane) -> list[Equilibrium]:
    """Those off the plot but within reach of it, nearest first."""

    def distance(point: Equilibrium) -> float:
        sides = zip(point.values, plane.window, strict=True)
        return max(max(low - value, value - high) / (high - low) for value, (low, high) in sides)

    points = plane.points
    if plane.searched:
        around = [(low - OUTER_REACH * (high - low), high + OUTER_REACH * (high - low)) for low, high in plane.window]
        points = find_equilibria(task.model, dict(zip(task.model.variables, around, strict=True))).points
    hidden = [point for point in meaningful(task, points) if point.type == "saddle" and not plane.shows(point.values)]
    return sorted((point for point in hidden if distance(point) <= OUTER_REACH), key=distance)


def _careless_final(model: Model, run: Run, span: Interval) -> State | None:
    """Where a closed orbit ends for a student who leaves the solver at its defaults."""
    return default_final(model, run.start, span) if is_closed(run) else None
