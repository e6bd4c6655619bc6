"""Changes to the text that a template printed, which share one scan for its formulas and are made together."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from report_builder.core.errors import Place
from report_builder.document.markdown.delimiters import formulas_opening
from report_builder.document.sourced import SourcedText


@dataclass(frozen=True)
class PrintedPlace(Place):
    """Marks the start of what one {{ ... }} printed. The text's own origin follows at the same offset."""

    length: int = 0


class Edit(NamedTuple):
    """One that replaces nothing belongs to the text before it, and makes no printed value longer."""

    start: int
    end: int
    text: str


class Revision:
    """All offsets are those of `text` as it was printed. `values` has the start and the end of each value."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._origins = text.origins if isinstance(text, SourcedText) else []
        self.values = sorted(
            {(at, at + place.length) for at, place in self._origins if isinstance(place, PrintedPlace)}
        )
        self.edits: list[Edit] = []

    @cached_property
    def _formula_mask(self) -> bytearray:
        text = self.text
        mask = bytearray(len(text))
        for found in formulas_opening(text, 0, len(text), len(text)):
            mask[found.tex_start : found.tex_start + len(found.tex)] = b"\1" * len(found.tex)
        return mask

    def is_in_formula(self, offset: int) -> bool:
        return bool(self._formula_mask[offset])

    def revised(self) -> str:
        if not self.edits:
            return self.text
        # At one offset, a group closes before the next opens.
        edits = sorted(self.edits, key=lambda edit: (edit.start, edit.end, edit.text != "}"))
        pieces, position = [], 0
        for edit in edits:
            pieces += [self.text[position : edit.start], edit.text]
            position = edit.end
        moved = _mover(edits)
        stretched = _mover([edit for edit in edits if edit.end > edit.start])

        def resized(offset: int, place: Place) -> Place:
            if not isinstance(place, PrintedPlace):
                return place
            return replace(place, length=stretched(offset + place.length) - stretched(offset))

        origins = [(moved(offset), resized(offset, place)) for offset, place in self._origins]
        return SourcedText("".join(pieces) + self.text[position:], origins)


def _mover(edits: list[Edit]) -> Callable[[int], int]:
    """Where an offset lies once `edits`, which are in order, are made."""
    ends = [edit.end for edit in edits]
    growth = [0, *accumulate(len(edit.text) - (edit.end - edit.start) for edit in edits)]
    return lambda offset: offset + growth[bisect_right(ends, offset)]
