"""What an equilibria task finds."""

import math
from itertools import zip_longest
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, Region, State
from report_builder.kinds.equilibria.arguments import Argument, argument_for, grouped_by_argument
from report_builder.kinds.equilibria.derived import DerivedPoint
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.points.findings import WithFactoring
from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.derivations.findings import Conserved
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.solutions.findings import Curve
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
    # For each equilibrium in symbols: its coordinates at these values, its index in `points` if it is there,
    # and whether it is written in plain numbers. `derived` puts them together.
    symbolic_values: list[list[float]]
    matches: list[int | None]
    plain_numbers: list[bool]
    conserved: Conserved | None = None

    # For one variable: a bracket for each point that has one, and the graph of the rate.
    brackets: list[Bracket | None] = []
    window: Interval | None = None
    # Whether the author's window was stretched to show an equilibrium.
    widened: bool = False
    graph: Curve | None = None

    @property
    def places(self) -> int:
        """The decimals needed to tell the equilibria apart."""
        columns = zip(*(point.values for point in self.points), strict=True)
        return max((numbers.places_to_separate(list(column)) for column in columns), default=USUAL_PLACES)

    @property
    def derived(self) -> list[DerivedPoint]:
        """The equilibria in symbols."""
        derived = []
        for index, symbolic in enumerate(self.factoring.points if self.factoring else []):
            match = self.matches[index]
            point = DerivedPoint(
                symbolic=symbolic,
                values=self.symbolic_values[index],
                equilibrium=None if match is None else self.points[match],
                plain=self.plain_numbers[index],
            )
            derived.append(point)
        return derived

    @property
    def derived_and_found(self) -> list[DerivedPoint]:
        return [point for point in self.derived if point.status == "found"]

    @property
    def derived_all_real(self) -> bool:
        return all(point.status != "not real" for point in self.derived)

    def in_symbols(self, point: Equilibrium) -> SymbolicPoint | None:
        return next((derived.symbolic for derived in self.derived if derived.equilibrium == point), None)

    def derived_alone(self, index: int) -> list[DerivedPoint]:
        """The equilibria in symbols at which only variable `index` is not zero: one species living alone."""
        return [point for point in self.derived if point.nonzero == [index]]

    @property
    def nullclines_pair_up(self) -> bool:
        """Whether two rates each have a nullcline in symbols, so that the two kinds can be intersected."""
        if self.factoring is None:
            return False
        return len({branch.of for branch in self.factoring.nullclines}) == 2

    @property
    def found_brackets(self) -> list[Bracket]:
        return [bracket for bracket in self.brackets if bracket]

    @property
    def unbracketed(self) -> list[Equilibrium]:
        return [point for point, bracket in zip_longest(self.points, self.brackets) if not bracket]

    def bracket_of(self, point: Equilibrium) -> Bracket | None:
        return self.brackets[self.points.index(point)]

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

    def argued_alike(self, most: int) -> list[list[Equilibrium]]:
        """The first `most` points, in groups that one argument serves."""
        return grouped_by_argument(self.points[:most])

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
        on_axes = [point for point in self.points if point.on_axis]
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

    def answers(self, task: EquilibriaTask) -> list[Answer]:
        """Each coordinate of each equilibrium or, for populations, of each positive one."""
        model = task.model
        populations = task.described.populations
        points = self.positive if populations else self.points
        noun = "positive equilibrium" if populations else "equilibrium"
        where = _within(model, self.searched or task.settings.region)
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
