"""The settings of a fit, and the table that they name."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal

from report_builder.core import numbers
from report_builder.core.records import Record, State
from report_builder.kinds.fit.counting import Counting, counting_of
from report_builder.kinds.fit.rounding import as_printed
from report_builder.kinds.shared.settings import Levels
from report_builder.model.impulses import split_impulses
from report_builder.model.system import Model
from report_builder.project.dates import TimeFormat
from report_builder.project.fields import NUMBER_OR_TEXT, Invalid, Several, about, declared
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.observations import Observations, read_observations
from report_builder.project.tasks import Task, TaskSettings

# None stands for an empty cell.
Column = list[float | None]
Heading = Annotated[str, NUMBER_OR_TEXT]

# A printed table is folded into blocks side by side, of about this many rows, as far as a line has room.
_ROWS_IN_A_BLOCK = 8
_LINE_CHARACTERS = 84
_GAP_CHARACTERS = 3
# More rows than this fill pages that nobody would type in again.
_MOST_PRINTED_ROWS = 400
# Times that differ by this share are one time.
_SAME_TIME = 1e-12
# A third of an hour has no last digit. A time that was counted is printed to this many.
_COUNTED_DIGITS = 6
_DECIMAL_MARKS = {"point": ".", "comma": ",", None: ""}


class Data(Record):
    """The parameters to estimate, and the observations of each variable."""

    names: list[str]
    times: list[float]
    columns: dict[str, Column]
    # Of the time column, and then of each of `columns`.
    headings: list[str]
    # The variables whose starting values are estimated, and the values of the others.
    free_starts: list[str]
    fixed_starts: State
    # None where the times are the table's own numbers.
    counting: Counting | None = None
    # A cell such as 1,120 that was read as thousands, though nothing in its column proves it.
    doubtful: str = ""

    @property
    def time_label(self) -> str:
        return self.counting.label if self.counting else self.headings[0]

    @property
    def printed_headings(self) -> list[str]:
        return [self.counting.heading, *self.headings] if self.counting else self.headings

    def printed_time(self, time: float) -> float:
        return _counted(time) if self.counting else _printed_among(self.times, time)

    def printed_value(self, variable: str, value: float) -> float:
        """An observation as the table prints it. Any other value stays as it is."""
        return _printed_among(self.columns.get(variable, []), value)

    @property
    def printable(self) -> bool:
        return len(self.times) <= _MOST_PRINTED_ROWS

    @property
    def blocks(self) -> int:
        """How many times the printed table repeats its columns across the page."""
        columns = zip(self.printed_headings, *self._cells(), strict=True)
        width = sum(max(map(len, column)) + _GAP_CHARACTERS for column in columns)
        wanted = math.ceil(len(self.times) / _ROWS_IN_A_BLOCK)
        return max(1, min(wanted, _LINE_CHARACTERS // width))

    @property
    def printed_rows(self) -> list[list[str]]:
        """The cells of the printed table, which is read down each block in turn."""
        rows = self._cells()
        blocks = self.blocks
        height = math.ceil(len(rows) / blocks)
        rows += [[""] * len(self.printed_headings)] * (height * blocks - len(rows))
        return [[cell for row in rows[line::height] for cell in row] for line in range(height)]

    def printed_numbers(self) -> list[tuple[float | None, ...]]:
        """A row for each time: the time, and then each of `columns`."""
        times = map(_counted, self.times) if self.counting else as_printed(self.times)
        columns = map(as_printed, self.columns.values())
        return list(zip(times, *columns, strict=True))

    def _cells(self) -> list[list[str]]:
        rows = [list(map(_cell, row)) for row in self.printed_numbers()]
        if self.counting:
            return [[stamp, *row] for stamp, row in zip(self.counting.stamps, rows, strict=True)]
        return rows


def _counted(time: float) -> float:
    return float(f"{time:.{_COUNTED_DIGITS}g}")


def _printed_among(column: Sequence[float | None], value: float) -> float:
    return dict(zip(column, as_printed(column), strict=True)).get(value) or value


def _cell(value: float | None) -> str:
    if value is None:
        return "–"
    digits = f"{value:.15g}"
    return f"${numbers.to_tex(digits)}$" if "e" in digits or value < 0 else digits


class Settings(TaskSettings):
    data: str = about("A CSV or xlsx file in the project folder.")
    time: Heading = about("The heading of the time column, or its position from 1.")
    columns: dict[str, Heading] = about("Each observed variable and its column's heading or position.", min_length=1)
    time_format: TimeFormat | None = about("How to read a time column that could mean two things.", None)
    decimal_mark: Literal["point", "comma"] | None = about("For a table that leaves it in doubt.", None)
    loss: Literal["raw", "log"] = about("Whether the squared differences are of values or of their logarithms.", "raw")
    fit_start: bool = about("Whether the starting state is estimated too, or taken from the first row.", True)
    estimate: Several[str] = about("The parameters to estimate; all of them if absent.", [])
    start: Levels = about("Fixed starting values, needed for variables that have no column.", {})

    def unfixed_parameters(self, model: Model) -> list[str]:
        return self._estimated(model)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Data:
        model = described_models[0].model
        names = self._estimated(model)
        table = self._read(described_models[0], files)
        columns = {variable: list(column) for variable, column in table.columns.items()}
        times = [_on_impulse(time, model) for time in table.times]
        _require_enough(names, times, columns)
        for variable in model.variables:
            self._require_start(variable, columns.get(variable, []))
        fixed = self._fixed_starts(model, columns)
        headings = _headings(table, model)
        counting = counting_of(table, headings[0])
        if counting:
            headings[0] = f"{model.time} ({counting.unit})"
        return Data(
            names=names,
            times=times,
            columns=columns,
            headings=headings,
            free_starts=[variable for variable in model.variables if variable not in fixed],
            fixed_starts=fixed,
            counting=counting,
            doubtful=table.doubtful,
        )

    def words_for(self, path: tuple[str, ...]) -> str:
        match path:
            case ("parameters", name):
                return f"the estimate of {name}"
            case ("start", name):
                return f"the starting value of {name}"
        return super().words_for(path)

    def _read(self, described: DescribedModel, files: Files) -> Observations:
        headings = {}
        for key, heading in self.columns.items():
            variable = declared(key, described.model.variables, "model's variables", "columns", key)
            headings[variable] = heading
        return read_observations(
            files.path(self.data),
            self.time,
            headings,
            positive=self.loss == "log",
            unit=described.time_unit,
            time_format=self.time_format,
            decimal_mark=_DECIMAL_MARKS[self.decimal_mark],
        )

    def _fixed_starts(self, model: Model, columns: dict[str, Column]) -> State:
        first_row = {variable: column[0] for variable, column in columns.items() if column[0] is not None}
        known = self.start if self.fit_start else first_row | self.start
        return {variable: known[variable] for variable in model.variables if variable in known}

    def _estimated(self, model: Model) -> list[str]:
        """The parameters to estimate. Data say nothing of one that no rate uses."""
        in_rates = {name for rate in model.rates for name in rate.names()}
        used = [name for name in model.values if name in in_rates]
        chosen = [declared(key, used, "model's parameters", "estimate") for key in self.estimate]
        # The sum of squares leaps whenever an impulse passes an observation, so no descent can find its time.
        timing = {name for rate in model.rates for _, moment in split_impulses(rate)[1] for name in moment.names()}
        for name in chosen:
            if name in timing:
                cause = f"{name} sets the time of an impulse, which cannot be estimated."
                raise Invalid(cause, f"Give {name} its known value, and remove it from estimate.", "estimate")
        return list(dict.fromkeys(chosen)) or [name for name in used if name not in timing]

    def _require_start(self, variable: str, column: Column) -> None:
        # A fitted start needs only a first guess, which any row can give.
        usable = column if self.fit_start else column[:1]
        if variable not in self.start and all(value is None for value in usable):
            remedy = f"Add start: {{{variable}: ...}}, or give it a column with a value in the first row."
            raise Invalid(f"Nothing says where {variable} starts.", remedy, "columns")


def _headings(table: Observations, model: Model) -> list[str]:
    """With the table's units. A column that has no heading goes by its letter in the model."""
    letters = [model.time, *table.columns]
    names = [heading or letter for heading, letter in zip(table.headings, letters, strict=True)]
    # The letter of the time is kept for the time that is counted.
    if table.counting and table.counting.origin and names[0] == model.time:
        names[0] = "When"
    return [f"{name} ({unit})" if unit else name for name, unit in zip(names, table.units, strict=True)]


def _on_impulse(time: float, model: Model) -> float:
    """A row at 2.1 is at the impulse 3*0.7, and so comes before its jump, though the two differ by a rounding."""
    return next((moment for moment in model.jumps if math.isclose(moment, time, rel_tol=_SAME_TIME)), time)


def _require_enough(names: list[str], times: list[float], columns: dict[str, Column]) -> None:
    observed = sum(len(column) - column.count(None) for column in columns.values())
    unknowns = len(names) + len(columns)
    if not names or observed <= unknowns or len(set(times)) < 2:
        cause = f"{observed} observations cannot determine {len(names)} parameters and the start."
        raise Invalid(cause, "The model needs a parameter to estimate, and the table more rows than that.", "data")


FitTask = Task[Settings, Data]
