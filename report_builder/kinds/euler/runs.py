"""What is found of one method at one step size, and by setting such runs side by side."""

import math
from itertools import pairwise
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.kinds.euler.rounding import without_rounding
from report_builder.kinds.shared.runs.findings import Path
from report_builder.mathematics.solutions.breakdown import QUOTABLE, Divergence
from report_builder.mathematics.solutions.methods import METHODS, FixedStepMethod

# The table shows as many steps as a student would take by hand.
TABLE_STEPS = 4
# An unstable run changes sign at every step, and the list is cached.
MOST_SIGN_CHANGES = 1000
# Stability along a solution is tried at these shares of its span. They are not round, since switches are.
STABILITY_TRIALS = (0.013, 0.257, 0.509, 0.743, 0.987)

Bend = Literal["upward", "downward"]

# On a logarithmic scale a dip shows if the error is this many times as large both before and after it.
_DEEP = 3
# An error has faded when it ends below this share of its peak.
_FADED = 0.1
# An observed order this near the theoretical one cannot be taken for the next whole number.
_ORDER_SLACK = 0.25
# A slip is worth a note only if it changes what a student hands in: an error's figures, or a state's decimals.
_ERROR_FIGURES = 3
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


class Errors(Record):
    """Against the true solution. With several variables, the error is the largest of theirs."""

    largest: float
    largest_at: float
    final: float
    # Only where the error stands clear of rounding.
    path: Path
    # For one variable: the sign of the first error, and the steps across which the sign changes.
    first_sign: int
    sign_changes: list[Interval]
    # The largest "error" found by setting each value against the true one a step later.
    misaligned: float

    @property
    def fades(self) -> bool:
        return self.final < _FADED * self.largest

    @property
    def spikes(self) -> list[Interval]:
        """The changes of sign at which the plotted error dips. One that changes sign at every step does not."""
        points = list(zip(self.path.times, self.path.values[0], strict=True))
        found = []
        edges = [-math.inf, *(time for change in self.sign_changes for time in change), math.inf]
        for number, (begin, end) in enumerate(self.sign_changes):
            earliest, latest = edges[2 * number], edges[2 * number + 3]
            before = [size for time, size in points if earliest <= time <= begin]
            after = [size for time, size in points if end <= time <= latest]
            if before and after and min(max(before), max(after)) > _DEEP * min(before[-1], after[0]):
                found.append((begin, end))
        return found

    @property
    def misalignment_shows(self) -> bool:
        return numbers.plain(self.misaligned, _ERROR_FIGURES) != numbers.plain(self.largest, _ERROR_FIGURES)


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

    @property
    def max_error(self) -> float | None:
        return self.errors.largest if self.errors else None

    @property
    def quotable(self) -> bool:
        """Whether the run has a last value, and an error, of a size to print."""
        return self.divergence is None or self.divergence.quotable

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
        return not self.divergence or max(map(abs, row.state)) <= QUOTABLE * max(self.drawn_size, 1)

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


class ErrorSigns(Record):
    """On which side of the true solution one method's values lie, told from its run with the smallest step."""

    finest: StepRun
    side: Literal["below", "above"]
    # How the solution bends at first. It is given only for a method that follows the tangent.
    bend: Bend | None
    crossings: int
    # The method's runs whose error changes sign, and whether that of any does so more than once.
    crossing_runs: list[StepRun]
    recrosses: bool

    @classmethod
    def of(cls, runs: list[StepRun], bend: Bend | None) -> "ErrorSigns | None":
        signed = [(run, run.errors) for run in runs if run.errors and run.errors.first_sign and not run.divergence]
        if not signed:
            return None
        finest, finest_errors = min(signed, key=lambda pair: pair[0].step)
        below = finest_errors.first_sign < 0
        return cls(
            finest=finest,
            side="below" if below else "above",
            bend=bend if METHODS[finest.method].follows_tangent else None,
            crossings=len(finest_errors.sign_changes),
            crossing_runs=[run for run, errors in signed if errors.sign_changes],
            recrosses=any(len(errors.sign_changes) > 1 for _, errors in signed),
        )

    @property
    def follows_bend(self) -> bool:
        """A tangent passes below a curve that bends upward, unless the curve turns the other way within the step."""
        return (self.bend == "upward") == (self.side == "below")

    @property
    def is_cut_short(self) -> bool:
        return self.crossings == MOST_SIGN_CHANGES


class Convergence(Record):
    """A method's observed order at its smallest step, against the theory."""

    method: FixedStepMethod
    observed: float

    @classmethod
    def of(cls, runs: list[StepRun]) -> "Convergence | None":
        orders = {run.step: run.order for run in runs if run.order is not None}
        if not orders:
            return None
        return cls(method=METHODS[runs[0].method], observed=orders[min(orders)])

    @property
    def agrees(self) -> bool:
        return abs(self.observed - self.method.order) < _ORDER_SLACK

    @property
    def tenfold_gain(self) -> int:
        """How many times smaller the error is, in theory, with a step ten times shorter."""
        return 10**self.method.order
