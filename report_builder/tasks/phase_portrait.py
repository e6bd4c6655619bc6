"""The phase plane with orbits and the separatrices of its saddles."""

import math
from typing import Any

from ..dynamics.findings import Curve
from ..project.fields import Invalid, Positive, Span, about
from ..project.files import Files
from ..project.models import Subject
from ..record import State
from . import nullclines
from .base import Answer, Kind, Memo, Task
from .checks import Check
from .inputs import Starts, limit_steps
from .runs import Run, follow, run_answers, run_verdicts, verify_runs


class Settings(nullclines.Settings):
    starts: Starts = about("Starting states of the orbits; typical orbits are drawn if absent.", [])
    span: Span = about("How long the orbits are followed.", (0.0, 0.0))
    sample: Positive | None = about("The time between plotted points.", None)
    separatrices: bool = about("Whether to draw the separatrices of the saddles.", True)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        super().prepare(subjects, files)
        if self.starts and "span" not in self.model_fields_set:
            raise Invalid("The orbits need a span.", "Add one, such as span: [0, 20].")
        limit_steps(self.span, [self.sample] if self.sample else [], len(self.starts), "sample")


class Portrait(nullclines.Plane):
    runs: list[Run]
    separatrices: list[Curve]
    typical: list[Curve]
    # Where a solver at its default tolerances ends, if the first orbit is closed: drift that looks like a spiral.
    careless_final: State | None

    @property
    def leaving(self) -> list[Run]:
        """The orbits that run outside the window."""
        return [run for run in self.runs if not all(map(self.shows, _corners(run)))]

    def published(self) -> dict[str, Any]:
        return super().published() | {"runs": [run.published() for run in self.runs]}

    def verdicts(self) -> dict[str, str]:
        return run_verdicts(self.runs)

    def answers(self, task: Task[Settings]) -> list[Answer]:
        return run_answers(task.model, self.runs, task.settings.span)


def _corners(run: Run) -> list[list[float]]:
    return [[peak.value for peak in extremes.values()] for extremes in (run.lowest, run.highest)]


def solve(task: Task[Settings], memo: Memo) -> Portrait:
    from scipy.integrate import solve_ivp

    from ..dynamics.field import Field
    from ..dynamics.plane import separatrices, typical_orbits

    model, settings = task.model, task.settings
    runs = [follow(model, start, settings.span, sample=settings.sample) for start in settings.starts]
    tame = [run for run in runs if run.ending in ("complete", "sensitive") and run.fate.kind != "unbounded"]
    wanted = [list(run.start.values()) for run in runs] + [corner for run in tame for corner in _corners(run)]
    plane = nullclines.solve(task, memo, tuple(wanted))
    saddles = [p for p in plane.shown if p.type == "saddle" and settings.separatrices][:12]
    careless = None
    if runs and runs[0].fate.kind == "periodic" and not runs[0].stiff:
        end = solve_ivp(Field(model), settings.span, list(runs[0].start.values())).y[:, -1]
        careless = model.state(end) if math.isfinite(end.sum()) else None
    return Portrait(
        **dict(plane),
        runs=runs,
        separatrices=[curve for saddle in saddles for curve in separatrices(model, saddle, plane.window)],
        typical=[] if runs else typical_orbits(model, plane.window),
        careless_final=careless,
    )


def verify(task: Task[Settings], result: Portrait) -> list[Check]:
    return nullclines.verify(task, result) + verify_runs(task.model, result.runs, task.settings.span)


KIND = Kind(Settings, Portrait, solve, verify)
