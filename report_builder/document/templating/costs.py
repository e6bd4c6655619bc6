"""Bounds on what a template can make: the size of a value, the length of its output and the width of a format."""

import re
from collections.abc import Iterable
from typing import NoReturn, TypeVar, cast

from jinja2 import nodes
from jinja2.visitor import NodeTransformer

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.document.sourced import concatenated

T = TypeVar("T")
LONGEST_VALUE = 200_000
# Arithmetic on a long integer costs far more than its digits, so that is stopped at 4,000 bits.
_CHARACTERS_PER_BIT = 50
_MOST_FORMAT_FIELDS = 20
_WIDE_FORMAT = re.compile(r"%[^a-zA-Z%]*(\d{3}|\*)")


def refuse(what: str) -> NoReturn:
    raise InputError(f"The template is past the limit on {what}.", "Make its loops or its text smaller.")


def bounded(value: T) -> T:
    """`value`, unless it would be enormous when written out."""
    pending: list[object] = [value]
    size = 0
    while pending:
        item = pending.pop()
        size += _own_size(item)
        if size > LONGEST_VALUE:
            refuse("the size of one value")
        if isinstance(item, dict):
            pending.extend(item.items())
        elif isinstance(item, list | tuple):
            pending.extend(item)
    return value


def _own_size(item: object) -> int:
    if isinstance(item, int):
        return item.bit_length() * _CHARACTERS_PER_BIT
    if isinstance(item, str):
        return len(item)
    return 1 + len(item) if isinstance(item, list | tuple | dict) else 1


def joined(parts: Iterable[object], separator: str = "", most: int = limits.TEMPLATE_CHARACTERS) -> str:
    kept, size = [], 0
    for part in parts:
        kept.append(str(part))
        size += len(kept[-1]) + len(separator)
        if size > most:
            refuse("the length of its output")
    return concatenated(kept, separator)


def formatted(pattern: str, *values: object) -> str:
    if _WIDE_FORMAT.search(pattern) or pattern.count("%") > _MOST_FORMAT_FIELDS:
        refuse("the width of a format")
    return pattern % values


class Metered(NodeTransformer):
    """Wraps what could grow without bound in calls of the filters that count it."""

    def generic_visit(self, node: nodes.Node, *args: object, **kwargs: object) -> nodes.Node:
        node = super().generic_visit(node, *args, **kwargs)
        if isinstance(node, nodes.For):
            node.iter = _through("_counted", cast(nodes.Expr, node.iter))
        if isinstance(node, nodes.Concat | nodes.List | nodes.Dict):
            return _through("_bounded", node)
        if isinstance(node, nodes.Tuple) and node.ctx == "load":
            return _through("_bounded", node)
        return node


def _through(name: str, node: nodes.Expr) -> nodes.Filter:
    return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)
