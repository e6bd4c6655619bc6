"""What a study of fixed-step methods finds."""

from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record, State
from report_builder.kinds.euler.runs import Convergence, ErrorSigns, StepRun
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Path, start_text
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.solutions.findings import Ending, Fate
from report_builder.mathematics.solutions.methods import EULER, METHOD_NAMES

# An answer box has room for this many runs. Beyond it, only those with the smallest step are quoted.
_MOST_QUOTED = 6
# Two rows of two panels fit a page.
_MOST_PANELS = 4
# A quiz states its numbers to this many figures, enough to repeat the computation.
_QUIZ_FIGURES = 8
_PUBLISHED_OF_A_RUN = {"start", "step", "steps", "final", "method", "last_step", "end_time", "order"}


class Study(Record):
    """Everything from one start. The runs are in the order of the methods, and for each in that of the steps."""

    start: State
    runs: list[StepRun]
    has_formula: bool
    stiff: bool
    ending: Ending
    event_time: float | None
    later_blow_up: float | None
    true_final: State | None
    true_path: Path
    fate: Fate
    # The state after one Euler step from the count itself, taken without converting it to the model's unit.
    unconverted: State | None

    def _by_method(self) -> list[list[StepRun]]:
        grouped: dict[str, list[StepRun]] = {}
        for run in self.runs:
            grouped.setdefault(run.method, []).append(run)
        return list(grouped.values())

    @property
    def ceases(self) -> bool:
        """Whether the true solution stops existing within the span."""
        return self.ending in ("blow-up", "singular")

    @property
    def panel_count(self) -> int:
        """How many of the variables are drawn against time."""
        return min(len(self.start), _MOST_PANELS)

    @property
    def tabulated_runs(self) -> list[StepRun]:
        """Each method at the first step size."""
        return [runs[0] for runs in self._by_method()]

    @property
    def shortened_runs(self) -> list[StepRun]:
        """One run for each step size that does not divide the span."""
        return [run for run in self._by_method()[0] if run.last_step != run.step]

    @property
    def broken_runs(self) -> list[StepRun]:
        return [run for run in self.runs if not run.completed]

    @property
    def measured_runs(self) -> list[StepRun]:
        return [run for run in self.runs if run.errors]

    @property
    def crossing_runs(self) -> list[StepRun]:
        """Those whose error changes sign."""
        return [run for run in self.runs if run.errors and run.errors.sign_changes]

    @property
    def drifting_runs(self) -> list[StepRun]:
        """Those along which the conserved quantity was followed."""
        return [run for run in self.runs if run.drift]

    @property
    def worst_run(self) -> StepRun | None:
        """The one with the largest error, unless none has any."""
        inexact = [run for run in self.runs if run.max_error]
        return max(inexact, key=lambda run: run.max_error or 0, default=None)

    @property
    def has_clear_errors(self) -> bool:
        """Whether any error stands clear of rounding, so that there is something to plot."""
        return any(run.errors and run.errors.path.times for run in self.runs)

    @property
    def errors_fade(self) -> bool:
        """Whether the true solution settles at an equilibrium, and every measured error dies down with it."""
        fading = [run.errors.fades for run in self.runs if run.errors]
        return self.fate.kind == "equilibrium" and bool(fading) and all(fading)

    @property
    def error_signs(self) -> ErrorSigns | None:
        """Of the first method."""
        return ErrorSigns.of(self._by_method()[0])

    @property
    def convergence(self) -> list[Convergence]:
        """For each method that has an observed order."""
        return [found for found in map(Convergence.of, self._by_method()) if found]

    @property
    def spirals_outward(self) -> bool:
        """Whether the true orbit is closed while the first run, by Euler's method, makes ever wider turns round it."""
        run = self.runs[0]
        gains = run.drift_change is not None and run.drift_change > 0
        return self.fate.kind == "periodic" and run.method == EULER.key and gains and run.swings_ever_wider

    @property
    def approach(self) -> Literal["rises", "falls"] | None:
        """How the true solution of a single equation moves to its equilibrium, if it tends to one."""
        if self.fate.kind != "equilibrium" or not self.fate.limit or len(self.start) != 1:
            return None
        [(variable, start)] = self.start.items()
        return "rises" if self.fate.limit[variable] > start else "falls"


class Findings(TaskFindings):
    studies: list[Study]
    tolerance: float | None
    conserved: Conserved | None

    @property
    def runs(self) -> list[StepRun]:
        return [run for study in self.studies for run in study.runs]

    @property
    def all_measured(self) -> bool:
        return all(run.errors for run in self.runs)

    @property
    def stiff(self) -> bool:
        return any(study.stiff for study in self.studies)

    @property
    def best(self) -> StepRun | None:
        """The cheapest method and step that meets the tolerance from every start."""
        if not self.tolerance:
            return None
        good = []
        for same_choice in zip(*(study.runs for study in self.studies), strict=True):
            if all(run.is_within(self.tolerance) for run in same_choice):
                good.append(same_choice[0])
        return min(good, key=lambda run: run.evaluations, default=None)

    @property
    def excess_work(self) -> float | None:
        """How many times the work of the best choice the costliest takes, if that is more."""
        best = self.best
        most = max(run.evaluations for run in self.runs)
        return most / best.evaluations if best and most > best.evaluations else None

    def quoted_runs(self, study: Study) -> list[StepRun]:
        """Those of `study` that the short answer gives."""
        if len(self.runs) <= _MOST_QUOTED:
            return study.runs
        smallest = min(run.step for run in study.runs)
        return [run for run in study.runs if run.step == smallest]

    def published(self) -> dict[str, object]:
        runs = [_published(run) for run in self.runs]
        best = self.best
        return {"runs": runs, "tolerance": self.tolerance, "best_step": best.step if best else None}

    def verdicts(self) -> dict[str, str]:
        if not self.tolerance:
            return {}
        best = self.best
        return {"best step": numbers.plain(best.step) if best else "none"}

    def answers(self, task: EulerTask) -> list[Answer]:
        found = []
        for number, study in enumerate(self.studies, 1):
            prefix = f"start {number} " if len(self.studies) > 1 else ""
            for run in study.runs:
                found += _answers_of(task, run, f"{prefix}{run.method} h={run.step:g}")
        return found


def _published(run: StepRun) -> dict[str, object]:
    diverged = run.divergence.published() if run.divergence else None
    return run.model_dump(include=_PUBLISHED_OF_A_RUN) | {"max_error": run.max_error, "diverged": diverged}


def _answers_of(task: EulerTask, run: StepRun, name: str) -> list[Answer]:
    model = task.model
    begin, end = task.settings.span
    given = (
        rf"when the {METHOD_NAMES[run.method]} method takes steps of \({numbers.tex(run.step, _QUIZ_FIGURES)}\) "
        rf"from {start_text(model, run.start, begin)} "
        rf"to \({model.symbols[model.time]} = {numbers.tex(end, _QUIZ_FIGURES)}\)"
    )
    found = []
    if run.quotable:
        for variable, value in run.final.items():
            ask = rf"the last value of \({model.symbols[variable]}\) {given}"
            found.append(Answer(name=f"{name} final {variable}", ask=ask, value=value))
    if run.errors and run.quotable:
        ask = f"the largest absolute error {given}"
        found.append(Answer(name=f"{name} max error", ask=ask, value=run.errors.largest))
    return found
