"""Puts the shortcuts in WeasyPrint's way."""

from weasyprint import draw
from weasyprint.css import get_all_computed_styles
from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import Box
from weasyprint.layout import block, inline, preferred, table

from report_builder.writers.pdf.rebinding import rebound
from report_builder.writers.pdf.shortcuts import glyph_runs, lines, spacing
from report_builder.writers.pdf.shortcuts.styles import Styles
from report_builder.writers.pdf.shortcuts.typefaces import trim_typefaces

_ask_about_flow = Box.is_in_normal_flow
_styles = rebound(get_all_computed_styles, StyleFor=Styles)
_context = rebound(Document._build_layout_context.__func__, get_all_computed_styles=_styles)


def take_shortcuts() -> type[Document]:
    """The class of the documents that take them. `line_breaks.py` leads the breaking of lines here."""
    trim_typefaces()
    preferred.split_first_line = lines.split_first_line
    inline.can_break_text = preferred.can_break_text = lines.can_break_text
    inline.strut = lines.strut
    inline.resolve_percentages = block.resolve_percentages = table.resolve_percentages = spacing.resolve_percentages
    Box.is_in_normal_flow = _is_in_normal_flow
    draw.draw_text = glyph_runs.draw_text
    return _Document


def _is_in_normal_flow(box: Box) -> bool:
    style = box.style
    return (style["position"] == "static" and style["float"] == "none") or _ask_about_flow(box)


class _Document(Document):
    _build_layout_context: object = classmethod(_context)
