"""What is found of one method at one step size."""

import math
from itertools import pairwise

from report_builder.core import numbers
from report_builder.core.records import Record, State
from report_builder.kinds.euler.errors import Errors
from report_builder.kinds.euler.rounding import without_rounding
from report_builder.kinds.shared.runs.findings import Path
from report_builder.mathematics.measures.findings import Measured
from report_builder.mathematics.solutions.breakdown import QUOTABLE, Divergence
from report_builder.mathematics.solutions.methods import METHODS

# The table shows as many steps as a student would take by hand.
TABLE_STEPS = 4
# Stability along a solution is tried at these shares of its span. They are not round, since switches are.
STABILITY_TRIALS = (0.013, 0.257, 0.509, 0.743, 0.987)

# A slip is worth a note only if it changes what a student hands in: so many decimals of a state.
_STATE_DECIMALS = 4
# A wider turn may take longer, but one that is not over after this many times the longest so far may never be.
_SLOWING = 2
# A run is back at its start if it misses it by this share of a step's change, which is rounding.
_RETURNED = 1e-12


class Row(Record):
    time: float
    state: list[float]
    true: list[float] | None


class Negative(Record):
    """The first value of a run that is below zero where the true solution is not."""

    time: float
    variable: str
    value: float


class Jump(Record):
    """The impulse at `time`, as a run applies it at its point of this `number`, whose time is `applied_at`."""

    time: float
    number: int
    applied_at: float
    before: list[float]
    after: list[float]

    @property
    def is_late(self) -> bool:
        """Whether it fell within the step before, so that the value at its point includes it."""
        return self.applied_at > self.time


class StepRun(Record):
    start: State
    method: str
    step: float
    steps: int
    last_step: float
    final: State
    end_time: float
    # False if the values overflowed, or left the equation's domain, before the end of the span.
    completed: bool
    divergence: Divergence | None
    # The method's stability limit at the equilibrium that the true solution tends to, if the step is beyond it.
    exceeded_limit: float | None
    # Whether the step is that limit itself.
    at_limit: bool
    # Whether the step is at or beyond the limit all along the true solution. Sought only where there are errors.
    unstable_throughout: bool
    # Sought in a model of populations, and in a run that leaves the domain of its equation.
    first_negative: Negative | None
    rows: list[Row]
    errors: Errors | None
    # Observed, from the run before this one, if both are stable and neither goes negative.
    order: float | None
    # A run that diverged is cut off where it leaves the scale of the true solution.
    path: Path
    # The conserved quantity along the path, unless the run diverged.
    drift: Path | None
    # Where the first Euler step lands if each variable is updated with the new values of those before it.
    sequential: list[float] | None
    jumps: list[Jump] = []
    # From every step, whatever was left out of `path`.
    measures: dict[str, Measured] = {}
    # The values of the parameters that are varied.
    parameters: State = {}

    def jumps_at(self, number: int) -> list[Jump]:
        return [jump for jump in self.jumps if jump.number == number]

    @property
    def max_error(self) -> float | None:
        return self.errors.largest if self.errors else None

    @property
    def quotable(self) -> bool:
        """Whether the run has a last value, and an error, of a size to print."""
        return self.divergence is None or self.divergence.quotable

    @property
    def breaks_off(self) -> bool:
        """Whether it stops for want of a next step, and not because its values have grown out of all proportion."""
        is_drawn_whole = self.path.times[-1] == self.end_time
        return self.divergence is not None and (
            self.divergence.cause == "domain" or (not self.completed and is_drawn_whole)
        )

    @property
    def has_measured(self) -> bool:
        return any(found.value is not None for found in self.measures.values())

    @property
    def has_clear_error(self) -> bool:
        """Whether its largest error has digits that hold, and is not too large to print."""
        return self.errors is not None and self.quotable and bool(self.errors.path.times or self.divergence)

    @property
    def is_stable(self) -> bool:
        return not (self.divergence or self.exceeded_limit or self.at_limit or self.unstable_throughout)

    @property
    def gives_order(self) -> bool:
        return self.is_stable and not self.first_negative

    @property
    def shown_final(self) -> list[float]:
        return without_rounding(list(self.final.values()), self.end_time, self.path)

    def shown_state(self, row: Row) -> list[float]:
        return without_rounding(row.state, row.time, self.path)

    @property
    def stands_still(self) -> bool:
        """Whether the first step lands on the start, which an autonomous equation then never leaves."""
        if len(self.rows) < 2:
            return False
        start, landed = (row.state for row in self.rows[:2])
        return math.dist(start, landed) <= _RETURNED * math.hypot(*start)

    @property
    def alternates(self) -> bool:
        """Whether the second step undoes the first, so that an autonomous equation repeats the two for ever."""
        if len(self.rows) < 3:
            return False
        start, away, back = (row.state for row in self.rows[:3])
        return math.dist(start, back) < _RETURNED * math.dist(start, away)

    @property
    def steps_taken(self) -> int:
        """Fewer than `steps` if the run could not go on."""
        return self.steps if self.completed else round((self.end_time - self.rows[0].time) / self.step)

    @property
    def evaluations_made(self) -> int:
        """In the steps that were taken."""
        return self.steps_taken * METHODS[self.method].slope_count

    @property
    def row_count(self) -> int:
        return len(self.rows)

    @property
    def drawn_size(self) -> float:
        return max(abs(value) for row in self.path.values for value in row)

    def quotes(self, row: Row) -> bool:
        """Whether the state in one of its rows is of a size to print."""
        return self.quotes_state(row.state)

    def quotes_state(self, state: list[float]) -> bool:
        return not self.divergence or max(map(abs, state)) <= QUOTABLE * max(self.drawn_size, 1)

    @property
    def swings_ever_wider(self) -> bool:
        """Whether every variable goes on turning to the end, each peak higher and each trough lower than the last."""
        rows = [*self.path.values, *([-value for value in row] for row in self.path.values)]
        return all(_peaks_keep_rising(self.path.times, row) for row in rows)

    @property
    def evaluations(self) -> int:
        return self.steps * METHODS[self.method].slope_count

    @property
    def drift_change(self) -> float | None:
        """How much the conserved quantity has changed by the end."""
        if not self.drift:
            return None
        levels = self.drift.values[0]
        return levels[-1] - levels[0]

    @property
    def sequence_shows(self) -> bool:
        """Whether updating the variables in sequence changes the first step as it is printed."""
        if not self.sequential or len(self.rows) < 2:
            return False
        return _printed(self.sequential) != _printed(self.rows[1].state)

    def is_within(self, tolerance: float) -> bool:
        return self.errors is not None and self.errors.largest <= tolerance


def _peaks_keep_rising(times: list[float], values: list[float]) -> bool:
    peaks = [index for index in range(1, len(values) - 1) if values[index - 1] < values[index] >= values[index + 1]]
    if len(peaks) < 2:
        return False
    longest_turn = max(times[later] - times[earlier] for earlier, later in pairwise(peaks))
    still_turning = times[-1] - times[peaks[-1]] < _SLOWING * longest_turn
    return still_turning and all(values[earlier] < values[later] for earlier, later in pairwise(peaks))


def _printed(state: list[float]) -> list[str]:
    return [numbers.decimals(value, _STATE_DECIMALS) for value in state]
