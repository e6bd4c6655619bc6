from typing import Literal

from report_builder.core.records import Record
from report_builder.kinds.shared.settings import Levels
from report_builder.project.fields import Invalid, Several, about, declared
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.observations import read_observations
from report_builder.project.tasks import Task, TaskSettings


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

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Data:
        model = described_models[0].model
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


FitTask = Task[Settings, Data]
