"""Texts shaped into glyphs once, and painted from a record of that."""

from copy import copy
from dataclasses import dataclass, field
from typing import Any

from weasyprint.draw import text as painter
from weasyprint.matrix import Matrix
from weasyprint.text.fonts import get_pango_font_key

from report_builder.writers.pdf.shortcuts.styles import KeptStyle


@dataclass
class _Run:
    # The stream's methods that paint it, by name, with their arguments.
    calls: list[tuple[str, tuple[object, ...]]] = field(default_factory=list)
    # For each font's key, the widths of the glyphs used and the characters that they stand for.
    glyphs: dict[int, tuple[dict[int, int], dict[int, str]]] = field(default_factory=dict)


class _Recorder:
    """Stands in for a stream, with fonts that have no glyphs in use yet."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self.ink_rect, self.logical_rect = stream.ink_rect, stream.logical_rect
        self.fonts: dict[int, Any] = {}
        self.run = _Run()

    def add_font(self, pango_font: object) -> tuple[Any, float]:
        key, _, size = get_pango_font_key(pango_font)
        if key not in self.fonts:
            if key not in self._stream._fonts:
                self._stream.add_font(pango_font)
            font = self.fonts[key] = copy(self._stream._fonts[key])
            font.widths, font.to_unicode, font.missing = {}, {}, {}
            self.run.glyphs[key] = (font.widths, font.to_unicode)
        return self.fonts[key], size

    def set_text_matrix(self, *values: float) -> None:
        """The place is no part of the record."""

    def set_font_size(self, *arguments: object) -> None:
        self.run.calls.append(("set_font_size", arguments))

    def set_text_rise(self, *arguments: object) -> None:
        self.run.calls.append(("set_text_rise", arguments))

    def show_text(self, *arguments: object) -> None:
        self.run.calls.append(("show_text", arguments))


def draw_text(stream: Any, box: Any, offset: float, overflow: str, ellipsis: object = "none") -> None:
    is_plain = isinstance(box.style, KeptStyle) and overflow == "clip" and ellipsis == "none" and _is_bare(box.style)
    run = _run_of(box, stream) if is_plain else None
    if run is None or not _joins_fonts(run, stream._fonts):
        painter.draw_text(stream, box, offset, overflow, ellipsis)
        return
    stream.set_color(box.style["color"])
    stream.begin_text()
    if run.calls:
        stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
    for method, arguments in run.calls:
        getattr(stream, method)(*arguments)
    stream.end_text()


def _is_bare(style: Any) -> bool:
    return style["visibility"] == "visible" and style["text_decoration_line"] == "none"


def _run_of(box: Any, stream: Any) -> _Run | None:
    if not box.text.strip():
        return _Run()
    known = box.style.typeface.glyph_runs
    key = (box.pango_layout.text, box.pango_layout.justification_spacing)
    if key not in known:
        known[key] = _recorded(box, stream)
    return known[key]


def _recorded(box: Any, stream: Any) -> _Run | None:
    """None for pictures, such as emoji, and for missing glyphs, of which each document must warn."""
    recorder = _Recorder(stream)
    box.pango_layout.reactivate(box.style)
    pictures = painter.draw_first_line(recorder, box, "clip", "none", Matrix())
    box.pango_layout.deactivate()
    return None if pictures or any(font.missing for font in recorder.fonts.values()) else recorder.run


def _joins_fonts(run: _Run, fonts: dict[int, Any]) -> bool:
    """Enter the glyphs in a document's fonts. False if it lacks one, or has rounded a width at another size."""
    for key, (widths, characters) in run.glyphs.items():
        font = fonts.get(key)
        if font is None:
            return False
        if widths.items() <= font.widths.items():
            continue
        for glyph, width in widths.items():
            font.to_unicode.setdefault(glyph, characters[glyph])
            if font.widths.setdefault(glyph, width) != width:
                return False
    return True
