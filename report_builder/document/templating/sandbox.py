"""The Jinja environment in which prose runs: it can read what it is given, and only at a bounded cost."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any, NoReturn, TypeVar

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace
from pydantic import BaseModel

from report_builder.core import limits, numbers
from report_builder.core.errors import InputError, suggest
from report_builder.document.templating import costs
from report_builder.model.expressions.tree import Node

T = TypeVar("T")
# Those of Jinja's filters whose cost is bounded by the size of their input.
_FILTERS = (
    "abs capitalize count d default dictsort e escape first float int items last length list lower map max min reject "
    "rejectattr reverse safe select selectattr sort string title trim unique upper"
)
_METHODS = {
    str: {"lower", "upper", "capitalize", "title", "strip", "startswith", "endswith", "split", "removesuffix"},
    dict: {"items", "keys", "values", "get"},
    list: {"index", "count"},
}
# Methods of the settings that reach files.
_FOR_PYTHON = ("prepare", "choose_models")
# Rounding to a huge number of places takes a huge power of ten.
_MOST_PLACES = 20


class Exposed:
    """A base for objects whose public attributes templates may use."""


def allows(owner: object, name: str) -> bool:
    if name.startswith("_"):
        return False
    if isinstance(owner, BaseModel):
        return _is_of_a_record(name)
    if isinstance(owner, Node):
        return name == "is_zero"
    if isinstance(owner, Exposed | LoopContext | Namespace | jinja2.environment.TemplateModule):
        return True
    return any(isinstance(owner, kind) and name in methods for kind, methods in _METHODS.items())


@lru_cache(maxsize=1024)
def _is_of_a_record(name: str) -> bool:
    return not hasattr(BaseModel, name) and name not in _FOR_PYTHON


class Missing(jinja2.StrictUndefined):
    """An undefined name whose error suggests a defined one."""

    __slots__ = ()

    def _fail_with_undefined_error(self, *args: object, **kwargs: object) -> NoReturn:
        owner, name = self._undefined_obj, self._undefined_name
        if self._undefined_hint or owner is jinja2.utils.missing:
            raise jinja2.UndefinedError(self._undefined_message)
        if isinstance(name, int):
            raise InputError(f"The list has no item {name}.", "Guard the sentence with {% if %}.")
        known = list(owner) if isinstance(owner, dict) else [other for other in dir(owner) if allows(owner, other)]
        raise InputError(f"'{name}' is not defined here.", suggest(str(name), map(str, known), "names"))

    __str__ = __iter__ = __len__ = __bool__ = __eq__ = __ne__ = __hash__ = __contains__ = _fail_with_undefined_error
    __getitem__ = __call__ = __float__ = __int__ = __lt__ = __gt__ = __le__ = __ge__ = _fail_with_undefined_error


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**", "+", "%"})
    concat = staticmethod(costs.joined)

    def __init__(self, **options: Any) -> None:
        super().__init__(undefined=Missing, optimized=False, **options)
        self.turns = 0
        self.globals = {"range": self.globals["range"], "namespace": Namespace}
        self.filters = {name: self.filters[name] for name in _FILTERS.split()} | {
            "_bounded": costs.bounded,
            "_counted": self._counted,
            "join": lambda parts, separator="": costs.joined(parts, separator, costs.LONGEST_VALUE),
            "replace": lambda text, old, new: costs.joined(str(text).split(old), new, costs.LONGEST_VALUE),
            "format": costs.formatted,
            "round": _rounded,
            "sum": lambda values: sum(values),
        }

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        """Jinja has no public hook between parsing and compiling, which is why its version is bounded."""
        tree = costs.Metered().visit(super()._parse(source, name, filename))
        tree = self.rewritten(tree, source, filename or "")
        tree.set_environment(self)
        return tree

    def rewritten(self, tree: nodes.Template, source: str, file: str) -> nodes.Template:
        return tree

    def _counted(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            self.turns += 1
            if self.turns > limits.TEMPLATE_LOOPS:
                costs.refuse(f"loops ({limits.TEMPLATE_LOOPS:,} turns)")
            yield item

    def is_safe_attribute(self, obj: object, attr: str, value: object) -> bool:
        return allows(obj, attr)

    def wrap_str_format(self, value: object) -> Callable[..., str] | None:
        return None

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> object:
        if operator == "%" and isinstance(left, str):
            values = right if isinstance(right, tuple) else (right,)
            return costs.formatted(left, *values)
        if operator == "**" and abs(right) > limits.EXPONENT:
            costs.refuse("exponents")
        if operator == "*" and max(_repeated_length(left, right), _repeated_length(right, left)) > costs.LONGEST_VALUE:
            costs.refuse("the size of one value")
        return costs.bounded(super().call_binop(context, operator, left, right))


def _rounded(value: float, places: int = 0) -> float:
    result = numbers.rounded(value, max(-_MOST_PLACES, min(places, _MOST_PLACES)))
    return int(result) if isinstance(value, int) else result


def _repeated_length(sequence: object, times: object) -> int:
    if isinstance(sequence, str | list | tuple) and isinstance(times, int):
        return len(sequence) * times
    return 0
