"""Changes to the text that a template printed, which share one scan for its formulas and are made together."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from report_builder.core.errors import Place
from report_builder.document.markdown.delimiters import formulas_opening
from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText
from report_builder.document.templating.own_commands import OwnCommand

# At one offset, a group closes before all else that is put in there, and opens after it.
_ORDER = {"}": -1, "{": 1}


class Expression(str):
    """The LaTeX of one computed expression. Any other string may be a mere piece of a formula."""


@dataclass(frozen=True)
class PrintedPlace(Place):
    """Marks the start of what one {{ ... }} printed. The text's own origin follows at the same offset."""

    length: int = 0
    is_expression: bool = False


class Edit(NamedTuple):
    """One that replaces nothing belongs to the text before it, and makes no printed value longer."""

    start: int
    end: int
    text: str


class Revision:
    """All offsets are those of `text` as it was printed. `values` has the start and the end of each value."""

    def __init__(self, text: str, notices: Notices, commands: Mapping[str, OwnCommand]) -> None:
        self.text = text
        self.commands = commands
        self._notices = notices
        self._origins = text.origins if isinstance(text, SourcedText) else []
        self._printed = [(at, place) for at, place in self._origins if isinstance(place, PrintedPlace)]
        self.values = sorted({(at, at + place.length) for at, place in self._printed})
        self.expressions = sorted({(at, at + place.length) for at, place in self._printed if place.is_expression})
        self.edits: list[Edit] = []
        # Filled as the arguments are grouped: the starts of the values that are arguments; by its end, the start of
        # each script and of each command with its arguments; and the extent of each \text.
        self.arguments: set[int] = set()
        self.constructs: dict[int, int] = {}
        self.words: list[tuple[int, int]] = []
        # By its start, each value that is an argument of one of `commands`: the command's name and the parameter.
        self.handed: dict[int, tuple[str, int]] = {}

    def of(self, text: str) -> "Revision":
        return Revision(text, self._notices, self.commands)

    @cached_property
    def _formula_mask(self) -> bytearray:
        text = self.text
        mask = bytearray(len(text))
        for found in formulas_opening(text, 0, len(text), len(text)):
            mask[found.tex_start : found.tex_start + len(found.tex)] = b"\1" * len(found.tex)
        return mask

    def is_in_formula(self, offset: int) -> bool:
        return bool(self._formula_mask[offset])

    def formula_start(self, offset: int) -> int:
        return self._formula_mask.rfind(0, 0, offset) + 1

    def is_in_words(self, offset: int) -> bool:
        """In a \\text, and in no formula inside that."""
        latest = bisect_right(self.words, offset, key=lambda extent: extent[0])
        start, end = self.words[latest - 1] if latest else (0, 0)
        if offset >= end:
            return False
        before = self.text[start:offset].replace(r"\$", "")
        return before.count("$") % 2 == 0 and before.count(r"\(") == before.count(r"\)")

    def is_in_value(self, offset: int) -> bool:
        latest = bisect_right(self.values, offset, key=lambda extent: extent[0])
        return latest > 0 and offset < self.values[latest - 1][1]

    def printed_at(self, offset: int) -> list[PrintedPlace]:
        """The tags whose output starts there: several if one printed what another had."""
        first = bisect_left(self._printed, offset, key=lambda origin: origin[0])
        last = bisect_right(self._printed, offset, key=lambda origin: origin[0])
        return [place for _, place in self._printed[first:last]]

    def warn(self, value_start: int, cause: str, remedy: str) -> None:
        self._notices.warn(self.printed_at(value_start)[0], cause, remedy)

    def revised(self) -> str:
        if not self.edits:
            return self.text
        edits = sorted(self.edits, key=lambda edit: (edit.start, edit.end, _ORDER.get(edit.text, 0)))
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
