"""All the equilibria of an autonomous model, with their stability."""

import math
from itertools import zip_longest

from .. import numbers
from ..dynamics.findings import Bracket, Conserved, Curve, Equilibrium, Factoring
from ..project.fields import Span, about
from ..project.files import Files
from ..project.models import Subject
from ..record import Interval
from . import windows
from .base import Answer, Kind, Memo, Task, TaskSettings
from .checks import Check
from .inputs import Bounds, require_autonomous
from .orbits import conserved, verify_conserved
from .points import WithEquilibria, factored, fields_of, matching, symbolic_values, verify_factoring, verify_points


class Settings(TaskSettings):
    region: Bounds = about("Where to look, bounds included; all real states if absent.", {})
    window: Span | None = about("For one variable: the interval on which its rate is drawn.", None)

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> None:
        require_autonomous(subjects[0], "equilibria")


class Rest(WithEquilibria):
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

    def answers(self, task: Task[Settings]) -> list[Answer]:
        model, found = task.model, []
        points, noun = (self.positive, "positive") if task.subject.populations else (self.points, "")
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


def solve(task: Task[Settings], memo: Memo) -> Rest:
    from ..dynamics.equilibria import find_equilibria

    model = task.model
    found = find_equilibria(model, task.settings.region)
    factoring = factored(model, memo)
    values = symbolic_values(model, factoring)
    has_center = len(model.variables) == 2 and any(point.reason == "conserved" for point in found.points)
    result = Rest(
        **fields_of(found),
        factoring=factoring,
        symbolic_values=values,
        matches=[matching(state, found.points) for state in values],
        conserved=conserved(model, memo) if has_center else None,
    )
    return _with_graph(task, result) if len(model.variables) == 1 else result


def _with_graph(task: Task[Settings], result: Rest) -> Rest:
    import numpy as np

    from ..dynamics.brackets import bracket
    from ..dynamics.field import Field

    model, settings = task.model, task.settings
    roots = [point.value for point in result.points]
    region = settings.region.get(model.variables[0])
    shown = [x for x in roots if x >= 0 or not task.subject.populations]
    if settings.window:
        window = windows.widened(settings.window, shown)
    else:
        window = windows.around([*shown, *result.breaks] or region or (), task.subject.populations)
        window = (max(window[0], region[0]), min(window[1], region[1])) if region and shown else region or window
    x = np.union1d(np.linspace(*window, 401), [x for x in (*roots, *result.breaks) if window[0] <= x <= window[1]])
    y = np.where(np.isin(x, result.breaks), np.nan, Field(model).grid(0, x)[0])
    # A bracket that leaves the region might hold a root that was not looked for.
    edges = [edge + side * 1e-9 * (abs(edge) or 1) for edge, side in zip(region or (), (-1, 1), strict=False)]
    brackets = [
        bracket(model, point.value, [other for other in (*roots, *result.breaks, *edges) if other != point.value])
        if point.flow in ((1, -1), (-1, 1)) and not result.continua
        else None
        for point in result.points
    ]
    return result.model_copy(update={"brackets": brackets, "window": window, "graph": (x.tolist(), y.tolist())})


def verify(task: Task[Settings], result: Rest) -> list[Check]:
    model, region = task.model, task.settings.region
    checks = verify_points(model, result, region) + verify_factoring(model, result.factoring, result, region)
    if pairs := [(point, found) for point, found in zip(result.points, result.brackets, strict=False) if found]:
        agree = all(math.isclose(p.value, b.root, rel_tol=1e-9, abs_tol=1e-9 * (b.high - b.low)) for p, b in pairs)
        checks.append(Check(name="brackets", passed=agree))
    return checks + (verify_conserved(model, result.conserved) if result.conserved else [])


KIND = Kind(Settings, Rest, solve, verify)
