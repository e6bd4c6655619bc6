"""Parameters estimated from a table of observations, with standard errors and residuals."""

import math
from typing import TYPE_CHECKING, Any, Literal

from ..project.fields import Invalid, Several, about, declared
from ..project.files import Files
from ..project.models import Subject
from ..project.observations import read_observations
from ..record import Record, State
from .base import Answer, Kind, Memo, Result, Task, TaskSettings
from .checks import Check
from .inputs import Levels
from .runs import Path, thinned

if TYPE_CHECKING:
    from ..dynamics.fitting import Problem


class Data(Record):
    names: list[str]
    times: list[float]
    columns: dict[str, list[float | None]]


class Settings(TaskSettings):
    data: str = about("A CSV or xlsx file in the project folder.")
    time: str = about("The heading of the time column.")
    columns: dict[str, str] = about("Each observed variable and its column's heading.", min_length=1)
    loss: Literal["raw", "log"] = about("Whether the squared differences are of values or of their logarithms.", "raw")
    fit_start: bool = about("Whether the starting state is estimated too, or taken from the first row.", True)
    estimate: Several[str] = about("The parameters to estimate; all of them if absent.", [])
    start: Levels = about("Fixed starting values, needed for variables that have no column.", {})

    def prepare(self, subjects: tuple[Subject, ...], files: Files) -> Data:
        model = subjects[0].model
        used = [name for name in model.values if any(name in rate.names() for rate in model.rates)]
        names = (
            list(dict.fromkeys(declared(key, used, "model's parameters", "estimate") for key in self.estimate)) or used
        )
        columns = {
            declared(key, model.variables, "model's variables", "columns", key): c for key, c in self.columns.items()
        }
        table = read_observations(files.path(self.data), self.time, columns, positive=self.loss == "log")
        observed = sum(value is not None for column in table.columns.values() for value in column)
        unknowns = len(names) + len(columns)
        if not names or observed <= unknowns or len(set(table.times)) < 2:
            cause = f"{observed} observations cannot determine {len(names)} parameters and the start."
            raise Invalid(cause, "The model needs a parameter to estimate, and the table more rows than that.", "data")
        for variable in model.variables:
            column = table.columns.get(variable, ())
            usable = column if self.fit_start else column[:1]
            if variable not in self.start and all(value is None for value in usable):
                remedy = f"Add start: {{{variable}: ...}}, or give it a column with a value in the first row."
                raise Invalid(f"Nothing says where {variable} starts.", remedy, "columns")
        return Data(names=names, times=list(table.times), columns={k: list(v) for k, v in table.columns.items()})


class Fit(Result):
    parameters: State
    start: State
    sse: float
    # By parameter, and by variable for a fitted start; None if the data cannot tell the estimates apart.
    errors: State | None
    observations: int
    residuals: dict[str, list[float | None]]
    # The share of each column's variance, on the scale of the loss, that the model explains.
    explained: dict[str, float | None]
    # The correlation of each residual with the next; near zero if the misfit is only noise.
    persistence: float
    path: Path

    def published(self) -> dict[str, Any]:
        return self.model_dump(include={"parameters", "start", "sse", "residuals"}) | {"standard_errors": self.errors}

    def answers(self, task: Task[Settings]) -> list[Answer]:
        given = f"from the data in {task.settings.data}, with the {task.settings.loss} loss"
        return [
            Answer(name=key, ask=rf"the least-squares estimate of \({task.model.symbols[key]}\) {given}", value=value)
            for key, value in (self.parameters.items() if self.errors else ())
        ]


def _problem(task: Task[Settings]) -> "Problem":
    import numpy as np

    from ..dynamics.fitting import Problem

    model, settings, table = task.model, task.settings, task.extra
    data = np.array([table.columns.get(key, [None] * len(table.times)) for key in model.variables], dtype=float)
    rows = zip(model.variables, data, strict=True)
    start = [settings.start[key] if key in settings.start else row[np.isfinite(row)][0] for key, row in rows]
    free = [index for index, key in enumerate(model.variables) if settings.fit_start and key not in settings.start]
    return Problem(model, table.names, np.array(table.times), data, np.array(start), free, settings.loss == "log")


def solve(task: Task[Settings], memo: Memo) -> Fit:
    import numpy as np

    from ..dynamics.field import Field
    from ..dynamics.fitting import fit
    from ..dynamics.trajectory import quick

    problem = _problem(task)
    estimate = fit(problem)
    model, start = problem.unpack(estimate.values)
    misfit = problem.misfit(quick(Field(model), start, problem.times))
    residuals, explained = {}, {}
    for key in task.extra.columns:
        row, observed = (table[model.variables.index(key)] for table in (misfit, problem.data))
        residuals[key] = [value if math.isfinite(value) else None for value in row.tolist()]
        spread = np.nanvar(np.log(observed) if problem.logarithmic else observed) if np.isfinite(row).any() else 0
        explained[key] = float(1 - np.nanmean(row**2) / spread) if spread else None
    labels = [*problem.names, *(model.variables[index] for index in problem.free_starts)]
    times = np.linspace(problem.times[0], problem.times[-1], 501)
    count = int(np.isfinite(problem.data).sum())
    return Fit(
        parameters={key: model.values[key] for key in problem.names},
        start=model.state(start),
        sse=estimate.sse,
        errors=None if estimate.errors is None else dict(zip(labels, estimate.errors.tolist(), strict=True)),
        observations=count,
        residuals=residuals,
        explained=explained,
        persistence=float(np.nansum(misfit[:, 1:] * misfit[:, :-1]) / (estimate.sse or 1)),
        path=thinned(times, quick(Field(model), start, times)),
    )


def verify(task: Task[Settings], result: Fit) -> list[Check]:
    import numpy as np

    from ..dynamics.trajectory import integrate

    problem = _problem(task)
    start = np.array(list(result.start.values()))
    run = integrate(task.model.with_values(result.parameters), tuple(start), (problem.times[0], problem.times[-1]))
    again = float(np.nansum(problem.misfit(run.at(problem.times)) ** 2))
    floor = 1e-13 * (result.observations if problem.logarithmic else float(np.nansum(problem.data**2)))
    estimates = np.array([*result.parameters.values(), *start[problem.free_starts]])
    nudges = (estimates * (1 + side * 1e-3 * row) for row in np.eye(len(estimates)) for side in (-1, 1))
    lowest = min(float(np.sum(problem.residuals(nudged) ** 2)) for nudged in nudges)
    return [
        Check(
            name="sum of squares",
            passed=math.isclose(again, result.sse, rel_tol=1e-5, abs_tol=floor + 1e-2 * math.sqrt(floor * again)),
        ),
        Check(name="minimum", passed=lowest >= again * (1 - 1e-5) - floor),
    ]


KIND = Kind(Settings, Fit, solve, verify)
