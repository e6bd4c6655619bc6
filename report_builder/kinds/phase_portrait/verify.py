"""The checks on a phase portrait: those of its plane and those of its orbits."""

import math

from report_builder.evidence.default_solver import ends_at
from report_builder.evidence.streamlines import follows_field, is_saddle
from report_builder.kinds.phase_portrait.findings import Findings, traced_saddles
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.plane.verify import LAYOUT, verify_plane
from report_builder.kinds.shared.runs.drift import DRIFT
from report_builder.kinds.shared.runs.verify import verify_runs
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.solutions.plane_findings import TYPICAL_ORBITS

STREAMLINES = Method(
    name="streamlines",
    topic=Topic.PLOTS,
    rank=4,
    description="each segment of the orbits that are traced for their shape, against the direction of the field",
)

# A separatrix begins or ends within this share of the window from its saddle.
AT_SADDLE = 1e-3
SEPARATRICES_OF_A_SADDLE = 4


def verify(task: PhasePortraitTask, findings: Findings) -> list[Check]:
    checks = verify_plane(task, findings) + verify_runs(task.model, findings.runs, task.settings.span)
    wanted = [(start, None) for start in task.settings.starts]
    checks.append(LAYOUT.gave([(run.start, run.step) for run in findings.runs] == wanted))
    return checks + _verify_streamlines(task, findings) + _verify_drift(task, findings)


def _verify_streamlines(task: PhasePortraitTask, findings: Findings) -> list[Check]:
    field = Field(task.model)
    outcomes = [follows_field(field, curve, findings.window) for curve in findings.separatrices + findings.typical]
    if not task.settings.starts:
        outcomes.append(len(findings.typical) == TYPICAL_ORBITS)
    saddles = traced_saddles(findings) if task.settings.separatrices else []
    outer = [list(state.values()) for state in findings.outer_saddles]
    outcomes += [is_saddle(field, state, findings.window) and not findings.shows(state) for state in outer]
    places = [saddle.values for saddle in saddles] + outer
    ends = [place for place in places for _ in range(SEPARATRICES_OF_A_SADDLE)]
    if len(ends) != len(findings.separatrices):
        return [STREAMLINES.gave(False)]
    outcomes += [_touches(curve, end, findings) for curve, end in zip(findings.separatrices, ends, strict=True)]
    return STREAMLINES.over(outcomes)


def _touches(curve: Curve, saddle: list[float], findings: Findings) -> bool:
    width, height = (high - low for low, high in findings.window)
    x, y = curve
    return any(math.hypot((x[end] - saddle[0]) / width, (y[end] - saddle[1]) / height) < AT_SADDLE for end in (0, -1))


def _verify_drift(task: PhasePortraitTask, findings: Findings) -> list[Check]:
    if not findings.first_is_closed:
        return [] if findings.careless_final is None else [DRIFT.gave(False)]
    return [DRIFT.gave(ends_at(task.model, findings.runs[0].start, task.settings.span, findings.careless_final))]
