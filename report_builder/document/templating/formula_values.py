"""The value of a formula that an author types into prose, in the language of the equations."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from report_builder.core.errors import InputError, suggest
from report_builder.document.templating.printing import absent
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import canonical, is_name
from report_builder.model.expressions.tokens import UnknownSymbol
from report_builder.model.expressions.tree import Node
from report_builder.model.own_names import parse_in
from report_builder.model.system import Model

# A state by name, or its values in the model's order.
Point = Mapping[str, float] | Sequence[float] | float


def value_of(model: Model, text: object, at: Point | None, extra: Mapping[str, float | None]) -> float | None:
    """None where the formula has no finite real value. `extra` adds names, or replaces values."""
    known = {canonical(name): name for name in (model.time, *model.variables, *model.values)}
    typed = {**_by_name(model, at), **extra}
    given = {known.get(canonical(key), key): _number(key, value) for key, value in typed.items()}
    new = tuple(name for name in given if name not in known.values())
    tree = read_formula(model, str(text), new)
    values = model.values | given
    for name in tree.names():
        if name not in values:
            remedy = (
                f'Give a state, as in evaluate("...", run.final), or a value, as in evaluate("...", {{"{name}": 1}}).'
            )
            raise InputError(f"The formula needs a value for {name}.", remedy)
    for name in new:
        if name in extra and name not in tree.names():
            raise InputError(f"The formula does not use {name}.", suggest(name, known.values(), "model's names"))
    value = evaluate(tree, values)
    return value if math.isfinite(value) else None


@lru_cache(maxsize=256)
def read_formula(model: Model, text: str, new: tuple[str, ...]) -> Node:
    """Kept, since a loop may evaluate one formula at many states."""
    taken = {canonical(name) for name in (*model.symbols, *model.derived)}
    for name in new:
        if canonical(name) in taken:
            raise InputError(f"{name} follows from a formula of the model.", "Give the value another name.")
        if not is_name(name):
            raise InputError(f"'{name}' is not a name.", "Start with a letter, then use letters, digits or _.")
    try:
        return parse_in(model, text, new)
    except UnknownSymbol as error:
        remedy = error.remedy.replace("under parameters", "after the formula, as in n=12")
        raise InputError(error.cause, remedy) from None


def _by_name(model: Model, at: Point | None) -> Mapping[str, float]:
    if at is None or isinstance(at, Mapping):
        return at or {}
    values = [at] if isinstance(at, int | float) else list(at)
    if len(values) != len(model.variables):
        raise InputError("A state needs one value for each variable.", f"They are {', '.join(model.variables)}.")
    return dict(zip(model.variables, values, strict=True))


def _number(name: str, value: object) -> float:
    if value is None:
        raise absent()
    if not isinstance(value, int | float):
        raise InputError(f"The value of {name} is not a number.", "Pick one number, and put any filter after evaluate.")
    return float(value)
