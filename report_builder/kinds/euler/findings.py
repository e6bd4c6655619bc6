"""What a study of fixed-step methods finds."""

from typing import Any

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.findings import Path, start_text
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.solutions.findings import Ending, Fate

METHOD_NAMES = {"euler": "Euler", "improved_euler": "improved Euler", "rk4": "RK4"}
_STAGES = {"euler": 1, "improved_euler": 2, "rk4": 4}


class Row(Record):
    time: float
    state: list[float]
    true: list[float] | None


class Errors(Record):
    """Against the true solution. With several variables, the error is the largest of theirs."""

    largest: float
    largest_at: float
    final: float
    path: Path
    # For one variable: the sign of the first error, and the steps across which the sign changes.
    first_sign: int
    sign_changes: list[Interval]
    # The largest "error" found by setting each value against the true one a step later.
    misaligned: float

    @property
    def fades(self) -> bool:
        return self.final < 0.1 * self.largest


class StepRun(Record):
    start: State
    method: str
    step: float
    steps: int
    last_step: float
    final: State
    end_time: float
    rows: list[Row]
    errors: Errors | None
    order: float | None
    path: Path
    drift: Path | None
    # Where the first Euler step lands if each variable is updated with the new values of those before it.
    sequential: list[float] | None

    @property
    def max_error(self) -> float | None:
        return self.errors.largest if self.errors else None

    @property
    def evaluations(self) -> int:
        return self.steps * _STAGES[self.method]


class Study(Record):
    """Everything from one start."""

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


class Findings(TaskFindings):
    studies: list[Study]
    tolerance: float | None
    conserved: Conserved | None

    @property
    def runs(self) -> list[StepRun]:
        return [run for study in self.studies for run in study.runs]

    @property
    def best(self) -> StepRun | None:
        """The cheapest method and step that meets the tolerance from every start."""
        columns = zip(*(study.runs for study in self.studies), strict=True)
        allowed = self.tolerance or 0
        good = [runs[0] for runs in columns if all(run.errors and run.errors.largest <= allowed for run in runs)]
        return min(good, key=lambda run: run.evaluations, default=None) if self.tolerance else None

    def published(self) -> dict[str, Any]:
        kept = {"start", "step", "steps", "final", "method", "last_step", "end_time", "order"}
        runs = [run.model_dump(include=kept) | {"max_error": run.max_error} for run in self.runs]
        return {"runs": runs, "tolerance": self.tolerance, "best_step": self.best.step if self.best else None}

    def verdicts(self) -> dict[str, str]:
        return {"best step": numbers.plain(self.best.step) if self.best else "none"} if self.tolerance else {}

    def answers(self, task: EulerTask) -> list[Answer]:
        model, span, found = task.model, task.settings.span, []
        for number, study in enumerate(self.studies, 1):
            for run in study.runs:
                name = f"start {number} " * (len(self.studies) > 1) + f"{run.method} h={run.step:g}"
                given = (
                    rf"when the {METHOD_NAMES[run.method]} method takes steps of \({numbers.tex(run.step, 8)}\) "
                    rf"from {start_text(model, run.start, span[0])} "
                    rf"to \({model.symbols[model.time]} = {numbers.tex(span[1], 8)}\)"
                )
                for key, value in run.final.items() if run.end_time == span[1] else ():
                    ask = rf"the last value of \({model.symbols[key]}\) {given}"
                    found.append(Answer(name=f"{name} final {key}", ask=ask, value=value))
                if run.errors:
                    ask = f"the largest absolute error {given}"
                    found.append(Answer(name=f"{name} max error", ask=ask, value=run.errors.largest))
        return found
