"""Margins, padding and sizes, worked out once for each style and containing block."""

from types import SimpleNamespace
from typing import Any

from weasyprint.formatting_structure.boxes import Box
from weasyprint.layout import percent

from report_builder.writers.pdf.shortcuts.styles import KeptStyle


def resolve_percentages(box: Any, containing_block: Any) -> None:
    style = box.style
    # A collapsed border belongs to the table, not to the style.
    if not isinstance(style, KeptStyle) or box.style["border_collapse"] == "collapse":
        percent.resolve_percentages(box, containing_block)
        return
    size = (containing_block.width, containing_block.height) if isinstance(containing_block, Box) else containing_block
    if size not in style.spacings:
        blank = SimpleNamespace(style=style)
        percent.resolve_percentages(blank, size)
        style.spacings[size] = {name: value for name, value in vars(blank).items() if name != "style"}
    vars(box).update(style.spacings[size])
