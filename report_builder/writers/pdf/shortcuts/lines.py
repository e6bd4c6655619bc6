"""Texts measured and broken into lines once."""

from functools import lru_cache
from math import inf
from typing import Any

from weasyprint.text import line_break

from report_builder.writers.pdf.shortcuts.styles import KeptStyle

# WeasyPrint's layout of the line, its length, where the next line starts, and its width, height and baseline.
Line = tuple[Any, int, int | None, float, float, float]

_WRAPPING = ("normal", "pre-wrap", "pre-line")
_SOFT_HYPHEN = "\xad"

can_break_text = lru_cache(maxsize=4096)(line_break.can_break_text)


def strut(style: Any) -> tuple[float, float]:
    return style.strut if isinstance(style, KeptStyle) else line_break.strut(style)


def split_first_line(
    text: str,
    style: Any,
    context: object,
    room: float | None,
    stretch: float,
    is_line_start: bool = True,
    minimum: bool = False,
) -> Line:
    if not isinstance(style, KeptStyle) or stretch:
        return line_break.split_first_line(text, style, context, room, stretch, is_line_start, minimum)
    if room == 0 and minimum and (line := _first_word(text, style, context, is_line_start)):
        return line
    typeface = style.typeface
    widest = _surely_fitting(style, room)
    line = typeface.whole_lines.get(text)
    if line is None or line[3] > widest:
        key = (text, room, is_line_start, minimum)
        line = typeface.first_lines.get(key)
        if line is None:
            line = line_break.split_first_line(text, style, context, room, stretch, is_line_start, minimum)
            layout, _, next_start, width, *_ = line
            if next_start is None and width <= widest and layout.text == text:
                typeface.whole_lines[text] = line
            else:
                typeface.first_lines[key] = line
    return (_own_copy(line[0], room), *line[1:])


def _first_word(text: str, style: Any, context: object, is_line_start: bool) -> Line | None:
    """A table asks how narrow its text can be, word by word. Only the next letter bears on a word's own line."""
    word, _, rest = text.partition(" ")
    is_plain = style["white_space"] == "normal" and style["hyphens"] != "auto" and _SOFT_HYPHEN not in text
    if len(rest) <= 1 or not word or not is_plain:
        return None
    line = split_first_line(f"{word} {rest[0]}", style, context, 0, 0, is_line_start, minimum=True)
    _, _, next_start, width, *_ = line
    return line if width and next_start == len(word.encode()) + 1 else None


def _surely_fitting(style: Any, room: float | None) -> float:
    """The width up to which a text is set as if there were no margin. Pango may keep room for a hyphen."""
    if room is None or style["white_space"] not in _WRAPPING:
        return inf
    return room - style["font_size"]


def _own_copy(layout: Any, room: float | None) -> Any:
    """Each box has its own, since painting changes it."""
    copy = object.__new__(line_break.Layout)
    vars(copy).update(vars(layout), max_width=room)
    return copy
