"""What a bifurcation task finds."""

from collections.abc import Callable, Hashable
from itertools import pairwise
from operator import attrgetter
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.kinds.bifurcation.overlaps import rows_with_overlaps
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.bifurcations.findings import Bifurcation, Branch, Criterion, LineOfEquilibria, Scope
from report_builder.model.expressions.tree import Node

# Enough to repeat the ends of the range as they were typed.
_RANGE_DIGITS = 8
# A regime is cut into this many parts, and counted at the roundest value within one part of its middle.
_SAMPLE_PARTS = 5
# With so many digits every double is itself.
_DOUBLE_DIGITS = 17

# Why there may be more critical points than were found.
Doubt = Literal["transcendental", "unproved"]


def round_value_between(low: float, high: float) -> float:
    middle = (low + high) / 2
    for digits in range(1, _DOUBLE_DIGITS):
        rounded = float(f"{middle:.{digits}g}")
        if abs(rounded - middle) <= (high - low) / _SAMPLE_PARTS:
            return rounded
    return middle


def _gathered(points: list[Bifurcation], key: Callable[[Bifurcation], Hashable]) -> list[list[Bifurcation]]:
    groups: dict[Hashable, list[Bifurcation]] = {}
    for point in points:
        groups.setdefault(key(point), []).append(point)
    return list(groups.values())


class Regime(Record):
    """The equilibria in the scope at `sample`. No branch ends between `low` and `high`."""

    low: float
    high: float
    equilibria: int
    positive: int
    stable: int

    @property
    def sample(self) -> float:
        return round_value_between(self.low, self.high)

    def holds(self, branch: Branch) -> bool:
        return self.low < branch.middle_value < self.high


class Hysteresis(Record):
    """A window between two folds with two stable equilibria, so that the state depends on the parameter's history."""

    lower: Bifurcation
    upper: Bifurcation
    # The parameter's value in the model.
    current: float

    @property
    def position(self) -> Literal["below", "inside", "above"]:
        """Where the current value lies."""
        if self.current < self.lower.value:
            return "below"
        if self.current > self.upper.value:
            return "above"
        return "inside"

    @property
    def setback(self) -> float | None:
        """The share by which a positive parameter must fall from the upper fold to reach the lower one."""
        if self.lower.value < 0:
            return None
        return 1 - self.lower.value / self.upper.value


class Findings(TaskFindings):
    points: list[Bifurcation]
    # What is zero at the points, as far as it is short.
    criteria: dict[Criterion, Node] = {}
    # Critical values that were not identified as one of the four types.
    unnamed: list[float]
    # Values at which the equations divide by zero.
    poles: list[float]
    # Whether the rates are linear in the variables, and the `unnamed` values that this explains.
    linear: bool
    lines: list[LineOfEquilibria]
    doubt: Doubt | None
    branches: list[Branch]
    regimes: list[Regime]
    scope: Scope
    # The parameter's value in the model.
    current: float

    @property
    def complete(self) -> bool:
        return self.doubt is None

    @property
    def shown(self) -> list[Bifurcation]:
        """The points in the scope."""
        return [point for point in self.points if self.scope.allows_signs(point.state)]

    @property
    def unexplained(self) -> list[float]:
        """The `unnamed` values of which nothing more is known."""
        explained = {line.value for line in self.lines}
        return [value for value in self.unnamed if value not in explained]

    @property
    def degenerate_hopf_values(self) -> list[float]:
        return sorted({point.value for point in self.shown if point.degenerate})

    @property
    def end_values(self) -> list[float]:
        """The ends of the range at which a point in the scope lies."""
        values = {point.value for point in self.shown}
        return [end for end in (self.regimes[0].low, self.regimes[-1].high) if end in values]

    @property
    def meaningless(self) -> list[Bifurcation]:
        """The points at which an amount is negative."""
        return [point for point in self.points if not self.scope.allows_signs(point.state)]

    @property
    def groups(self) -> list[list[Bifurcation]]:
        """The points in the scope, gathered by name."""
        return _gathered(self.shown, lambda point: (point.type, point.criticality, point.degenerate))

    @property
    def alike(self) -> list[list[Bifurcation]]:
        """The points in the scope, gathered if they differ only in where they are."""
        return _gathered(self.shown, attrgetter("type", "criticality", "degenerate", "side", "frequency"))

    @property
    def places(self) -> int:
        """The decimals that tell the critical values apart."""
        return numbers.places_to_separate([*self.edges, *(point.value for point in self.points)])

    def exact_value(self, point: Bifurcation) -> Node | None:
        """The formula of a critical value, if it tells a reader more than the printed decimal."""
        is_as_printed = float(f"{point.value:.{self.places}f}") == point.value
        return None if is_as_printed else next(iter(point.exact.values()), None)

    def has_exact_value(self, points: list[Bifurcation]) -> bool:
        return any(map(self.exact_value, points))

    @property
    def edges(self) -> list[float]:
        """The values at which one regime gives way to the next."""
        return [regime.low for regime in self.regimes[1:]]

    @property
    def escapes(self) -> list[float]:
        """The edges at which a branch runs off to infinity."""
        return [after.low for before, after in pairwise(self.regimes) if self._has_escape(before, after)]

    def _has_escape(self, before: Regime, after: Regime) -> bool:
        beside = (branch for branch in self.branches if before.holds(branch) or after.holds(branch))
        return any(branch.runs_away_at(after.low) for branch in beside)

    @property
    def window_edges(self) -> list[float]:
        """The edges at which a branch only crosses a bound of our own search."""
        crossed = [after.low for before, after in pairwise(self.regimes) if self._leaves_window(before, after)]
        return [edge for edge in crossed if edge not in self._explained]

    @property
    def _explained(self) -> set[float]:
        return {*(point.value for point in self.shown), *self.unnamed, *self.poles, *self.escapes}

    def _leaves_window(self, before: Regime, after: Regime) -> bool:
        beside = [branch for branch in self.branches if before.holds(branch) or after.holds(branch)]
        for variable in self.scope.windowed:
            row = self.scope.variables.index(variable)
            if any(
                branch.leaves_at(after.low, row, bound) for branch in beside for bound in self.scope.region[variable]
            ):
                return True
        return False

    @property
    def exits(self) -> list[float]:
        """The other edges that are no bifurcation: a branch leaves the scope, or the domain of the equations."""
        explained = {*self._explained, *self.window_edges}
        return [edge for edge in self.edges if edge not in explained]

    @property
    def stabilities(self) -> list[bool | None]:
        """Those that some branch has."""
        return list(dict.fromkeys(branch.stable for branch in self.branches))

    @property
    def overlapping_rows(self) -> list[int]:
        return rows_with_overlaps(self.branches)

    @property
    def folds(self) -> list[Bifurcation]:
        return [point for point in self.shown if point.type == "fold"]

    @property
    def positive_folds(self) -> list[Bifurcation]:
        return [fold for fold in self.folds if fold.positive]

    @property
    def hysteresis(self) -> Hysteresis | None:
        """The window, if the diagram has just two folds and they open toward each other."""
        if [fold.opens for fold in self.folds] != ["above", "below"]:
            return None
        lower, upper = self.folds
        # A closed loop of equilibria has two such folds as well, but no second stable state to jump to.
        inside = [regime for regime in self.regimes if lower.value < regime.sample < upper.value]
        if not inside or any(regime.stable < 2 for regime in inside):
            return None
        return Hysteresis(lower=lower, upper=upper, current=self.current)

    @property
    def bistable_throughout(self) -> bool:
        """Whether two or more stable equilibria coexist over the whole range, so that history matters everywhere."""
        return all(regime.stable >= 2 for regime in self.regimes)

    @property
    def one_stable_throughout(self) -> bool:
        """Whether just one equilibrium is stable over the whole range, and no fold makes it jump."""
        return not (self.folds or self.escapes) and all(regime.stable == 1 for regime in self.regimes)

    def published(self) -> dict[str, object]:
        points = [point.model_dump(include={"type", "value", "state"}) for point in self.points]
        return {"points": points, "unnamed": self.unnamed, "complete": self.complete}

    def unanswered(self, task: BifurcationTask) -> list[str]:
        """A degenerate value matters if the counts change there and no named point accounts for that."""
        named = {point.value for point in self.shown}
        reasons = []
        for before, after in pairwise(self.regimes):
            changes = (before.equilibria, before.stable) != (after.equilibria, after.stable)
            if changes and after.low in self.unexplained and after.low not in named:
                reasons.append(f"the bifurcation at {task.prepared} = {numbers.plain(after.low)} could not be named")
        if self.window_edges:
            names = " and ".join(self.scope.windowed)
            reasons.append(f"a branch goes beyond the values of {names} that were searched, as no region bounds them")
        return reasons

    def verdicts(self) -> dict[str, str]:
        names = [*(point.type for point in self.shown), *("line of equilibria" for _ in self.lines)]
        return {"bifurcations": ", ".join(names) or "none"}

    def critical_values(self) -> list[tuple[float, str]]:
        named = [(point.value, "Hopf" if point.type == "hopf" else point.type) for point in self.shown]
        lines = [(line.value, "line of equilibria") for line in self.lines]
        known = {value for value, _ in named}
        unnamed = [(value, "unnamed") for value in self.unexplained if value not in known]
        return sorted({*named, *lines, *unnamed})

    def answers(self, task: BifurcationTask) -> list[Answer]:
        low, high = task.settings.range
        symbol = task.model.symbols[task.prepared]
        between = rf"between \({numbers.tex(low, _RANGE_DIGITS)}\) and \({numbers.tex(high, _RANGE_DIGITS)}\)"
        values = sorted({point.value for point in self.shown} | {line.value for line in self.lines})
        answers = []
        for number, value in enumerate(values, 1):
            ask = rf"the value of \({symbol}\) {between} at which a bifurcation occurs"
            if len(values) > 1:
                ask += f" (number {number} of {len(values)}, in increasing order)"
            answers.append(Answer(name=f"bifurcation {number}", ask=ask, value=value))
        return answers
