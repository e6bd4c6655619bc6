"""Field types shared by every part of `report.yaml`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tokens import UnknownSymbol
from report_builder.model.expressions.tree import Node

T = TypeVar("T")
NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})

# 1,250 is a whole number in English, and 1.25 in German.
_EITHER_COMMA = re.compile(r"[-−+]?[1-9]\d{0,2},\d{3}")
_DECIMAL_COMMA = re.compile(r"[-−+]?\d+,\d+([eE][-+]?\d+)?")
_GROUPED_DIGITS = re.compile(r"[-−+]?[1-9]\d{0,2}([, _]\d{3})+(\.\d+)?")
# An interval narrower than this share of its position holds only a few thousand doubles: too few to step through.
_NARROWEST_INTERVAL = 1e-12
_LONGEST_TEXT = 2000


class Invalid(ValueError):
    """Raised by a validator. `path` leads from the value being validated to the fault."""

    def __init__(self, cause: str, remedy: str, *path: str | int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.path = path


@contextmanager
def invalid_at(*path: str | int) -> Iterator[None]:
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
    def _known_keys(cls, data: object) -> object:
        """Refuses an unknown key with a suggestion, and lets null stand for a key's default."""
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key, value in data.items():
            if key not in known:
                raise _unknown_key(key, value, known)
        return {key: value for key, value in data.items() if value is not None}


def _unknown_key(key: str, value: object, known: list[str]) -> Invalid:
    remedy = suggest(key, known, "keys here")
    # Inside braces, YAML reads the text after a comma as a key without a value.
    if value is None:
        remedy += " If it is part of the text before it, put quotes around that text."
    return Invalid(f"Unknown key '{key}'.", remedy, key)


def constant(value: object) -> Node:
    """A number as people type it: 1e-3, .65, 8/3, 2*pi, 0,08."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Invalid("A number is needed here.", "Write one such as 0.65, 1e-3 or 8/3.")
    text = _with_plain_digits(str(value).strip())
    if text.startswith("tasks."):
        raise Invalid(f"'{text}' cannot stand here.", "A result can be used only under the parameters of a later task.")
    try:
        node = parse(text)
        check_constants([node], {})
    except UnknownSymbol:
        remedy = "Write one such as 0.65, 1e-3, 8/3 or 2*pi. A formula in other names belongs under definitions."
        raise Invalid(f"'{text}' is not a number.", remedy) from None
    except InputError as error:
        raise Invalid(error.cause, error.remedy) from None
    size = abs(evaluate(node))
    if size and not 1 / limits.MAGNITUDE <= size <= limits.MAGNITUDE:
        raise Invalid(f"The number {text} is out of range.", "Keep it between 1e-100 and 1e100.")
    return node


def _with_plain_digits(text: str) -> str:
    """With a point for a decimal comma, and without thousands separators."""
    if _EITHER_COMMA.fullmatch(text):
        whole = text.replace(",", "")
        decimal = text.replace(",", ".")
        raise Invalid(f"'{text}' could be {whole} or {decimal}.", "Write the one you mean.")
    if _DECIMAL_COMMA.fullmatch(text):
        return text.replace(",", ".")
    if _GROUPED_DIGITS.fullmatch(text):
        return re.sub("[, _]", "", text)
    return text


def _as_float(value: object) -> float:
    return evaluate(constant(value))


def _as_typed(value: object) -> str:
    """The text of a number, once it is known to be one."""
    constant(value)
    return str(value)


def _positive(value: float) -> float:
    if value <= 0:
        raise Invalid(f"This value must be greater than zero, but it is {value:g}.", "Use a positive one, such as 0.1.")
    return value


def _pair(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise Invalid("Two numbers are needed here.", "Write [low, high], with a point for decimals: [0.5, 20].")
    return value


def _increasing(pair: tuple[float, float]) -> tuple[float, float]:
    low, high = pair
    if high - low <= _NARROWEST_INTERVAL * abs(low):
        raise Invalid(f"[{low:g}, {high:g}] does not increase.", "Write [low, high] with low below high.")
    return pair


def _on_one_line(text: str) -> str:
    return " ".join(text.split())


def listed(value: object) -> Sequence[Any]:
    """One value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def declared(typed: str, names: Iterable[str], noun: str, *path: str | int) -> str:
    """The declared name that `typed` spells."""
    spellings = {canonical(name): name for name in names}
    if canonical(typed) not in spellings:
        raise Invalid(f"'{typed}' is not one of the {noun}.", suggest(typed, spellings.values(), noun), *path)
    return spellings[canonical(typed)]


def about(description: str, default: object = ..., **constraints: Any) -> Any:
    """A field with the description that editors show."""
    return Field(default, description=description, **constraints)


Number = Annotated[float, BeforeValidator(_as_float), NUMBER_OR_TEXT]
ExactNumber = Annotated[str, BeforeValidator(_as_typed), NUMBER_OR_TEXT]
Positive = Annotated[Number, AfterValidator(_positive)]
Span = Annotated[tuple[Number, Number], BeforeValidator(_pair), AfterValidator(_increasing)]
Text = Annotated[
    str,
    Field(max_length=_LONGEST_TEXT),
    AfterValidator(_on_one_line),
    WithJsonSchema({"type": ["string", "number"]}),
]
Several = Annotated[list[T], BeforeValidator(listed, json_schema_input_type=Any)]
