"""What the kinds that follow solutions find: their runs, and the answers and verdicts that those give."""

from collections.abc import Iterator, Sequence

from report_builder.core import numbers
from report_builder.core.records import Interval, State
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.kinds.shared.runs.path import Path
from report_builder.kinds.shared.runs.run import Run
from report_builder.model.system import Model

__all__ = [
    "Path",
    "Run",
    "WithRuns",
    "print_alike",
    "run_answers",
    "run_names",
    "run_verdicts",
    "start_text",
    "unsettled",
    "until_the_stop",
    "which_solution",
]

# A question repeats what the author typed, to this many digits.
_TYPED_DIGITS = 8


class WithRuns(TaskFindings):
    """The findings of a kind that follows a solution from each of its starts."""

    runs: list[Run]

    @property
    def any_stiff(self) -> bool:
        return any(run.stiff for run in self.runs)

    @property
    def any_gets_through(self) -> bool:
        """Whether some curve is drawn to the end of the span."""
        drawn_on = [run for run in self.runs if run.ending == "sensitive" and not run.fate.on_separatrix]
        return bool(drawn_on) or any(run.covers_span for run in self.runs)

    @property
    def any_cycle(self) -> bool:
        return any(run.period for run in self.runs)

    @property
    def all_cycle(self) -> bool:
        """Whether every solution is periodic or approaches a cycle."""
        return all(run.period for run in self.runs)

    @property
    def shared_limit(self) -> State | None:
        """The equilibrium that every solution tends to, if all do so in the same manner."""
        if not self.runs or self.runs[0].fate.kind != "equilibrium":
            return None
        first = self.runs[0]
        for run in self.runs:
            if run.outcome != first.outcome or not print_alike(run.fate.limit or {}, first.fate.limit or {}):
                return None
        return first.fate.limit


def print_alike(first: State, second: State) -> bool:
    """Whether two states are the same to the digits that a report shows."""
    return list(map(numbers.as_printed, first.values())) == list(map(numbers.as_printed, second.values()))


def _typed(value: float) -> str:
    return numbers.tex(value, _TYPED_DIGITS)


def start_text(model: Model, start: State, time: float) -> str:
    parts = [f"{model.symbols[variable]}({_typed(time)}) = {_typed(value)}" for variable, value in start.items()]
    return r"\(" + r",\ ".join(parts) + r"\)"


def run_names(runs: list[Run]) -> list[str]:
    """What tells each run from the others: 'start 2', 'c = 4' or both. The runs of one start stand together."""
    per_start = len({tuple(run.parameters.values()) for run in runs})
    names = []
    for number, run in enumerate(runs):
        start = [f"start {number // per_start + 1}"] if len(runs) > per_start else []
        values = [f"{name} = {numbers.plain(value, _TYPED_DIGITS)}" for name, value in run.parameters.items()]
        names.append(", ".join([*start, *values]))
    return names


def which_solution(model: Model, run: Run, start_time: float) -> str:
    """The end of a quiz's question."""
    values = [rf"\({model.symbols[name]} = {_typed(value)}\)" for name, value in run.parameters.items()]
    given = "for the solution with " + " and ".join([start_text(model, run.start, start_time), *values])
    return given + rf", by Euler's method with step \({_typed(run.step)}\)" if run.step else given


def until_the_stop(model: Model, run: Run, reach: State) -> str:
    """How a quiz says that a run ends early, without the time, which is the answer to another question."""
    if run.ending != "stopped":
        return ""
    if run.extinction:
        return ", followed until a population dies out"
    levels = [rf"\({model.symbols[name]}\) reaches \({_typed(level)}\)" for name, level in reach.items()]
    return f", followed until {' or '.join(levels)}"


def run_answers(
    model: Model,
    runs: list[Run],
    span: Interval,
    reach: State | None = None,
    delicate: Sequence[Run] = (),
    *,
    only_reach: bool = False,
) -> list[Answer]:
    """The final state of a `delicate` run is not asked for, since a correct program may end far from it."""
    answers = []
    for name, run in zip(run_names(runs), runs, strict=True):
        given = which_solution(model, run, span[0])
        usual = [] if only_reach else _numbers_to_grade(model, run, run in delicate)
        for found in (*usual, *_times_to_reach(model, run, reach or {})):
            answers.append(Answer(name=f"{name} {found.name}".lstrip(), ask=f"{found.ask} {given}", value=found.value))
    return answers


def _moment(model: Model) -> str:
    return "time" if model.time == "t" else rf"value of \({model.symbols[model.time]}\)"


def _numbers_to_grade(model: Model, run: Run, is_delicate: bool) -> Iterator[Answer]:
    """The answers of one run, without saying which run it is."""
    moment = _moment(model)
    if run.covers_span and not (run.may_leave or is_delicate):
        for variable, value in run.final.items():
            ask = rf"\({model.symbols[variable]}({_typed(run.end_time)})\)"
            yield Answer(name=f"final {variable}", ask=ask, value=value)
    if run.period and not run.step:
        yield Answer(name="period", ask="the period of the cycle", value=run.period)
    if run.ending == "blow-up" and run.event_time is not None and not run.step:
        blow_up = "the time of blow-up" if model.time == "t" else f"the {moment} at which blow-up occurs"
        yield Answer(name="blow-up time", ask=blow_up, value=run.event_time)
    if run.extinction and run.dies_in_span and not run.step:
        ask = f"the {moment} at which a population dies out"
        yield Answer(name="extinction time", ask=ask, value=run.extinction.time)


def _times_to_reach(model: Model, run: Run, reach: State) -> Iterator[Answer]:
    for variable, time in run.reached.items():
        if time is not None and variable in reach:
            ask = rf"the first {_moment(model)} at which \({model.symbols[variable]} = {_typed(reach[variable])}\)"
            yield Answer(name=f"time to reach {variable}", ask=ask, value=time)


def unsettled(model: Model, runs: list[Run]) -> list[str]:
    """For a question that asks for the final state, in plain words: the runs that cannot give it."""
    reasons = {"sensitive": "too sensitive to its start", "overflow": "too large"}
    return [
        f"a solution is {reasons[run.ending]} to be computed after {model.time} = {numbers.plain(run.true_end)}"
        for run in runs
        if not run.is_settled
    ]


def run_verdicts(runs: list[Run]) -> dict[str, str]:
    return {name or "start 1": run.outcome for name, run in zip(run_names(runs), runs, strict=True)}
