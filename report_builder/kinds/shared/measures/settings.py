"""`measure: {top: {max: y}}`, from the YAML to `Measure` records."""

import math
import re
from typing import Annotated, cast, get_args

from pydantic import BeforeValidator, ValidationInfo, WithJsonSchema

from report_builder.core import limits, numbers
from report_builder.core.errors import suggest
from report_builder.core.records import Interval
from report_builder.kinds.shared.settings import expression
from report_builder.model.expressions.tree import ONE, ZERO, Node
from report_builder.model.measures import Measure, MeasureKind
from report_builder.model.system import Model
from report_builder.project.fields import Invalid
from report_builder.project.models import DescribedModel

_KINDS: tuple[MeasureKind, ...] = get_args(MeasureKind)
_KEYS = (*_KINDS, "at", "over", "label")
_NAME = re.compile(r"[^\W\d][\w -]{0,39}")
_EQUALS = re.compile(r"(?<![<>!=])==?(?!=)")
_EXAMPLE = "Write measure: {top: {max: y}}."


def _read_measures(typed: object, info: ValidationInfo) -> dict[str, Measure]:
    return read_measures(typed, cast(tuple[DescribedModel, ...], info.context)[0])


def read_measures(typed: object, described: DescribedModel) -> dict[str, Measure]:
    if not isinstance(typed, dict):
        raise Invalid("Each measure needs a name.", _EXAMPLE)
    if len(typed) > limits.MEASURES:
        raise Invalid(f"A task may have at most {limits.MEASURES} measures.", "Move some to another task.")
    measures = {}
    for name, entry in typed.items():
        try:
            if entry is not None:
                measures[_name(name)] = _measure(entry, described)
        except Invalid as fault:
            raise Invalid(fault.cause, fault.remedy, name, *fault.path) from None
    return measures


def _name(typed: str) -> str:
    if not _NAME.fullmatch(typed):
        raise Invalid(
            f"'{typed}' cannot name a measure.", "Use up to 40 letters, digits and _, starting with a letter."
        )
    return typed


def _measure(typed: object, described: DescribedModel) -> Measure:
    if not isinstance(typed, dict):
        raise Invalid("A measure has a name, and under it says what to measure.", _EXAMPLE)
    given = {key: value for key, value in typed.items() if value is not None}
    kind = _kind(typed)
    if (kind == "value") != ("at" in given):
        cause = "A value needs a time." if kind == "value" else "Only a value is taken at one time."
        raise Invalid(cause, "Write {value: y, at: 5}, or give an interval as over: [0, 5].", kind)
    if kind == "value" and "over" in given:
        raise Invalid("A value is taken at one time, not over an interval.", "Remove over.", "over")
    subject, level = _sides(kind, _text(given[kind], kind), described)
    return Measure(
        kind=kind,
        subject=subject,
        level=level,
        at=_time(given["at"], described, "at") if "at" in given else None,
        over=_interval(given["over"], described) if "over" in given else None,
        label=" ".join(_text(given.get("label", ""), "label").split()),
    )


def _kind(typed: dict[str, object]) -> MeasureKind:
    for key, value in typed.items():
        if key not in _KEYS:
            comma = " If it is part of the formula before it, put quotes around that formula." if value is None else ""
            raise Invalid(f"Unknown key '{key}'.", suggest(key, _KEYS, "keys here") + comma, key)
    kinds = [kind for kind in _KINDS if typed.get(kind) is not None]
    if len(kinds) != 1:
        cause = f"This measure has both {kinds[0]} and {kinds[1]}." if kinds else "This measure says nothing to find."
        raise Invalid(cause, f"Give it one of {', '.join(_KINDS)}.")
    return kinds[0]


def _text(typed: object, key: str) -> str:
    if isinstance(typed, bool) or not isinstance(typed, str | int | float):
        raise Invalid(f"The value of {key} has the wrong form.", "Write it as one piece of text.", key)
    return str(typed)


def _sides(kind: MeasureKind, text: str, described: DescribedModel) -> tuple[Node, Node | None]:
    """An expression or an inequality alone, or the two sides of an equation."""
    is_event = kind in ("first", "last")
    sides = _EQUALS.split(text)
    if is_event and len(sides) == 2:
        return expression(sides[0], described, kind), expression(sides[1], described, kind)
    node = expression(text, described, kind) if len(sides) == 1 else None
    if node and not is_event and kind != "duration":
        return node, None
    if node and node.op == "cases" and node.args[1:] == (ONE, ZERO) and not node.is_step:
        return node.args[0], None
    first = described.model.variables[0]
    if is_event:
        raise Invalid(f"'{text}' is not one equation or inequality.", f"Write one such as {first} = 0.", kind)
    if kind == "duration":
        raise Invalid(f"'{text}' is not an inequality.", f"Write one such as {first} > 0.", kind)
    raise Invalid(f"'{text}' is an equation, and {kind} takes an expression.", f"Write one such as {first}.", kind)


def _time(typed: object, described: DescribedModel, key: str) -> Node:
    node = expression(_text(typed, key), described, key)
    if set(node.names()) - set(described.model.values):
        raise Invalid(f"'{typed}' changes along the solution.", "Use a number, or a formula in the parameters.", key)
    return node


def _interval(typed: object, described: DescribedModel) -> tuple[Node, Node]:
    if not isinstance(typed, list | tuple) or len(typed) != 2:
        raise Invalid("Two numbers are needed here.", "Write over: [low, high].", "over")
    return _time(typed[0], described, "over"), _time(typed[1], described, "over")


def require_within(measures: dict[str, Measure], model: Model, span: Interval) -> None:
    """For `prepare`, with each set of values that the task gives the parameters."""
    for name, measure in measures.items():
        begin, end = measure.window(model, span)
        key = "at" if measure.at else "over"
        if not (math.isfinite(begin + end) and (begin < end or measure.at)):
            cause = f"[{begin:g}, {end:g}] does not increase."
            raise Invalid(cause, "Write [low, high] with low below high.", "measure", name, key)
        if begin < span[0] or end > span[1]:
            outside = numbers.plain(begin if begin < span[0] else end)
            cause = f"The measure '{name}' needs the solution at {model.time} = {outside}, which is outside the span."
            raise Invalid(cause, "Lengthen the span, or change the measure.", "measure", name, key)


Measures = Annotated[dict[str, Measure], BeforeValidator(_read_measures), WithJsonSchema({"type": "object"})]
