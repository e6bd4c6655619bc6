from itertools import zip_longest

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.findings import Answer
from report_builder.kinds.shared.points.findings import WithEquilibria
from report_builder.mathematics.derivations.findings import Conserved, Factoring
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.stability.findings import Equilibrium


class Findings(WithEquilibria):
    factoring: Factoring | None
    # For each equilibrium in symbols: its coordinates at these values, and its index in `points` if it is there.
    symbolic_values: list[list[float]]
    matches: list[int | None]
    conserved: Conserved | None = None
    brackets: list[Bracket | None] = []
    window: Interval | None = None
    graph: Curve | None = None

    @property
    def places(self) -> int:
        """The decimals needed to tell the equilibria apart."""
        columns = zip(*(point.values for point in self.points), strict=True)
        return max((numbers.places_to_separate(list(column)) for column in columns), default=4)

    @property
    def unbracketed(self) -> list[Equilibrium]:
        return [point for point, found in zip_longest(self.points, self.brackets) if not found]

    def answers(self, task: EquilibriaTask) -> list[Answer]:
        model, found = task.model, []
        points, noun = (self.positive, "positive") if task.described.populations else (self.points, "")
        symbols = [model.symbols[variable] for variable in model.variables]
        bounds = (self.searched or task.settings.region).items()
        where = " and ".join(
            rf"\({numbers.tex(a)} \le {model.symbols[key]} \le {numbers.tex(b)}\)" for key, (a, b) in bounds
        )
        for index, point in enumerate(points, 1):
            which = f"the {noun} equilibrium".replace("  ", " ") + (f" with {where}" if where else "")
            if len(points) > 1:
                which += rf" that is number {index} of {len(points)} in increasing order of \({', '.join(symbols)}\)"
            for symbol, (key, value) in zip(symbols, point.state.items(), strict=True):
                name = f"{noun} equilibrium {index} {key}".strip()
                found.append(Answer(name=name, ask=rf"\({symbol}\) at {which}", value=value))
        return found
