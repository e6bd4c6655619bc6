"""What a simulation finds."""

from report_builder.core.errors import InputError
from report_builder.core.records import State
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.measures.answers import (
    measure_answers,
    measure_verdicts,
    published_measures,
    unmeasured,
)
from report_builder.kinds.shared.quantities.findings import QuantityRate
from report_builder.kinds.shared.runs.absences import explained
from report_builder.kinds.shared.runs.drift import Miss, misses
from report_builder.kinds.shared.runs.figures import runs_off
from report_builder.kinds.shared.runs.findings import (
    Run,
    WithRuns,
    run_answers,
    run_names,
    run_verdicts,
    unsettled,
    until_the_stop,
    which_solution,
)
from report_builder.kinds.simulate.rate_groups import RateGroup, rate_groups
from report_builder.kinds.simulate.settings import SimulateTask
from report_builder.kinds.simulate.superposition import Superposition
from report_builder.mathematics.measures.findings import Measured


class Findings(WithRuns):
    # The values whose first times are in each run's `reached`.
    levels: State
    # For each run: where a solver at its default tolerances ends, and the oscillations that it is a sum of.
    default_finals: list[State | None]
    superpositions: list[Superposition]
    # For each set of the varied values, the rates of the quantities that are plotted or measured.
    rates: list[list[QuantityRate]]

    @property
    def measures(self) -> dict[str, Measured]:
        """Those of the only run."""
        if len(self.runs) > 1:
            raise InputError("This task has several runs, each with its own measures.", "Write runs[0].measures.")
        return self.runs[0].measures

    @property
    def quantities(self) -> dict[str, QuantityRate]:
        """The rates by name, where no parameter is varied."""
        if len(self.rates) > 1:
            raise InputError(
                "Each value under vary has its own rates.", "Write rates[0][0] for the first of the first."
            )
        return {found.name: found for found in self.rates[0]}

    @property
    def rate_groups(self) -> list[list[RateGroup]]:
        """For each quantity."""
        return [rate_groups(list(of_one)) for of_one in zip(*self.rates, strict=True)]

    @property
    def misses(self) -> list[Miss]:
        return misses(self.runs, self.default_finals)

    @property
    def goes_round(self) -> bool:
        """Whether some solution of a system turns, so that the orbits are worth a figure."""
        return any(run.turns and len(run.start) > 1 for run in self.runs)

    @property
    def moves_in_space(self) -> bool:
        """Whether there are three variables, and some solution changes them."""
        return any(len(run.start) == 3 and list(run.trends) != ["constant"] for run in self.runs)

    @property
    def cut_orbits(self) -> list[Run]:
        """The runs that leave the figure of the first two variables."""
        return [run for run in self.runs if runs_off(run, self.runs, 0) or runs_off(run, self.runs, 1)]

    @property
    def cut_in_space(self) -> list[Run]:
        return [run for run in self.runs if any(runs_off(run, self.runs, row) for row in range(len(run.start)))]

    @property
    def all_have_a_final_state(self) -> bool:
        return all(
            run.ending in ("complete", "stopped") and not (run.dies_in_span or run.may_leave) for run in self.runs
        )

    @property
    def all_end_with_the_span(self) -> bool:
        return all(run.ending == "complete" and run.finishes and not run.may_leave for run in self.runs)

    @property
    def unsettled_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.is_settled]

    @property
    def steady_stretch(self) -> float:
        """How far a script first goes on past the span to find a steady amplitude: well over any period."""
        return max(max(run.end_time - run.path.times[0], 2 * (run.period or 0)) for run in self.runs)

    def has_measured(self, runs: list[Run]) -> bool:
        return any(found.value is not None for run in runs for found in run.measures.values())

    def of_start(self, index: int | None) -> list[Run]:
        """The runs from one start, or else all."""
        count = len(self.rates)
        return self.runs if index is None else self.runs[index * count :][:count]

    def published(self) -> dict[str, object]:
        runs = [run.published() for run in self.runs]
        rates = [{found.name: found.published() for found in row} for row in self.rates]
        if rates[0]:
            runs = [run | {"quantities": rates[number % len(rates)]} for number, run in enumerate(runs)]
        if len(runs) == 1 and self.measures:
            return {"runs": runs, "measures": published_measures(self.measures)}
        return {"runs": runs}

    def verdicts(self) -> dict[str, str]:
        found = run_verdicts(self.runs)
        for number, (name, run) in enumerate(zip(run_names(self.runs), self.runs, strict=True)):
            prefix = f"{name} ".lstrip()
            found |= measure_verdicts(run.measures, prefix)
            found |= {f"{prefix}quantity {rate.name}": rate.verdict for rate in self.rates[number % len(self.rates)]}
        return found

    def explained_measures(self, task: SimulateTask) -> list[dict[str, Measured]]:
        settings = task.settings
        results = []
        for run, summed in zip(self.runs, self.superpositions, strict=True):
            model = task.prepared.variation.model_for(task.model, run.parameters)
            is_mixed = bool(summed.frequencies) and summed.period is None
            results.append(explained(model, run, settings.span, settings.measure, is_mixed))
        return results

    def unanswered(self, task: SimulateTask) -> list[str]:
        reasons = [] if task.settings.measure else unsettled(task.model, self.runs)
        for name, found in zip(run_names(self.runs), self.explained_measures(task), strict=True):
            reasons += unmeasured(found, f" for {name}" if name else "")
        of_rates = dict.fromkeys(reason for row in self.rates for found in row for reason in found.unanswered)
        return [*reasons, *of_rates, *super().unanswered(task)]

    def answers(self, task: SimulateTask) -> list[Answer]:
        """Measures take the place of the final state and the rest, as they do in the question."""
        model, settings = task.model, task.settings
        delicate = [miss.run for miss in self.misses if miss.is_wide]
        only_reach = bool(settings.measure)
        answers = run_answers(model, self.runs, settings.span, settings.reach, delicate, only_reach=only_reach)
        for name, run in zip(run_names(self.runs), self.runs, strict=True):
            span = settings.span
            given = which_solution(model, run, span[0]) + until_the_stop(model, run, settings.reach)
            prefix = f"{name} ".lstrip()
            answers += measure_answers(model, settings.measure, run.measures, span, prefix=prefix, given=given)
        return answers
