"""The keys of `report.yaml`, apart from those of each task kind."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainValidator

from report_builder.core import limits
from report_builder.project.fields import (
    NUMBER_OR_TEXT,
    ExactNumber,
    Invalid,
    Number,
    Positive,
    Section,
    Several,
    Text,
    about,
    listed,
)

FORMAT = 1
# The name of a model or a task becomes part of file names and labels.
ID = re.compile(r"[^\W_][\w .-]{0,59}")
ID_RULE = "Use up to 60 letters, digits, - and _"
Formula = Annotated[str, NUMBER_OR_TEXT]


def _format(value: object) -> int:
    if str(value) != str(FORMAT):
        raise Invalid(f"This release reads format {FORMAT}, not {value}.", "Upgrade Report Builder or write format: 1.")
    return FORMAT


def _lower_case(value: object) -> str:
    return str(value).lower()


Paper = Annotated[Literal["letter", "a4"], BeforeValidator(_lower_case)]


class Time(Section):
    symbol: str = about("The name of the independent variable.", "t")
    unit: Text = about("Its unit, in the plural: years.", "")


def _time_in_full(value: object) -> object:
    return {"symbol": value} if isinstance(value, str) else value


TimeOrSymbol = Annotated[Time, BeforeValidator(_time_in_full, json_schema_input_type=Time | str)]
TypedEquations = list[str] | dict[str, str]


def _matrix_text(rows: list[list[object]]) -> str:
    if not all(isinstance(entry, str) for row in rows for entry in row):
        raise Invalid("An entry of the matrix is not a formula.", "Write it row by row: [[1, 2], [3, 4]].")
    return "[" + ", ".join("[" + ", ".join(map(str, row)) + "]" for row in rows) + "]"


def _equations(value: object) -> TypedEquations:
    """A list of whole equations, of which one text is a list of one, or each variable with its rate.

    A matrix A by itself stands for x' = Ax.
    """
    if isinstance(value, list) and value and all(isinstance(row, list) for row in value):
        return [f"x' = {_matrix_text(value)} x"]
    entries = value if isinstance(value, dict) else dict(enumerate(listed(value)))
    if len(entries) > limits.VARIABLES:
        raise Invalid(f"There are over {limits.VARIABLES} equations, which is the limit.", "Simplify the model.")
    for key, text in entries.items():
        if not isinstance(text, str):
            remedy = "Write an equation such as y' = -y, a list of them, or each variable with its rate: {y: -y}."
            raise Invalid("This is not a formula.", remedy, key)
    return value if isinstance(value, dict) else list(entries.values())


Equations = Annotated[
    TypedEquations,
    PlainValidator(_equations, json_schema_input_type=str | list[str | list[Formula]] | dict[str, Formula]),
]


class Variable(Section):
    label: Text = about("What the variable counts or measures: deer.", "")
    unit: Text = about("Its unit, in the plural: dozens.", "")
    per: Positive | None = about("Individuals in one unit; known for dozens, hundreds, thousands, millions.", None)
    symbol: str = about("The name to print instead.", "")


class Quantity(Variable):
    formula: Formula = about("The quantity in the model's names: m*y'^2/2 + k*y^2/2.")


def _quantity_in_full(value: object) -> object:
    if isinstance(value, list | bool):
        raise Invalid("This is not a formula.", "Write one such as N - S - I, or {formula: N - S - I, label: immune}.")
    return {"formula": value} if isinstance(value, str) else value


QuantityOrFormula = Annotated[Quantity, BeforeValidator(_quantity_in_full, json_schema_input_type=Quantity | Formula)]


class ModelSection(Section):
    title: Text = about("The model's name in the report.", "")
    like: str = about("Another model whose settings this one starts from.", "")
    equations: Equations = about("An equation, a list of them, or each variable and its rate of change.", {})
    time: TimeOrSymbol | None = about("The independent variable, if it is not the project's.", None)
    parameters: dict[str, ExactNumber] = about("Each parameter and its value.", {}, max_length=200)
    definitions: dict[str, Formula] = about("Named parts of the equations, such as H(x).", {}, max_length=50)
    quantities: dict[str, QuantityOrFormula] = about("Named formulas of the state: an energy.", {}, max_length=50)
    variables: dict[str, Variable] = about("Labels and units of the variables.", {})
    meanings: dict[str, Text] = about("What each parameter means.", {})
    symbols: dict[str, str] = about("Names to print instead: {e1: epsilon_1}.", {})
    populations: bool | None = about("Whether negative values are meaningless; guessed if absent.", None)


class Values(Section):
    start: Number = about("The first value.", alias="from")
    to: Number = about("The last value.")
    step: Positive = about("The gap between values.")


class ClassSection(Section):
    seed: int = about("Changes every student's draw.", 0)
    vary: dict[str, Any] = about("MODEL.PARAMETER: a list of values, or {from, to, step}.", {}, max_length=100)
    require: Several[str | dict[str, str]] = about("What must stay true: 'TASK: three positive equilibria'.", [])
    margin: Number = about("No verdict may change when a parameter moves by this fraction.", 0.01, ge=0, le=0.5)
    tolerance: Positive = about("Relative tolerance of exported quiz answers.", 0.005)


class Settings(Section):
    format: Annotated[Literal[1], BeforeValidator(_format)] = about("The version of this file's format.", 1)
    extends: str = about("A bundled project, or a YAML file in this folder, that this file changes.", "")
    title: Text = about("The report's title.", "Differential equations")
    subtitle: Text = about("A line under the title.", "")
    authors: Several[Text] = about("The authors.", [], max_length=50)
    course: Text = about("The course.", "")
    date: Text = about("Any text, or 'today'.", "")
    language: str = about("The language tag of the prose.", "en", pattern=r"^[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*$")
    paper: Paper = about("The page size.", "letter")
    time: TimeOrSymbol = about("The independent variable.", Time.model_construct())
    prose: Several[str] | None = about("Markdown files, in order; by default those beside report.yaml.", None)
    code: Several[Literal["matlab", "python"]] = about("Scripts to list in an appendix.", [])
    models: dict[str, ModelSection] = about("The models, by name.", {}, max_length=limits.TASKS)
    tasks: dict[str, Any] = about("The tasks, by name, in the report's order.", {}, max_length=limits.TASKS)
    classroom: ClassSection | None = about("How students' variants differ.", None, alias="class")
