"""The findings of every kind that reports equilibria."""

import math
from typing import Any

from report_builder.core import numbers
from report_builder.core.records import Region, State
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.kinds.shared.points.regimes import Regime, Settling, SplitRegime, regime_of, settling_of
from report_builder.mathematics.derivations.factoring_findings import Factoring, Nullcline
from report_builder.mathematics.roots.findings import WIDE
from report_builder.mathematics.stability.findings import Continuum, Equilibria, Equilibrium, Periodic

PUBLISHED_FIELDS = {"state", "stability", "type", "eigenvalues"}


class WithEquilibria(TaskFindings):
    """Holds the fields of `Equilibria`. They are empty for a model that is not autonomous."""

    points: list[Equilibrium] = []
    continua: list[Continuum] = []
    complete: bool = False
    searched: Region = {}
    breaks: list[float] = []
    periodic: Periodic | None = None

    def nearest(self, state: State) -> Equilibrium | None:
        """The isolated equilibrium nearest to `state`. A member of a periodic family need not be among `points`."""
        candidates = self.periodic.members_beside(state) if self.periodic else self.points
        return min(candidates, key=lambda point: math.dist(point.values, state.values()), default=None)

    @property
    def search_limits(self) -> Region:
        """The bounds of the search that are worth telling: not those that stand for no bound at all."""
        return {variable: ends for variable, ends in self.searched.items() if tuple(ends) != WIDE}

    @property
    def limits_across_periods(self) -> Region:
        """Those of the `search_limits` that bound a variable in which the rates do not repeat."""
        repeating = self.periodic.periods if self.periodic else {}
        return {variable: ends for variable, ends in self.search_limits.items() if variable not in repeating}

    @property
    def undetermined_stability(self) -> list[str]:
        """Phrases for `unanswered`, in a kind that asks for stability."""
        points = self.periodic.cell if self.periodic and self.points else self.points
        subjects = [f"the equilibrium {_in_words(point)}" for point in points if point.stability == "undetermined"]
        subjects += [f"the equilibria with {continuum.text}" for continuum in self.continua if continuum.undetermined]
        return [f"the stability of {subject} is undetermined" for subject in subjects]

    @property
    def positive(self) -> list[Equilibrium]:
        return [point for point in self.points if point.positive]

    @property
    def negative(self) -> list[Equilibrium]:
        """Those with a negative coordinate."""
        return [point for point in self.points if point.negative]

    @property
    def feasible(self) -> list[Equilibrium]:
        """Those with no negative coordinate."""
        return [point for point in self.points if not point.negative]

    @property
    def stable(self) -> list[Equilibrium]:
        return [point for point in self.points if point.meaningful_stability == "stable"]

    @property
    def semi_stable(self) -> list[Equilibrium]:
        return [point for point in self.points if point.meaningful_stability == "semi-stable"]

    @property
    def positive_centers(self) -> list[Equilibrium]:
        return [point for point in self.positive if point.type == "center"]

    @property
    def at_origin(self) -> Equilibrium | None:
        """The equilibrium at which every variable is zero, if there is one."""
        return next((point for point in self.points if point.at_origin), None)

    @property
    def regime(self) -> Regime:
        """For one variable: the pattern of the positive equilibria."""
        return regime_of(self.positive)

    def regime_split_at(self, level: float) -> SplitRegime:
        """The regime, in which a single stable equilibrium is low if it is under `level` and high otherwise."""
        regime = self.regime
        if regime != "single":
            return regime
        return "low" if self.positive[0].value < level else "high"

    @property
    def threshold(self) -> Equilibrium | None:
        """On a bistable phase line, the unstable equilibrium between the two stable ones."""
        return self.positive[1] if self.regime == "bistable" else None

    @property
    def settling(self) -> Settling:
        """For several variables: which species live on at the stable state."""
        return settling_of(self.feasible)

    def published(self) -> dict[str, object]:
        return {
            "points": [point.model_dump(include=PUBLISHED_FIELDS) for point in self.points],
            "continua": [continuum.text for continuum in self.continua],
            "complete": self.complete,
        }

    def verdicts(self) -> dict[str, str]:
        positive = [point.verdict for point in self.positive]
        others = [point.verdict for point in self.points if not point.positive]
        found = {"equilibria": str(len(self.points)), "positive equilibria": str(len(positive))}
        if positive:
            found["stability of the positive equilibria"] = ", ".join(positive)
        if others:
            found["stability of the others"] = ", ".join(sorted(others))
        if self.continua:
            found["continua"] = str(len(self.continua))
        return found


class WithFactoring(WithEquilibria):
    """Equilibria with their derivation in symbols, where the rates allow one."""

    factoring: Factoring | None

    def nullclines_of(self, variable: str) -> list[Nullcline]:
        """The branches in symbols on which the rate of `variable` is zero."""
        if self.factoring is None:
            return []
        return [branch for branch in self.factoring.nullclines if branch.of == variable]


def _in_words(point: Equilibrium) -> str:
    coordinates = ", ".join(map(numbers.plain, point.values))
    return f"({coordinates})" if len(point.values) > 1 else coordinates


def fields_of(found: Equilibria) -> dict[str, Any]:
    """The arguments that put `found` into a `WithEquilibria`."""
    return dict(found)
