"""The checks on a direction field: its equilibria, its arrows and its solutions."""

import math

from report_builder.evidence.slope_fields import (
    flickers,
    is_constant_solution,
    misses_constant_solution,
    slope,
    turns_back,
)
from report_builder.evidence.straight_lines import is_straight_solution, must_have_line
from report_builder.kinds.direction_field.findings import Findings
from report_builder.kinds.direction_field.settings import (
    PLOT_ASPECT,
    DirectionFieldTask,
    search_region,
    unconverted_start,
)
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.plane.verify import LAYOUT, directions_check
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.kinds.shared.runs.verify import verify_runs

CONSTANTS = Method(
    name="constant solutions",
    topic=Topic.SOLUTIONS,
    rank=23,
    description="constant solutions substituted across the interval, and a scan of the plot for others",
)
NO_CONSTANTS = CONSTANTS.model_copy(update={"description": "a scan of the plot for constant solutions"})
LINES = Method(
    name="straight lines",
    topic=Topic.SOLUTIONS,
    rank=25,
    description="each straight-line solution put back into the equation",
)
WRONG_START = Method(
    name="limit",
    topic=Topic.SOLUTIONS,
    rank=24,
    description="the limit from an unconverted start read off the phase line",
)

# As a share of the span or of a value: what is left of rounding after many steps.
ROUNDING = 1e-8
# An impulse that is within this share of the times from an end of the span is at that end.
SAME_TIME = 1e-12


def verify(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    model = task.model.without_impulses()
    settings = task.settings
    checks = verify_points(model, findings, search_region(task), shown=[findings.window]) if model.autonomous else []
    window = (settings.span, findings.window)
    return [
        *checks,
        *_verify_constants(task, findings),
        *_verify_lines(task, findings),
        directions_check(model, findings.directions, window, findings.columns, settings.rows),
        *_verify_close_up(task, findings),
        LAYOUT.gave(
            _fits_settings(task, findings)
            and _columns_suffice(task, findings)
            and _steps_fill_span(task, findings)
            and _jumps_hold(task, findings)
        ),
        *verify_runs(task.model, findings.runs, settings.span),
        *_verify_wrong_start(task, findings),
    ]


def _verify_close_up(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    if findings.close_up is None:
        return []
    window = (findings.close_up.span, findings.window)
    arrows = findings.close_up.directions
    return [directions_check(task.model.without_impulses(), arrows, window, findings.columns, task.settings.rows)]


def _columns_suffice(task: DirectionFieldTask, findings: Findings) -> bool:
    model = task.model.without_impulses()
    if model.autonomous:
        return not (findings.too_coarse or findings.close_up)
    if findings.too_coarse:
        return findings.close_up is None and turns_back(model, task.settings.span, findings.window)
    drawn = findings.close_up.span if findings.close_up else task.settings.span
    return not flickers(model, drawn, findings.window, findings.columns, PLOT_ASPECT)


def _verify_constants(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    model = task.model.without_impulses()
    span = task.settings.span
    if model.autonomous:
        return [CONSTANTS.gave(False)] if findings.constants else []
    claims_equilibria = findings.points or findings.continua or findings.complete
    hold = all(is_constant_solution(model, value, span) for value in findings.constants)
    missed = misses_constant_solution(model, findings.constants, span, findings.window)
    method = CONSTANTS if findings.constants else NO_CONSTANTS
    return [method.gave(hold and not missed and not claims_equilibria)]


def _verify_lines(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    if task.model.jumps:
        return [LINES.gave(False)] if findings.lines else []
    if not findings.lines:
        return [LINES.gave(False)] if not task.model.autonomous and must_have_line(task.model) else []
    are_distinct = len({line.formula for line in findings.lines}) == len(findings.lines)
    return [LINES.gave(are_distinct and all(is_straight_solution(task.model, line) for line in findings.lines))]


def _fits_settings(task: DirectionFieldTask, findings: Findings) -> bool:
    asked = task.settings.window.get(task.model.variables[0])
    widened = asked is not None and asked != findings.window
    wanted = [(start, task.settings.step) for start in task.settings.starts]
    return findings.widened == widened and [(run.start, run.step) for run in findings.runs] == wanted


def _jumps_hold(task: DirectionFieldTask, findings: Findings) -> bool:
    model = task.model
    begin, end = task.settings.span
    near = SAME_TIME * max(abs(begin), abs(end))
    acting = [(time, size) for time, (size,) in model.jumps.items() if size and begin - near <= time < end - near]
    is_steady = bool(model.jumps) and model.time not in model.without_impulses().rates[0].names()
    return findings.jumps == acting and findings.steady_between == is_steady


def _steps_fill_span(task: DirectionFieldTask, findings: Findings) -> bool:
    step = task.settings.step
    if step is None:
        return findings.last_step is None
    begin, end = task.settings.span
    length = end - begin
    if findings.last_step is None:
        return abs(math.remainder(length, step)) <= ROUNDING * length
    count, last = findings.last_step
    return 0 < last < step and math.isclose((count - 1) * step + last, length, rel_tol=ROUNDING)


def _verify_wrong_start(task: DirectionFieldTask, findings: Findings) -> list[Check]:
    """A solution moves to the next equilibrium in the direction of its slope, unless the rate breaks on the way."""
    start = unconverted_start(task)
    if start is None or not findings.complete or findings.continua:
        return [] if findings.unconverted_limit is None else [WRONG_START.gave(False)]
    rate = slope(task.model, 0, start)
    stops = [*(point.value for point in findings.points), *findings.breaks]
    ahead = [value for value in stops if (value - start) * rate > 0 or math.isclose(value, start)]
    nearest = min(ahead, key=lambda value: abs(value - start), default=None)
    if findings.unconverted_limit is None:
        # A population that passes through zero has died out on the way.
        return [WRONG_START.gave(nearest is None or nearest in findings.breaks or nearest < 0)]
    (limit,) = findings.unconverted_limit.values()
    return [WRONG_START.gave(nearest is not None and math.isclose(limit, nearest, rel_tol=ROUNDING))]
