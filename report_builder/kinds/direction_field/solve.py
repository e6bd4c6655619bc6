"""Finding the arrows of one equation, its equilibria and the solutions from the author's starts."""

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import DirectionFieldTask, Settings, search_region
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.solutions.fate import fate_on_line
from report_builder.mathematics.solutions.phase_plane import directions
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibria, Equilibrium
from report_builder.plotting import windows

# The plot is wider than it is tall, so it has fewer rows of arrows than columns.
ROWS_PER_COLUMN = 0.75


def solve(task: DirectionFieldTask, memo: Memo) -> Findings:
    model = task.model
    settings = task.settings
    found = _equilibria(task)
    runs = [follow(model, start, settings.span, step=settings.step) for start in settings.starts]
    asked = settings.window.get(model.variables[0])
    window = _window(task, asked, found.points, runs)
    rows = round(ROWS_PER_COLUMN * settings.grid)
    return Findings(
        **fields_of(found),
        runs=runs,
        finals=[run.final if run.end_time == settings.span[1] else None for run in runs],
        window=window,
        widened=asked is not None and window != asked,
        directions=directions(model, (settings.span, window), settings.grid, rows),
        last_step=_short_last_step(settings),
        unconverted_limit=_unconverted_limit(task, runs),
    )


def _equilibria(task: DirectionFieldTask) -> Equilibria:
    if not task.model.autonomous:
        return Equilibria(points=[], complete=False)
    return find_equilibria(task.model, search_region(task))


def _window(task: DirectionFieldTask, asked: Interval | None, points: list[Equilibrium], runs: list[Run]) -> Interval:
    """It shows every start and equilibrium and, unless the author `asked` for one, each bounded solution whole."""
    variable = task.model.variables[0]
    populations = task.described.populations
    to_show = [point.value for point in points if not (populations and point.negative)]
    to_show += [start[variable] for start in task.settings.starts]
    if asked:
        return windows.widened(asked, to_show)
    for run in runs:
        if run.ending == "complete" and run.fate.kind != "unbounded":
            to_show += [run.highest[variable].value, run.lowest[variable].value]
    return windows.around(to_show, populations)


def _short_last_step(settings: Settings) -> tuple[int, float] | None:
    if not settings.step:
        return None
    count, last = step_count(settings.span, settings.step)
    return None if last == settings.step else (count, last)


def _unconverted_limit(task: DirectionFieldTask, runs: list[Run]) -> State | None:
    variable = task.model.variables[0]
    unit_size = task.described.unit_size(variable)
    if not (unit_size and runs and task.model.autonomous):
        return None
    head_count = unit_size * runs[-1].start[variable]
    return fate_on_line(task.model, head_count).limit
