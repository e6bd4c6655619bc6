"""The direction field of one equation, with its equilibria and some solutions."""

from report_builder.core.memo import Memo
from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import DirectionFieldTask, search_region
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.solutions.fate import fate_on_line
from report_builder.mathematics.solutions.phase_plane import directions
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibria
from report_builder.plotting import windows


def solve(task: DirectionFieldTask, memo: Memo) -> Findings:

    model, settings = task.model, task.settings
    found = find_equilibria(model, search_region(task)) if model.autonomous else Equilibria(points=[], complete=False)
    runs = [follow(model, start, settings.span, step=settings.step) for start in settings.starts]
    needed = [point.value for point in found.points if not (task.described.populations and point.negative)]
    needed += [x for start in settings.starts for x in start.values()]
    if settings.window:
        window = windows.widened(settings.window[model.variables[0]], needed)
    else:
        tame = [run for run in runs if run.ending == "complete" and run.fate.kind != "unbounded"]
        needed += [peak.value for run in tame for peak in (*run.highest.values(), *run.lowest.values())]
        window = windows.around(needed, task.described.populations)
    arrows = directions(model, (settings.span, window), settings.grid, round(0.75 * settings.grid))
    division = step_count(settings.span, settings.step) if settings.step else None
    uneven = division if division and division[1] != settings.step else None
    size = task.described.unit_size(model.variables[0])
    slip = (
        fate_on_line(model, size * runs[-1].start[model.variables[0]]).limit
        if size and runs and model.autonomous
        else None
    )
    return Findings(
        **fields_of(found), runs=runs, window=window, directions=arrows, last_step=uneven, unconverted_limit=slip
    )
