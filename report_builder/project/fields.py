"""Field types shared by every part of `report.yaml`."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tree import Node

T = TypeVar("T")
NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})


class Invalid(ValueError):
    """Raised by a validator. `path` leads from the value being validated to the fault."""

    def __init__(self, cause: str, remedy: str, *path: str | int) -> None:
        super().__init__(cause)
        self.cause, self.remedy, self.path = cause, remedy, path


@contextmanager
def invalid_at(*path: str) -> Iterator[None]:
    """Blame the value at `path` for an error in an expression."""
    try:
        yield
    except InputError as error:
        raise Invalid(error.cause, error.remedy, *path) from None


class Section(BaseModel):
    """A mapping of the YAML file with a fixed set of keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, use_attribute_docstrings=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key, value in data.items():
            if key not in known:
                cut = " If it is part of the text before it, put quotes around that text." if value is None else ""
                raise Invalid(f"Unknown key '{key}'.", suggest(key, known, "keys here") + cut, key)
        return {key: value for key, value in data.items() if value is not None}


def constant(value: Any) -> Node:
    """A number as people type it: 1e-3, .65, 8/3, 2*pi, 0,08."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Invalid("A number is needed here.", "Write one such as 0.65, 1e-3 or 8/3.")
    text = str(value).strip()
    if re.fullmatch(r"[-−+]?[1-9]\d{0,2},\d{3}", text):
        readings = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise Invalid(f"'{text}' could be {readings}.", "Write the one you mean.")
    if re.fullmatch(r"[-−+]?\d+,\d+([eE][-+]?\d+)?", text):
        text = text.replace(",", ".")
    elif re.fullmatch(r"[-−+]?[1-9]\d{0,2}([, _]\d{3})+(\.\d+)?", text):
        text = re.sub("[, _]", "", text)
    try:
        node = parse(text)
        check_constants([node], {})
    except InputError as error:
        if error.cause.startswith("Unknown symbol"):
            remedy = "Write one such as 0.65, 1e-3, 8/3 or 2*pi. A formula in other names belongs under definitions."
            raise Invalid(f"'{text}' is not a number.", remedy) from None
        raise Invalid(error.cause, error.remedy) from None
    size = abs(evaluate(node))
    if size and not 1 / limits.MAGNITUDE <= size <= limits.MAGNITUDE:
        raise Invalid(f"The number {text} is out of range.", "Keep it between 1e-100 and 1e100.")
    return node


def _is_constant(value: Any) -> str:
    constant(value)
    return str(value)


def _positive(value: float) -> float:
    if value <= 0:
        raise Invalid(f"This value must be greater than zero, but it is {value:g}.", "Use a positive one, such as 0.1.")
    return value


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise Invalid("Two numbers are needed here.", "Write [low, high], with a point for decimals: [0.5, 20].")
    return value


def _increasing(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[1] - pair[0] <= 1e-12 * abs(pair[0]):
        raise Invalid(f"[{pair[0]:g}, {pair[1]:g}] does not increase.", "Write [low, high] with low below high.")
    return pair


def listed(value: Any) -> Any:
    """One value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def declared(typed: str, names: Iterable[str], noun: str, *path: str | int) -> str:
    """The declared name that `typed` spells."""
    spellings = {canonical(name): name for name in names}
    if canonical(typed) not in spellings:
        raise Invalid(f"'{typed}' is not one of the {noun}.", suggest(typed, spellings.values(), noun), *path)
    return spellings[canonical(typed)]


def about(description: str, default: Any = ..., **limits_: Any) -> Any:
    """A field with the description that editors show."""
    return Field(default, description=description, **limits_)


Number = Annotated[float, BeforeValidator(lambda value: evaluate(constant(value))), NUMBER_OR_TEXT]
ExactNumber = Annotated[str, BeforeValidator(_is_constant), NUMBER_OR_TEXT]
Positive = Annotated[Number, AfterValidator(_positive)]
Span = Annotated[tuple[Number, Number], BeforeValidator(_pair), AfterValidator(_increasing)]
Text = Annotated[
    str,
    Field(max_length=2000),
    AfterValidator(lambda text: " ".join(text.split())),
    WithJsonSchema({"type": ["string", "number"]}),
]
Several = Annotated[list[T], BeforeValidator(listed, json_schema_input_type=Any)]
