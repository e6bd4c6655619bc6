"""A mend for lines that WeasyPrint breaks far too early.

If a run of text ends in a space, as it does before a formula, and all of it fits except that space, WeasyPrint takes
the run for one overlong word and breaks after the first word instead.
"""

from math import inf
from typing import Any

from weasyprint.layout import LayoutContext, inline

from report_builder.writers.pdf.shortcuts.lines import split_first_line


def mend_line_breaks(context: LayoutContext) -> None:
    """For the document of `context` only. The function is reached by too many routes for `rebound` to replace it."""
    context.lets_last_space_hang = True
    inline.split_first_line = _split_first_line


def _split_first_line(
    text: str, style: Any, context: LayoutContext, width: float | None, *more: Any, **named: Any
) -> Any:
    def split(text: str, width: float | None) -> Any:
        return split_first_line(text, style, context, width, *more, **named)

    line = split(text, width)
    layout, _, resume_at, *_ = line
    if resume_at is None or width is None or not getattr(context, "lets_last_space_hang", False):
        return line
    if not text.endswith(" ") or " " in layout.text.strip():
        return line
    _, _, resume_at, needed, *_ = split(text[:-1], width)
    return split(text, inf) if resume_at is None and needed <= width else line
