"""What a comparison finds: each model's equilibria and solution, and how their limits differ."""

from report_builder.core.numbers import as_printed
from report_builder.core.records import Record, State
from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.compare.settings import CompareTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.measures.answers import measure_answers, measure_verdicts, unmeasured
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.kinds.shared.runs.absences import Absent, explained
from report_builder.kinds.shared.runs.findings import (
    Run,
    print_alike,
    run_answers,
    unsettled,
    until_the_stop,
    which_solution,
)
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.tree import Node

# The table has room for the ranges of so many variables.
_MOST_RANGES = 2
_SAME_IN_THE_END = {"rest": "equilibrium", "periodic": "cycle"}


def _greatest(values: list[float]) -> list[int]:
    """The positions of the values that print as the greatest does."""
    top = as_printed(max(values))
    return [position for position, value in enumerate(values) if as_printed(value) == top]


class Shift(Record):
    """The long-run level of one variable under two models."""

    before: float
    after: float

    @property
    def rises(self) -> bool:
        return self.after > self.before

    @property
    def falls(self) -> bool:
        return self.after < self.before

    @property
    def from_zero(self) -> bool:
        return self.before == 0

    @property
    def share(self) -> float | None:
        """The size of the change, as a share of the level before."""
        return None if self.from_zero else abs(1 - self.after / self.before)


class Entry(WithEquilibria):
    model: str
    run: Run

    @property
    def steady_stretch(self) -> float:
        """How far a script first goes on past the span to find a steady amplitude: well over any period."""
        return max(self.run.end_time - self.run.path.times[0], 2 * (self.run.period or 0))

    def shifts_from(self, other: "Entry") -> dict[str, Shift]:
        """How each variable's limit differs from that under `other`. Empty unless there are two different limits."""
        before = other.run.fate.limit
        after = self.run.fate.limit
        if before is None or after is None or print_alike(before, after):
            return {}
        return {variable: Shift(before=before[variable], after=after[variable]) for variable in before}

    def published(self) -> dict[str, object]:
        return super().published() | {"run": self.run.published()}


class Findings(TaskFindings):
    entries: list[Entry]
    # The values whose first times are in each run's `reached`.
    levels: State = {}

    @property
    def runs(self) -> list[Run]:
        return [entry.run for entry in self.entries]

    @property
    def all_get_through(self) -> bool:
        return all(run.covers_span for run in self.runs)

    @property
    def any_is_stopped(self) -> bool:
        """Whether a solution was stopped at a level, so that its end says nothing of how long it lasts."""
        return any(run.ending == "stopped" and not run.extinction for run in self.runs)

    @property
    def has_measured(self) -> bool:
        return any(found.value is not None for run in self.runs for found in run.measures.values())

    @property
    def first_to_reach(self) -> dict[str, list[int]]:
        """For each level that all the solutions reach, the positions of the models under which it comes soonest."""
        times = {name: [time for run in self.runs if (time := run.reached[name]) is not None] for name in self.levels}
        return {name: _greatest([-time for time in row]) for name, row in times.items() if len(row) == len(self.runs)}

    @property
    def all_are_settled(self) -> bool:
        return all(run.is_settled for run in self.runs)

    @property
    def highest_at_end(self) -> dict[str, list[int]]:
        """For each variable, the positions of the models that leave it highest. Empty unless all have a final state."""
        if not all(run.finishes and not run.may_leave for run in self.runs):
            return {}
        finals = {name: [run.final[name] for run in self.runs] for name in self.runs[0].final}
        for run in self.runs:
            for name in run.negligible:
                # A value with no known digit cannot be ranked against another that is as small.
                if any(0 < abs(value) < AGREEMENT * max(map(abs, run.bounds(name))) for value in finals[name]):
                    return {}
        return {name: _greatest(values) for name, values in finals.items()}

    @property
    def lasting(self) -> list[int]:
        """The positions of the models whose solutions get through the span, if the others are known not to."""
        if all(run.finishes for run in self.runs) or not self.all_are_settled or self.any_is_stopped:
            return []
        return [position for position, run in enumerate(self.runs) if run.finishes]

    @property
    def first_to_end(self) -> list[int]:
        """The positions of the models whose solutions end soonest, if all are known to end within the span."""
        if self.any_is_stopped or any(run.finishes or not run.is_settled for run in self.runs):
            return []
        return _greatest([-run.last_time for run in self.runs])

    @property
    def longest_period(self) -> list[int]:
        """The positions of the models with the longest period, if every solution has one."""
        periods = [run.period for run in self.runs if run.period]
        return _greatest(periods) if len(periods) == len(self.runs) else []

    @property
    def limits_agree(self) -> bool | None:
        """Whether the limits print alike. None unless every solution has one."""
        limits = [run.fate.limit for run in self.runs if run.fate.limit]
        return all(print_alike(limits[0], limit) for limit in limits) if len(limits) == len(self.runs) else None

    @property
    def fates_differ(self) -> bool:
        """Whether two solutions are known to differ in kind: one settles, say, and another repeats or is unbounded."""
        kinds = {_SAME_IN_THE_END.get(run.fate.kind, run.fate.kind) for run in self.runs if run.finishes}
        return len(kinds - {"undetermined"}) > 1

    def published(self) -> dict[str, object]:
        return {"models": {entry.model: entry.published() for entry in self.entries}}

    def explained_measures(self, task: CompareTask) -> list[dict[str, Measured]]:
        settings = task.settings
        return [
            explained(described.model, run, settings.span, settings.measures_of(position))
            for position, (described, run) in enumerate(zip(task.described_models, self.runs, strict=True))
        ]

    @staticmethod
    def stopped_before(measured: list[dict[str, Measured]], name: str) -> list[int]:
        """The positions of the models under which the author's stop leaves this measure without a value."""
        causes = [found.cause if isinstance(found := each[name], Absent) else None for each in measured]
        return [position for position, cause in enumerate(causes) if cause == "stopped"]

    def ranged_variables(self, plotted: list[Node]) -> list[str]:
        """Those that are plotted come first, and an unknown comes before a derivative."""
        chosen = [node.text for node in plotted if node.op == "name"]
        return sorted(self.runs[0].start, key=lambda name: (name not in chosen, name.endswith("'")))[:_MOST_RANGES]

    def unanswered(self, task: CompareTask) -> list[str]:
        measured = zip(self.entries, self.explained_measures(task), strict=True)
        reasons = [reason for entry, found in measured for reason in unmeasured(found, f" for {entry.model}")]
        return unsettled(task.model, self.runs) + reasons + super().unanswered(task)

    def verdicts(self) -> dict[str, str]:
        found = {entry.model: entry.run.outcome for entry in self.entries}
        for entry in self.entries:
            found |= measure_verdicts(entry.run.measures, f"{entry.model} ")
        return found

    def answers(self, task: CompareTask) -> list[Answer]:
        return [answer for position, entry in enumerate(self.entries) for answer in _answers_of(task, position, entry)]


def _answers_of(task: CompareTask, position: int, entry: Entry) -> list[Answer]:
    settings, run = task.settings, entry.run
    described = task.described_models[position]
    model = described.model
    given = which_solution(model, run, settings.span[0]) + until_the_stop(model, run, settings.reach)
    found = [
        *run_answers(model, [run], settings.span, settings.reach, only_reach=True),
        *measure_answers(model, settings.measures_of(position), run.measures, settings.span, given=given),
    ]
    under = f", under the model “{described.title or described.name.replace('_', ' ')}”"
    return [Answer(name=f"{entry.model} {one.name}", ask=one.ask + under, value=one.value) for one in found]
