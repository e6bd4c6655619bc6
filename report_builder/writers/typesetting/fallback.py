"""Characters that the mathematical font lacks, in a font that has them, or else as a visible stand-in."""

import shutil
import subprocess
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import uharfbuzz

from report_builder.writers import fonts
from report_builder.writers.typesetting import font
from report_builder.writers.typesetting.boxes import Box, Glyph, Style

# In seconds, against a hang.
_LONGEST_SEARCH = 30


@cache
def _bundled() -> Any:
    return _scaled(uharfbuzz.Face(fonts.FALLBACK.data()))


@cache
def _from_file(path: str, index: int) -> Any:
    return _scaled(uharfbuzz.Face(Path(path).read_bytes(), index))


def _scaled(face: Any) -> Any:
    scaled = uharfbuzz.Font(face)
    scaled.scale = (font.UNITS_PER_EM, font.UNITS_PER_EM)
    return scaled


def _installed(character: str) -> Any:
    """The font that fontconfig would give the text around the formula, if there is one."""
    if not (program := shutil.which("fc-match")):
        return None
    command = [program, "--format", "%{index} %{file}", f"serif:charset={ord(character):x}"]
    try:
        answer = subprocess.run(command, capture_output=True, text=True, check=True, timeout=_LONGEST_SEARCH)
        index, _, path = answer.stdout.partition(" ")
        return _from_file(path, int(index))
    except (OSError, ValueError, subprocess.SubprocessError):
        return None


def _draws(candidate: Any, character: str) -> bool:
    """A font of coloured pictures has no outlines to trace."""
    number = candidate and candidate.get_nominal_glyph(ord(character))
    return bool(number) and (character.isspace() or bool(font.glyph_outline(number, candidate).pdf))


@cache
def font_for(character: str) -> Any:
    """None if no font has it."""
    if _draws(_bundled(), character):
        return _bundled()
    installed = _installed(character)
    return installed if _draws(installed, character) else None


def text_box(text: str, style: Style) -> Box:
    """Shaped in runs, so that letters join and run in their own direction."""
    box = Box()
    for chosen, characters in groupby(text, font_for):
        run = "".join(characters)
        buffer = uharfbuzz.Buffer()
        buffer.add_str(run if chosen else fonts.STAND_IN * len(run))
        buffer.guess_segment_properties()
        box.put(_shaped(buffer, chosen or _bundled(), style), box.width)
    return box


def _shaped(buffer: Any, chosen: Any, style: Style) -> Box:
    uharfbuzz.shape(chosen, buffer)
    scale = font.size(style) / font.UNITS_PER_EM
    box = Box()
    x = 0.0
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        extents = chosen.get_glyph_extents(glyph.codepoint)
        ink = Glyph(glyph.codepoint, font.size(style), style.colour, fallback=chosen)
        height, depth = extents.y_bearing * scale, -(extents.y_bearing + extents.height) * scale
        box.put(Box(0, height, depth, [(ink, 0, 0)]), x + position.x_offset * scale, position.y_offset * scale)
        x += position.x_advance * scale
    box.width = x
    return box
