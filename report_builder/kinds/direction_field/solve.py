"""Finding the arrows of one equation, its equilibria and the solutions from the author's starts."""

from bisect import bisect_right

import numpy as np

from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.direction_field.findings import CloseUp, Findings, height_of
from report_builder.kinds.direction_field.resolution import Resolution
from report_builder.kinds.direction_field.settings import DirectionFieldTask, Settings, search_region, unconverted_start
from report_builder.kinds.shared.plane.settings import ONE_TURN, angles
from report_builder.kinds.shared.plane.solve import covering
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.runs.findings import Run
from report_builder.kinds.shared.runs.solve import follow
from report_builder.mathematics.derivations.straight_lines import straight_lines
from report_builder.mathematics.solutions.constant_solutions import constant_solutions
from report_builder.mathematics.solutions.fate import fate_on_line
from report_builder.mathematics.solutions.grid_jumps import grid_jumps
from report_builder.mathematics.solutions.phase_plane import directions
from report_builder.mathematics.solutions.step_count import step_count
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibria
from report_builder.plotting import windows

# Three constant solutions show a band in which solutions rise and one in which they fall.
_FEWEST_LEVELS = 3


def solve(task: DirectionFieldTask, memo: Memo) -> Findings:
    model = task.model.without_impulses()
    settings = task.settings
    found = _equilibria(task)
    runs = [follow(task.model, start, settings.span, step=settings.step) for start in settings.starts]
    asked = settings.window.get(model.variables[0])
    constants = [] if model.autonomous else constant_solutions(model, settings.span, search_region(task))
    # A jump takes a solution off any line.
    lines = [] if task.model.jumps else straight_lines(model)
    on_lines = [] if asked else [height_of(line, time) for line in lines for time in settings.span]
    levels = [point.value for point in found.points] + constants
    if angles(model) and not asked:
        levels = _telling_levels(task, found, levels)
    window = _window(task, asked, levels + on_lines, runs)
    found = covering(model, found, [window])
    if angles(model) and not model.autonomous:
        constants = constant_solutions(model, settings.span, {model.variables[0]: window})
    resolution = Resolution(model, settings.span, window)
    enough = resolution.columns(settings.grid)
    columns = enough or settings.grid
    part = None if enough else resolution.close_up(columns)
    close_up = (
        CloseUp(span=part, directions=directions(model, (part, window), columns, settings.rows)) if part else None
    )
    return Findings(
        **fields_of(found),
        runs=runs,
        constants=constants,
        lines=lines,
        window=window,
        widened=asked is not None and window != asked,
        directions=directions(model, (settings.span, window), columns, settings.rows),
        columns=columns,
        close_up=close_up,
        too_coarse=not (enough or close_up),
        last_step=_short_last_step(settings),
        unconverted_limit=_unconverted_limit(task, found),
        jumps=_jumps(task),
        steady_between=model.autonomous and not task.model.autonomous,
    )


def _equilibria(task: DirectionFieldTask) -> Equilibria:
    model = task.model.without_impulses()
    if not model.autonomous:
        return Equilibria(points=[], complete=False)
    return find_equilibria(model, search_region(task))


def _jumps(task: DirectionFieldTask) -> list[tuple[float, float]]:
    acting = grid_jumps(task.model, np.array(task.settings.span))
    return [(jump.time, jump.size.item()) for jump in acting if jump.size.any()]


def _telling_levels(task: DirectionFieldTask, found: Equilibria, levels: list[float]) -> list[float]:
    """Of constant solutions that repeat: those that enclose the starts, and enough to show the whole pattern."""
    if task.model.without_impulses().autonomous and not found.periodic:
        return [level for level in levels if abs(level) <= ONE_TURN]
    (variable,) = task.model.variables
    starts = [start[variable] for start in task.settings.starts] or [0.0]
    low, high = min(starts), max(starts)
    count = _FEWEST_LEVELS
    if found.periodic:
        period = found.periodic.lengths[variable]
        levels = [point.value for point in found.periodic.members_in({variable: (low - period, high + period)})]
        count = max(count, len(found.periodic.cell) + 1)
    if task.described.populations:
        levels = [level for level in levels if level >= 0]
    below = sorted(level for level in levels if level < low)
    above = sorted(level for level in levels if level > high)
    nearest = sorted(levels, key=lambda level: abs(level - (low + high) / 2))
    return [*below[-1:], *above[:1], *nearest[:count]]


def _window(task: DirectionFieldTask, asked: Interval | None, levels: list[float], runs: list[Run]) -> Interval:
    """It shows every start and constant solution and, unless the author `asked` for one, each tame solution whole."""
    variable = task.model.variables[0]
    populations = task.described.populations
    to_show = [level for level in levels if not (populations and level < 0)]
    to_show += [start[variable] for start in task.settings.starts]
    if asked:
        return windows.widened(asked, to_show)
    settled: list[Interval] = []
    others: list[Interval] = []
    for run in runs:
        lowest = run.lowest[variable].value
        # A population is shown only until it dies out.
        if populations and run.start[variable] >= 0:
            lowest = max(lowest, 0)
        if run.ending != "blow-up":
            group = settled if run.ending == "complete" and run.fate.kind != "unbounded" else others
            group.append((lowest, run.highest[variable].value))
        others += [(value, value) for value in _landings(task, run) if not (populations and value < 0)]
    return windows.around(windows.without_wild(to_show or [0.0], settled, others), populations)


def _landings(task: DirectionFieldTask, run: Run) -> list[float]:
    """Where the curve is drawn just after each jump. At the frame, a jump would look like a blow-up."""
    times, (values,) = run.path.times, run.path.values
    places = [bisect_right(times, time) for time, _ in _jumps(task) if time < times[-1]]
    return [value for place in places for value in values[max(place - 1, 0) : place + 1]]


def _short_last_step(settings: Settings) -> tuple[int, float] | None:
    if not settings.step:
        return None
    count, last = step_count(settings.span, settings.step)
    return None if last == settings.step else (count, last)


def _unconverted_limit(task: DirectionFieldTask, found: Equilibria) -> State | None:
    start = unconverted_start(task)
    if start is None or not found.complete or found.continua:
        return None
    return fate_on_line(task.model, start).limit
