"""HTML tags, and what the writer of one kind of node may ask of the page's writer."""

from collections.abc import Iterable
from typing import Protocol

from markdown_it.common.utils import escapeHtml as escape

from report_builder.document import nodes


class Writer(Protocol):
    def write(self, content: Iterable[nodes.Node]) -> str: ...

    def formula(self, node: nodes.Math) -> str: ...

    def anchor(self, node: nodes.Numbered) -> str: ...


def element(tag: str, content: str, **attributes: str) -> str:
    return f"{opening(tag, **attributes)}{content}</{tag}>"


def opening(tag: str, **attributes: str) -> str:
    """Empty attributes are left out. `class_` stands for class, and `data_title` for data-title."""
    names = (name.rstrip("_").replace("_", "-") for name in attributes)
    pairs = zip(names, attributes.values(), strict=True)
    return f"<{tag}" + "".join(f' {name}="{escape(value)}"' for name, value in pairs if value) + ">"
