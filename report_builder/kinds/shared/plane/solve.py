"""The nullclines of a plane system, with its field, its equilibria and its limit cycles."""

from collections.abc import Sequence

from report_builder.core.memo import Memo
from report_builder.core.records import Interval
from report_builder.evidence.limit_cycles import is_limit_cycle
from report_builder.kinds.shared.algebra.solve import factored
from report_builder.kinds.shared.caution import is_cautious
from report_builder.kinds.shared.plane.findings import Plane
from report_builder.kinds.shared.plane.settings import PlaneTask, cycle_centres, meaningful, search_region
from report_builder.kinds.shared.plane.window import around_thresholds, choose_window
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.limit_cycles import limit_cycles
from report_builder.mathematics.solutions.phase_plane import Window, directions, zero_curves
from report_builder.mathematics.solutions.resting_curves import resting_curves
from report_builder.mathematics.solutions.saddle_loops import loop_corners
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibria
from report_builder.model.system import Model
from report_builder.plotting import windows


def solve_plane(task: PlaneTask, memo: Memo, runs: Sequence[Run] = (), with_loops: bool = False) -> Plane:
    model = task.model
    found = find_equilibria(model, search_region(task))
    points = meaningful(task, found.points)
    landmarks = [] if runs else around_thresholds(task, found.continua)
    window = choose_window(task, points, runs, also_show=landmarks)
    loops = loop_corners(model, points, window) if with_loops and len(task.settings.window) < len(window) else []
    if not all(low <= value <= high for state in loops for value, (low, high) in zip(state, window, strict=True)):
        landmarks += loops
        window = choose_window(task, points, runs, landmarks)
    on_cycles = [run.fate.on_cycle for run in runs if run.fate.kind == "cycle" and run.fate.on_cycle]
    cycles = limit_cycles(model, cycle_centres(task, found.points), window, on_cycles)
    if is_cautious():
        cycles = [cycle for cycle in cycles if is_limit_cycle(model, cycle)]
    if cycles:
        window = choose_window(task, points, runs, landmarks + [state for cycle in cycles for state in cycle.corners])
    found = covering(model, found, window)
    frame = (windows.padded(window[0]), windows.padded(window[1]))
    factoring = factored(model, memo)
    return Plane(
        **fields_of(found),
        factoring=factoring,
        window=window,
        directions=directions(model, window, task.settings.grid, task.settings.grid),
        nullclines=[_nullclines(model, index, factoring, frame) for index in range(2)],
        resting=resting_curves(model, found.continua, frame),
        cycles=cycles,
    )


def covering(model: Model, found: Equilibria, window: Sequence[Interval]) -> Equilibria:
    """Searched again if the window reaches past the first search, so that no equilibrium on the plot is unmarked."""
    region = dict(found.searched)
    for variable, (low, high) in zip(model.variables, window, strict=True):
        if variable in region:
            region[variable] = windows.widened(region[variable], [low, high])
    return found if region == found.searched else find_equilibria(model, region)


def _nullclines(model: Model, index: int, factoring: Factoring | None, frame: Window) -> list[Curve]:
    """The curves on which the rate of variable `index` is zero."""
    if factoring:
        # Factor by factor, because a squared factor touches zero without changing the sign of the rate.
        factors = [branch.factor for branch in factoring.nullclines if branch.of == model.variables[index]]
    else:
        factors = [model.rates[index]]
    curves = []
    for factor in factors:
        curves += zero_curves(model, factor, frame)
    return curves
