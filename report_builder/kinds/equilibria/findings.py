"""What an equilibria task finds."""

import math
from itertools import zip_longest
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, Region, State
from report_builder.kinds.equilibria.arguments import Argument, argument_for, grouped_by_argument, linearisation_decides
from report_builder.kinds.equilibria.derived import DerivedPoint
from report_builder.kinds.equilibria.motion import LimitRest, Motion
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.points.findings import WithFactoring
from report_builder.kinds.shared.points.matching import matching
from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.stability.continuum_findings import Linearised
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

# The decimals that a report gives unless more are needed.
USUAL_PLACES = 4
# A spiral that decays at more than this share of its frequency keeps under 5% of its size (e^-pi) after one turn.
HEAVY_DAMPING = 0.5


class Approach(Record):
    """How solutions close in on an equilibrium that its eigenvalues show to be stable."""

    point: Equilibrium
    # Whether they spiral in so fast that the swings can hardly be seen.
    heavily_damped: bool


class Findings(WithFactoring):
    # The coordinates at these values of each point in symbols, and of each that repeats; NaN where they are not real.
    symbolic_values: list[list[float]]
    repeating_values: list[list[float]] = []
    conserved: Conserved | None = None
    # For each continuum, the working behind its stability, where one eigenvalue does not say it all.
    linearised: list[Linearised | None] = []

    # For one variable: a bracket for each point that has one, and the graph of the rate.
    brackets: list[Bracket | None] = []
    window: Interval | None = None
    # Whether the author's window was stretched to show an equilibrium.
    widened: bool = False
    graph: Curve | None = None
    motions: list[Motion] = []
    limit_rests: list[LimitRest] = []

    @property
    def argues_every_continuum(self) -> bool:
        """Whether there is working to show for the verdict on each, and so to grade."""
        pairs = zip_longest(self.continua, self.linearised)
        return all(working or continuum.growth or continuum.shape == "everything" for continuum, working in pairs)

    @property
    def places(self) -> int:
        """The decimals needed to tell the equilibria apart."""
        columns = zip(*(point.values for point in self.points), strict=True)
        return max((numbers.places_to_separate(list(column)) for column in columns), default=USUAL_PLACES)

    @property
    def matches(self) -> list[int | None]:
        """For each equilibrium in symbols, its index in `points` if it is there."""
        return [self._index_at(values) for values in self.symbolic_values]

    def _index_at(self, values: list[float]) -> int | None:
        return matching(values, self.points) if all(map(math.isfinite, values)) else None

    def _paired(self, points: list[SymbolicPoint], states: list[list[float]]) -> list[DerivedPoint]:
        paired = []
        for symbolic, values in zip(points, states, strict=True):
            index = self._index_at(values)
            equilibrium = None if index is None else self.points[index]
            paired.append(DerivedPoint(symbolic=symbolic, values=values, equilibrium=equilibrium))
        return paired

    @property
    def derived(self) -> list[DerivedPoint]:
        """The equilibria in symbols."""
        return self._paired(self.factoring.points, self.symbolic_values) if self.factoring else []

    @property
    def derived_repeating(self) -> list[DerivedPoint]:
        """One period of those that repeat."""
        return self._paired(self.factoring.repeating, self.repeating_values) if self.factoring else []

    @property
    def derived_none_real(self) -> bool:
        return all(point.status == "not real" for point in self.derived + self.derived_repeating)

    @property
    def derived_coincide(self) -> bool:
        """Whether two formulas give the same point at these values."""
        found = [index for index in self.matches if index is not None]
        return len(set(found)) < len(found)

    @property
    def beyond_formulas(self) -> list[Equilibrium]:
        """Those that a full derivation in symbols lacks, because they exist only for special values such as these."""
        if self.factoring is None or self.factoring.unsolved:
            return []
        return [point for index, point in enumerate(self.points) if index not in self.matches]

    @property
    def derived_and_found(self) -> list[DerivedPoint]:
        return [point for point in self.derived if point.status == "found"]

    @property
    def derived_all_real(self) -> bool:
        return all(point.status != "not real" for point in self.derived + self.derived_repeating)

    def in_symbols(self, point: Equilibrium) -> SymbolicPoint | None:
        known = self.derived + self.derived_repeating
        return next((derived.symbolic for derived in known if derived.equilibrium == point), None)

    def derived_alone(self, index: int) -> list[DerivedPoint]:
        """The equilibria in symbols at which only variable `index` is not zero: one species living alone."""
        return [point for point in self.derived if point.nonzero == [index]]

    @property
    def nullclines_pair_up(self) -> bool:
        """Whether two rates each have a nullcline in symbols, so that the two kinds can be intersected."""
        if self.factoring is None:
            return False
        return len({branch.of for branch in self.factoring.nullclines}) == 2

    def listed(self, region: Region) -> list[Equilibrium]:
        """Those to tabulate: all in the author's `region` or, of an endless family, those of one period."""
        if region or not self.periodic:
            return self.points
        indices = [matching(point.values, self.points) for point in self.periodic.cell]
        pairs = zip(self.periodic.cell, indices, strict=True)
        return [point if index is None else self.points[index] for point, index in pairs]

    def beyond_linearisation(self, region: Region) -> list[Equilibrium]:
        """Those of the listed points whose stability the Jacobian does not decide."""
        return [point for point in self.listed(region) if not linearisation_decides(point)]

    @property
    def rests_on_conserved(self) -> bool:
        """Whether a verdict in the plane needs a conserved quantity."""
        return any(len(point.values) == 2 and point.reason == "conserved" for point in self.points)

    @property
    def landmarks(self) -> list[float]:
        """For one variable: where the rate may change sign."""
        ends = [end for continuum in self.continua for end in continuum.interval or () if math.isfinite(end)]
        # An interval may end only because the search does.
        ends = [end for end in ends if not any(end in bounds for bounds in self.searched.values())]
        return [point.value for point in self.points] + self.breaks + ends

    def told_motions(self, region: Region) -> list[Motion]:
        """The whole phase line or, if it repeats without end, one period of it. Empty if a part of that is unknown."""
        motions = self.motions
        if self.points and self.periodic and not region:
            (length,) = self.periodic.lengths.values()
            start = self.listed(region)[0].value
            motions = [motion for motion in motions if start < (motion.low + motion.high) / 2 < start + length]
            if not math.isclose(sum(motion.high - motion.low for motion in motions), length):
                return []
        return motions

    @property
    def undrawn(self) -> list[Equilibrium]:
        """For one variable: those outside the window."""
        low, high = self.window or (-math.inf, math.inf)
        return [point for point in self.points if not low <= point.value <= high]

    @property
    def found_brackets(self) -> list[Bracket]:
        return [bracket for bracket in self.brackets if bracket]

    @property
    def unbracketed(self) -> list[Equilibrium]:
        return [point for point, bracket in zip_longest(self.points, self.brackets) if not bracket]

    def bracket_of(self, point: Equilibrium) -> Bracket | None:
        return self.brackets[self.points.index(point)] if point in self.points else None

    @property
    def rate_sign(self) -> Literal["negative", "positive", "mixed"] | None:
        """The sign of the rate wherever it is drawn; None if it is nowhere defined."""
        _, drawn = self.graph or ([], [])
        rates = list(filter(math.isfinite, drawn))
        if not rates:
            return None
        if max(rates) <= 0:
            return "negative"
        return "positive" if min(rates) >= 0 else "mixed"

    def argument(self, point: Equilibrium) -> Argument:
        return argument_for(point)

    def argued_alike(self, most: int, points: list[Equilibrium] | None = None) -> list[list[Equilibrium]]:
        """The first `most` points, in groups that one argument serves."""
        return grouped_by_argument((points or self.points)[:most])

    def approach_to(self, limit: State) -> Approach | None:
        """How a solution nears `limit`, if that prints as an equilibrium which is stable by its eigenvalues."""
        for point in self.stable:
            if point.reason == "eigenvalues" and _printed(point.state) == _printed(limit):
                decay = -point.eigenvalues[-1][0]
                frequency = point.eigenvalues[0][1]
                return Approach(point=point, heavily_damped=point.rotates and decay > HEAVY_DAMPING * frequency)
        return None

    @property
    def lost_by_dividing(self) -> list[Equilibrium]:
        """Those that a student loses by cancelling a variable, where that still leaves an answer to give."""
        branches = self.factoring.nullclines if self.factoring else []
        cancelled = [branch.factor.text for branch in branches if branch.factor.op == "name"]
        on_axes = [point for point in self.points if any(point.state[variable] == 0 for variable in cancelled)]
        return on_axes if len(on_axes) < len(self.points) else []

    @property
    def false_centers(self) -> list[Equilibrium]:
        """The weak spirals, whose eigenvalues are those of a center."""
        return [point for point in self.points if point.reason == "lyapunov"]

    @property
    def swappable(self) -> Equilibrium | None:
        """In the plane: the first positive equilibrium, if writing its coordinates in the wrong order would show."""
        if not self.positive or len(self.positive[0].values) != 2:
            return None
        first, second = _printed(self.positive[0].state)
        return self.positive[0] if first != second else None

    def unanswered(self, task: EquilibriaTask) -> list[str]:
        if self.points or self.continua:
            return self.undetermined_stability
        return [] if self.surely_none else ["no equilibrium was found, but none was ruled out"]

    @property
    def surely_none(self) -> bool:
        """Whether the search, or a full derivation that gives no real point, shows that there is no equilibrium."""
        if self.points or self.continua:
            return False
        if self.complete or self.factoring is None:
            return self.complete
        return not (self.factoring.left_to_numbers or self.factoring.shared) and self.derived_none_real

    def answers(self, task: EquilibriaTask) -> list[Answer]:
        """Each coordinate of each equilibrium or, for populations, of each positive one."""
        model = task.model
        populations = task.described.populations
        points = self.positive if populations else self.points
        noun = "positive equilibrium" if populations else "equilibrium"
        where = _within(model, self.search_limits or task.settings.region)
        order = ", ".join(model.symbols[variable] for variable in model.variables)
        answers = []
        for number, point in enumerate(points, 1):
            which = f"the {noun}{where}"
            if len(points) > 1:
                which += rf" that is number {number} of {len(points)} in increasing order of \({order}\)"
            for variable, value in point.state.items():
                ask = rf"\({model.symbols[variable]}\) at {which}"
                answers.append(Answer(name=f"{noun} {number} {variable}", ask=ask, value=value))
        return answers


def _printed(state: State) -> list[str]:
    return [numbers.decimals(value, USUAL_PLACES) for value in state.values()]


def _within(model: Model, region: Region) -> str:
    """The words that confine a question to `region`, with their leading space."""
    bounds = []
    for variable, (low, high) in region.items():
        bounds.append(rf"\({numbers.tex(low)} \le {model.symbols[variable]} \le {numbers.tex(high)}\)")
    return f" with {' and '.join(bounds)}" if bounds else ""
