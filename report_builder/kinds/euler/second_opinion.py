"""The true solution of a study as a second integrator gives it, against which the study is checked."""

import numpy as np

from report_builder.core.records import Interval
from report_builder.core.tolerances import AGREEMENT, TINY
from report_builder.evidence.integrator import second_solution
from report_builder.kinds.euler.study import Study
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.breakdown import BEFORE_BLOW_UP
from report_builder.model.system import Model

# Two solutions may differ between the points where they were compared by this many times their largest gap there.
_UNSEEN_GAP = 10
# The share of its size to which a solution is trusted even where two integrators agree better. Past an extinction or
# an arrival at rest they were not compared, and only the six digits of a report are asked for.
_LEAST_SLACK = 1e-9
_UNCOMPARED_SLACK = 10 * AGREEMENT
# A solution that starts from nothing is held to no less than this share of the size that it reaches.
_LEAST_SIZE = 1e-3
_EVEN_TIMES = 400


class SecondOpinion:
    """It knows the solution at the `wanted` times, as far as the study says that there is one."""

    def __init__(self, model: Model, study: Study, span: Interval, wanted: Array) -> None:
        self.field = Field(model)
        self._study = study
        truth = study.truth
        self.end = span[1] if study.true_final else truth.end_time
        times = np.unique(np.concatenate([wanted, study.true_path.times, np.linspace(span[0], self.end, _EVEN_TIMES)]))
        self._times = times[times <= self.end]
        self._states = self._solved(model)
        reached = np.fmax.accumulate(np.abs(self._states).max(axis=0))
        self._sizes = np.maximum(reached, _LEAST_SIZE * self.size) + TINY

        path_gap = self._gap(np.array(study.true_path.times), np.array(study.true_path.values))
        self._formula_gap = 0.0
        if study.formula:
            early = self._times[self._times <= self._late]
            self._formula_gap = self._gap(early, on_arrays(study.formula, [model.time], model.values)(early))
        is_compared = truth.resting_from is None and not truth.dies_in_span
        least = _LEAST_SLACK if is_compared else _UNCOMPARED_SLACK
        self._share = least + _UNSEEN_GAP * max(path_gap, self._formula_gap)

    def _solved(self, model: Model) -> Array:
        """Once at rest it stays there, which is checked with the solution itself."""
        truth = self._study.truth
        moving = self._times < (np.inf if truth.resting_from is None else truth.resting_from)
        states = np.tile(np.array([list(truth.final.values())]).T, len(self._times))
        found = second_solution(model, np.array(list(truth.start.values())), self._times[moving], truth.stiff)
        states[:, moving] = found if truth.resting_from is None else np.where(np.isnan(found), states[:, moving], found)
        return states

    def _gap(self, times: Array, states: Array) -> float:
        gaps = np.abs(states - self.at(times)).max(axis=0) / self._sizes[np.searchsorted(self._times, times)]
        return float(gaps[np.isfinite(gaps)].max(initial=0))

    def at(self, times: Array) -> Array:
        return self._states[:, np.searchsorted(self._times, times)]

    def slack(self, times: Array) -> Array:
        """By how much an accurate solution may differ from this one."""
        return self._share * self._sizes[np.searchsorted(self._times, times)]

    def meets(self, time: float, state: list[float]) -> bool:
        times = np.array([time])
        true = self.at(times)[:, 0]
        return len(state) == len(true) and bool((np.abs(true - state) <= self.slack(times)).all())

    @property
    def _late(self) -> float:
        begin = float(self._times[0])
        return begin + BEFORE_BLOW_UP * (self.end - begin) if self._study.ending == "blow-up" else self.end

    @property
    def size(self) -> float:
        """The largest size that the solution reaches, short of any blow-up."""
        sizes = np.abs(self._states).max(axis=0)
        return float(np.nanmax([*sizes[self._times <= self._late], np.interp(self._late, self._times, sizes)]))

    @property
    def formula_holds(self) -> bool:
        formula = self._study.formula
        return len(formula) in (0, self.field.size) and self._formula_gap <= _UNCOMPARED_SLACK

    def jacobian(self, time: float, state: Array) -> Array:
        sizes = np.nanmax(np.abs(self._states), axis=1)
        return self.field.jacobian(state, time, np.where(sizes > 0, sizes, 1))
