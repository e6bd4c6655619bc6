"""What is found by setting one method's runs side by side."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.kinds.euler.errors import MOST_SIGN_CHANGES
from report_builder.kinds.euler.runs import StepRun
from report_builder.mathematics.solutions.methods import METHODS, FixedStepMethod

Bend = Literal["upward", "downward"]

# An observed order this near the theoretical one cannot be taken for the next whole number.
_ORDER_SLACK = 0.25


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
