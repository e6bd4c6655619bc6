"""What a study of fixed-step methods finds."""

from report_builder.core import numbers
from report_builder.core.errors import InputError
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.euler.study import Study
from report_builder.kinds.euler.wording import measure_rule, unmeasured
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.measures.answers import measure_answers, measure_verdicts, published_measures
from report_builder.kinds.shared.runs.findings import run_names, start_text
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.solutions.breakdown import IN_VIEW, QUOTABLE
from report_builder.mathematics.solutions.methods import METHOD_NAMES
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure

# An answer box has room for this many runs. Beyond it, only those with the smallest step are quoted.
_MOST_QUOTED = 6
# A quiz states its numbers to this many figures, enough to repeat the computation.
_QUIZ_FIGURES = 8
_RULE_FOR_IMPULSES = ", adding an impulse just after the grid point that it falls on, or else at the end of its step"
_PUBLISHED_OF_A_RUN = {"start", "step", "steps", "final", "method", "last_step", "end_time", "order"}


class Findings(TaskFindings):
    studies: list[Study]
    tolerance: float | None
    conserved: Conserved | None
    # The root or logarithm whose negative argument stops every run that leaves the domain, if there is just one.
    undefined_part: Node | None = None

    @property
    def runs(self) -> list[StepRun]:
        return [run for study in self.studies for run in study.runs]

    @property
    def measures(self) -> dict[str, Measured]:
        """Those of the only run."""
        if len(self.runs) > 1:
            raise InputError("This task has several runs, each with its own measures.", "Write runs[0].measures.")
        return self.runs[0].measures

    def of_start(self, index: int) -> list[Study]:
        """One for each set of the varied values."""
        count = len({tuple(study.parameters.values()) for study in self.studies})
        return self.studies[index * count :][:count]

    def steady_stretches(self, measures: dict[str, Measure]) -> list[tuple[float | None, float | None]]:
        """Where each steady amplitude was taken, in the order of the scripts: one method after another."""
        methods = list(dict.fromkeys(run.method for run in self.runs))
        runs = sorted(self.runs, key=lambda run: methods.index(run.method))
        found = [run.measures[name] for run in runs for name, measure in measures.items() if measure.is_steady]
        return [one.intervals[0] if one.intervals else (None, None) for one in found]

    def _named_runs(self) -> list[tuple[str, StepRun]]:
        """'start 2, c = 4 euler h=0.1', without what all the studies share."""
        names = run_names([study.truth for study in self.studies])
        pairs = zip(names, self.studies, strict=True)
        return [(f"{name} {run.method} h={run.step:g}".lstrip(), run) for name, study in pairs for run in study.runs]

    @property
    def negative_argument(self) -> Node | None:
        return self.undefined_part.args[0] if self.undefined_part else None

    @property
    def all_measured(self) -> bool:
        return all(run.errors for run in self.runs)

    @property
    def size_limits(self) -> list[list[float]]:
        """For each start, the sizes up to which a run is drawn and is quoted. Empty if no run diverges."""
        if not any(study.diverged_runs for study in self.studies):
            return []
        sizes = [study.true_size or 1 for study in self.studies]
        return [[IN_VIEW * size, QUOTABLE * size] for size in sizes]

    @property
    def stiff(self) -> bool:
        return any(study.stiff for study in self.studies)

    @property
    def cheapest(self) -> list[StepRun]:
        """Each method and step that meets the tolerance from every start with the fewest evaluations."""
        if not self.tolerance:
            return []
        good = []
        for same_choice in zip(*(study.runs for study in self.studies), strict=True):
            if all(run.is_within(self.tolerance) for run in same_choice):
                good.append(same_choice[0])
        fewest = min((run.evaluations for run in good), default=0)
        return [run for run in good if run.evaluations == fewest]

    @property
    def best(self) -> StepRun | None:
        """The first of the `cheapest`."""
        return next(iter(self.cheapest), None)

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

    @property
    def errors_are_settled(self) -> bool:
        return not (self.withdrawn or any(study.is_undetermined for study in self.studies))

    def unanswered(self, task: EulerTask) -> list[str]:
        reasons = [reason for name, run in self._named_runs() for reason in unmeasured(run, name)]
        if any(study.is_undetermined for study in self.studies):
            return [
                "the true solution could not be computed over the whole interval, so no error was measured",
                *reasons,
            ]
        return reasons + super().unanswered(task)

    def published(self) -> dict[str, object]:
        runs = [_published(study, run) for study in self.studies for run in study.runs]
        best = self.best
        only = {"measures": published_measures(self.measures)} if len(runs) == 1 and self.measures else {}
        return only | {
            "runs": runs,
            "tolerance": self.tolerance,
            "best_step": best.step if best else None,
            "best_choices": [{"method": run.method, "step": run.step} for run in self.cheapest],
        }

    def verdicts(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for name, run in self._named_runs():
            found |= measure_verdicts(run.measures, f"{name} ")
        if not self.tolerance:
            return found
        steps = dict.fromkeys(numbers.plain(run.step) for run in self.cheapest)
        return found | {"best step": " or ".join(steps) or "none"}

    def answers(self, task: EulerTask) -> list[Answer]:
        return [answer for name, run in self._named_runs() for answer in _answers_of(task, run, name)]


def _published(study: Study, run: StepRun) -> dict[str, object]:
    extinction = study.fate.extinction
    fields = run.model_dump(include=_PUBLISHED_OF_A_RUN)
    if run.parameters:
        fields["parameters"] = run.parameters
    return fields | {
        "measures": published_measures(run.measures),
        "accurate_measures": published_measures(study.truth.measures),
        "max_error": run.max_error,
        "diverged": run.divergence.published() if run.divergence else None,
        "extinction": extinction.model_dump() if extinction else None,
    }


def _answers_of(task: EulerTask, run: StepRun, name: str) -> list[Answer]:
    model = task.model
    begin, end = task.settings.span
    given = (
        rf"when the {METHOD_NAMES[run.method]} method takes steps of \({numbers.tex(run.step, _QUIZ_FIGURES)}\) "
        rf"from {start_text(model, run.start, begin)} "
        rf"to \({model.symbols[model.time]} = {numbers.tex(end, _QUIZ_FIGURES)}\)"
    )
    values = [
        rf"\({model.symbols[key]} = {numbers.tex(value, _QUIZ_FIGURES)}\)" for key, value in run.parameters.items()
    ]
    if values:
        given += f" with {' and '.join(values)}"
    if run.jumps:
        given += _RULE_FOR_IMPULSES
    found = []
    if run.quotable:
        for variable, value in zip(run.final, run.shown_final, strict=True):
            ask = rf"the last value of \({model.symbols[variable]}\) {given}"
            found.append(Answer(name=f"{name} final {variable}", ask=ask, value=value))
    if run.errors and run.has_clear_error:
        ask = f"the largest absolute error {given}"
        found.append(Answer(name=f"{name} max error", ask=ask, value=run.errors.largest))
    for key, measure in task.settings.measure.items():
        rule = measure_rule(measure, key in task.prepared.interpolated_at(run.parameters, run.step), bool(model.jumps))
        asked = measure_answers(
            model, {key: measure}, run.measures, (begin, end), prefix=f"{name} ", given=given + rule
        )
        found += [answer for answer in asked if measure.is_in_time or run.quotes_state([answer.value])]
    return found
