"""The general and particular solutions, each put back into the equation and compared with a numerical solution."""

from collections.abc import Iterator, Sequence

import numpy as np

from report_builder.core.records import State
from report_builder.evidence.formulas import Candidate, agree
from report_builder.evidence.probe import Probe
from report_builder.evidence.reading import Reader
from report_builder.kinds.closed_form.findings import Case, Findings, Formula, Rest
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.closed_form.trials import trials
from report_builder.mathematics.derivations.findings import InitialCondition, Relation
from report_builder.mathematics.field import Array
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# A formula is tested at so many times, which stop this share short of an end at which the solution may be singular.
_SAMPLES = 41
_SHORT_OF_THE_END = 0.005
# A branch is tested just after its start, on this share of the trial: it may hold no further than the solution does.
_BRANCH_SHARE = 0.01
_BRANCH_SAMPLES = 4
# A branch in symbols must hold for other values too, which differ by multiples of this share.
_NUDGE = 1e-5
# The distance to a constant is read at these shares of the time before the arrival. From the first to the second it
# shrinks to at most a half, give or take, and at the third only a small share of it is left.
_BEFORE_ARRIVAL = (2e-3, 1e-3, 1e-5)
_SHRINKING = 0.6
_DISTANCE_LEFT = 1e-4
# The rate beside a constant is read at these shares of the way back to the start.
_BESIDE_CONSTANT = (1e-5, 1e-11)


class FormulaTests:
    def __init__(self, task: ClosedFormTask, result: Findings, start_time: Node) -> None:
        self.model = task.model
        self.result = result
        self.start_time = start_time
        self.starts, self.span = trials(task)

    def outcomes(self) -> Iterator[bool]:
        branches = self.result.branches
        for branch in branches:
            yield any(self._serves_near(branch, start) for start in self.starts)
        if branches and not self.result.runs:
            yield all(any(self._serves_near(branch, start) for branch in branches) for start in self.starts)
        for case in self.result.cases:
            start = [case.exact.get(variable, number(value)) for variable, value in case.run.start.items()]
            if case.formula:
                yield not case.relation and self._ends_rightly(case, case.formula)
                yield self._is_particular(case.formula, start, case.run.start)

    def _from(self, model: Model, branch: list[Node], start: Sequence[Node]) -> Candidate:
        initial = dict(zip(self.result.solution.initial, start, strict=True))
        return Candidate(model, [component.replace(initial) for component in branch])

    def _serves_near(self, branch: list[Node], start: State) -> bool:
        """Whether the branch is the solution for a start on one side of this one, and for values near the model's."""
        model = self.model
        if not self.result.solution.in_numbers:
            values = enumerate(model.values.items(), 2)
            model = model.with_values({key: value * (1 + index * _NUDGE) for index, (key, value) in values})
        begin, end = self.span
        for case in self.result.cases:
            end = min(end, case.formula.holds_until if case.formula else end)
        times = np.linspace(begin, begin + _BRANCH_SHARE * (end - begin), _BRANCH_SAMPLES)
        for side in (1, -1):
            nearby = [value + side * _NUDGE * (abs(value) or _NUDGE) for value in start.values()]
            exact = list(map(number, nearby))
            candidate = self._from(model, branch, exact)
            if candidate.starts_from(self.start_time, exact) and candidate.solves_at(times[1:]):
                return candidate.follows_integrator(np.array(nearby), times)
        return False

    def _is_particular(self, formula: Formula, start: list[Node], state: State) -> bool:
        begin = self.span[0]
        times = np.linspace(begin, begin + (1 - _SHORT_OF_THE_END) * (formula.holds_until - begin), _SAMPLES)
        printed = Candidate(self.model, formula.components)
        if formula.is_constant:
            return not formula.rounded and self._is_exact(printed, start, times)
        branches = [self._from(self.model, branch, start) for branch in self.result.branches]
        values = printed.at(times)
        sources = [branch for branch in branches if agree(branch.at(times), values)]
        # Rounded numbers cannot satisfy the equation, so the formula that they were rounded from must.
        exact = sources if formula.rounded else [printed]
        return (
            bool(sources)
            and any(self._is_exact(candidate, start, times) for candidate in exact)
            and not (formula.rounded and self._is_spelt_out(printed, sources))
            and printed.follows_integrator(np.array(list(state.values())), times)
        )

    def _is_exact(self, candidate: Candidate, start: list[Node], times: Array) -> bool:
        return candidate.starts_from(self.start_time, start) and candidate.solves_at(times[1:])

    def _is_spelt_out(self, printed: Candidate, sources: list[Candidate]) -> bool:
        """Whether a formula that is said to be rounded has lost nothing at all."""
        gaps = [ours - theirs for ours, theirs in zip(printed.state, sources[0].state, strict=True)]
        return all(map(Reader(self.model).is_zero, gaps))

    def _ends_rightly(self, case: Case, formula: Formula) -> bool:
        run, rest = case.run, formula.rest
        if rest is None:
            outlasts_motion = run.resting_from is not None and run.resting_from <= formula.holds_until
            return self.span[0] < formula.holds_until <= run.end_time and (formula.is_constant or not outlasts_motion)
        return formula.holds_until == min(rest.time, run.end_time) and self._arrives(formula, rest, *run.start.values())

    def _arrives(self, formula: Formula, rest: Rest, start: float) -> bool:
        """Just before the arrival little distance is left, and it shrinks at least as fast as the time to go."""
        times = rest.time - (rest.time - self.span[0]) * np.array(_BEFORE_ARRIVAL)
        (values,) = Candidate(self.model, formula.components).at(times)
        earlier, later, last = np.abs(values - rest.value)
        has_arrived = later <= _SHRINKING * earlier and last <= _DISTANCE_LEFT * abs(start - rest.value)
        return bool(has_arrived) and self._is_constant_solution(rest.value, start, times)

    def _is_constant_solution(self, value: float, start: float, times: Array) -> bool:
        """A rate that depends on time must die away towards `value`, which may be rounded, at each of the times."""
        probe = Probe(self.model)
        if self.model.autonomous:
            return probe.is_root([value])
        for time in times.tolist():
            far, near = (abs(probe([value], shift=share * (start - value), time=time)[0]) for share in _BESIDE_CONSTANT)
            if not near < _SHRINKING * far:
                return False
        return True


def is_relation_from(model: Model, result: Findings, relation: Relation, start: InitialCondition) -> bool:
    """Whether `relation` is the general one, which the derivation has established, with the values put in."""
    general = result.solution.relation
    if general is None or relation.start != start or relation.symbols != model.symbols:
        return False
    values = dict(model.parameters) | dict(zip(result.solution.initial, start.state, strict=True))
    reader = Reader(model.in_numbers())
    pairs = zip(general.sides, relation.sides, strict=True)
    return all(reader.is_zero(reader.value(side.replace(values)) - reader.value(printed)) for side, printed in pairs)
