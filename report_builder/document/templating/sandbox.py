"""The Jinja environment in which prose runs: it can read what it is given, and only at a bounded cost."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NoReturn, cast

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace
from jinja2.visitor import NodeTransformer
from pydantic import BaseModel

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.model.expressions.tree import Node

_FILTERS = (
    "abs capitalize count d default dictsort e escape first float int items last length list lower map max min reject "
    "rejectattr reverse safe select selectattr sort string title trim unique upper"
)
_METHODS = {
    str: {"lower", "upper", "capitalize", "title", "strip", "startswith", "endswith", "split", "removesuffix"},
    dict: {"items", "keys", "values", "get"},
    list: {"index", "count"},
}
_LONGEST = 200_000
_FOR_PYTHON = ("prepare", "choose_models")


class Exposed:
    """A base for objects whose public attributes templates may use."""


def _refuse(what: str) -> NoReturn:
    raise InputError(f"The template is past the limit on {what}.", "Make its loops or its text smaller.")


def _bounded(value: Any) -> Any:
    """`value`, unless it would be enormous when written out."""
    pending, size = [value], 0
    while pending:
        item = pending.pop()
        size += len(item) if isinstance(item, str) else item.bit_length() * 50 if isinstance(item, int) else 1
        if isinstance(item, list | tuple | dict):
            size += len(item)
            pending.extend(item.items() if isinstance(item, dict) else item)
        if size > _LONGEST:
            _refuse("the size of one value")
    return value


def _joined(parts: Iterable[Any], separator: str = "", most: int = limits.TEMPLATE_CHARACTERS) -> str:
    kept, size = [], 0
    for part in parts:
        kept.append(str(part))
        size += len(kept[-1]) + len(separator)
        if size > most:
            _refuse("the length of its output")
    return separator.join(kept)


def _format(pattern: str, *values: Any) -> str:
    if re.search(r"%[^a-zA-Z%]*(\d{3}|\*)", pattern) or pattern.count("%") > 20:
        _refuse("the width of a format")
    return pattern % values


class _Guard(NodeTransformer):
    """Wraps what could grow without bound in calls of the filters that count it."""

    @staticmethod
    def _through(name: str, node: nodes.Expr) -> nodes.Filter:
        return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        node = super().generic_visit(node, *args, **kwargs)
        if isinstance(node, nodes.For):
            node.iter = self._through("_counted", cast(nodes.Expr, node.iter))
        grows = isinstance(node, nodes.Concat | nodes.List | nodes.Dict) or (
            isinstance(node, nodes.Tuple) and node.ctx == "load"
        )
        return self._through("_bounded", node) if grows and isinstance(node, nodes.Expr) else node


class Missing(jinja2.StrictUndefined):
    """An undefined name whose error suggests a defined one."""

    __slots__ = ()

    def _fail_with_undefined_error(self, *args: Any, **kwargs: Any) -> NoReturn:
        if self._undefined_hint or self._undefined_obj is jinja2.utils.missing:
            raise jinja2.UndefinedError(self._undefined_message)
        owner = self._undefined_obj
        known = list(owner) if isinstance(owner, dict) else [name for name in dir(owner) if Sandbox.allows(owner, name)]
        if isinstance(self._undefined_name, int):
            raise InputError(f"The list has no item {self._undefined_name}.", "Guard the sentence with {% if %}.")
        raise InputError(
            f"'{self._undefined_name}' is not defined here.",
            suggest(str(self._undefined_name), map(str, known), "names"),
        )

    __str__ = __iter__ = __len__ = __bool__ = __eq__ = __ne__ = __hash__ = __contains__ = _fail_with_undefined_error
    __getitem__ = __call__ = __float__ = __int__ = __lt__ = __gt__ = __le__ = __ge__ = _fail_with_undefined_error


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**", "+", "%"})
    concat = staticmethod(_joined)

    def __init__(self, **options: Any) -> None:
        super().__init__(undefined=Missing, optimized=False, **options)
        self.turns = 0
        self.filters = {name: self.filters[name] for name in _FILTERS.split()} | {
            "_bounded": _bounded,
            "_counted": self._counted,
            "join": lambda parts, separator="": _joined(parts, separator, _LONGEST),
            "replace": lambda text, old, new: _joined(str(text).split(old), new, _LONGEST),
            "format": _format,
            "round": lambda value, places=0: round(value, max(-20, min(places, 20))),
            "sum": lambda values: sum(values),
        }
        self.globals = {"range": self.globals["range"], "namespace": Namespace}

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree = _Guard().visit(super()._parse(source, name, filename))
        tree.set_environment(self)
        return tree

    def _counted(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self.turns += 1
            if self.turns > limits.TEMPLATE_LOOPS:
                _refuse(f"loops ({limits.TEMPLATE_LOOPS:,} turns)")
            yield item

    @staticmethod
    def allows(owner: Any, name: str) -> bool:
        if name.startswith("_"):
            return False
        if isinstance(owner, BaseModel):
            return not hasattr(BaseModel, name) and name not in _FOR_PYTHON
        if isinstance(owner, Node):
            return name == "is_zero"
        if isinstance(owner, Exposed | LoopContext | Namespace | jinja2.environment.TemplateModule):
            return True
        return any(isinstance(owner, kind) and name in methods for kind, methods in _METHODS.items())

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return self.allows(obj, attr)

    def wrap_str_format(self, value: Any) -> Callable[..., str] | None:
        return None

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        sequences = [side for side in (left, right) if isinstance(side, str | list | tuple)]
        if operator == "%" and isinstance(left, str):
            return _format(left, *(right if isinstance(right, tuple) else (right,)))
        if operator == "**" and abs(right) > limits.EXPONENT:
            _refuse("exponents")
        if (
            operator == "*"
            and len(sequences) == 1
            and len(sequences[0]) * (right if left is sequences[0] else left) > _LONGEST
        ):
            _refuse("the size of one value")
        return _bounded(super().call_binop(context, operator, left, right))
