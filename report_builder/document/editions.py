"""Which blocks each edition shows.

A prose file is cut before any template runs, and the handout gets only what is inside a block meant for it, with
the footnotes and LaTeX macros that it needs.

Every block must be closed and none may nest, so a mistyped marker leaves a stray one behind and stops the build.
Divs, such as callouts, do nest, and change nothing about who sees their text. The tree is filtered again, for the
blocks that a template printed from a file that is not cut.
"""

import re
from difflib import get_close_matches
from functools import lru_cache

from report_builder.core.errors import InputError, Place, suggest
from report_builder.document.attributes import Attributes
from report_builder.document.divs import read_div, statement_name
from report_builder.document.latex_solutions import without_solutions
from report_builder.document.macro_lines import macro_lines
from report_builder.document.note_lines import needed_notes

EDITIONS = ("report", "key", "handout")
_SHOWN_IN = {
    "": ("report", "key"),
    "background": EDITIONS,
    "question": ("key", "handout"),
    "answer": ("key",),
    "solution": ("report", "key"),
    "rubric": ("key",),
    "notes": ("key",),
    "summary": ("report",),
    "report": ("report",),
    "key": ("key",),
    "handout": ("handout",),
}
_BLOCKS = [name for name in _SHOWN_IN if name]
_ANY_BLOCK = f"(?:{'|'.join(_BLOCKS)})"
_MARKER = re.compile(r" *(?P<colons>:{3,}+)\s*+(?P<words>(?:.*\S)?)\s*")
_TABLE_CAPTION = re.compile(r" *: .*\{#(?:tbl-|tab:)")
# How much of a block's name a div's must share to be taken for a slip.
_LIKENESS = 0.75
_FENCE = re.compile(r" *(`{3,}|~{3,})")
_NEAR_MARKER = re.compile(
    rf"""[\s>]* (?: [:;]{{2,}}.* | [:;.]{{2,}}\s*\w*\s*  # starts like a marker
                 | .{{0,6}}[:;]\s*{_ANY_BLOCK}\s* | [:;]\s*{_ANY_BLOCK}\b.*  # names a block
                 | .*:::.* | .*::\s*{_ANY_BLOCK}\s* )  # has run into the line before""",
    re.IGNORECASE | re.VERBOSE,
)
# A longer line is prose, and would make that pattern slow.
_LONGEST_NEAR_MARKER = 500
_JINJA_TAG = re.compile(r"\{%[-+]?\s*(end)?(if|for|macro|call|filter|with)\b")


def shows(edition: str, block: str) -> bool:
    """A name that is no block's is treated like text outside the blocks."""
    return edition in _SHOWN_IN.get(block, _SHOWN_IN[""])


def for_edition(text: str, edition: str, file: str) -> str:
    """`text` with the lines that are not for `edition` emptied, so that line numbers stay true."""
    cutter = _Cutter(edition)
    lines = text.split("\n")
    kept = []
    blocks = []
    for number, line in enumerate(lines, 1):
        try:
            kept.append(cutter.cut(line, number))
        except InputError as error:
            error.place = Place.in_text(file, text, number)
            raise
        blocks.append(cutter.enclosure)
    if cutter.open:
        name, line_number = cutter.open[-1]
        cause = f"This '{name}' block is never closed."
        raise InputError(cause, "End it with a line of three colons.", Place.in_text(file, text, line_number))
    if shows(edition, ""):
        return "\n".join(kept)
    for index, line in (macro_lines(lines, blocks) | needed_notes(lines, kept, blocks)).items():
        kept[index] = line
    return without_solutions("\n".join(kept))


@lru_cache(maxsize=32)
def without_blocks(text: str, names: tuple[str, ...]) -> str:
    """A text that `for_edition` accepts, less the blocks that have these names."""
    cutter = _Cutter("key")
    kept = []
    for number, line in enumerate(text.split("\n"), 1):
        cutter.cut(line, number)
        kept.append("" if cutter.block in names else line)
    return "\n".join(kept)


def is_block(name: str) -> bool:
    return name in _BLOCKS


class _Cutter:
    def __init__(self, edition: str) -> None:
        self.edition = edition
        self.block = ""
        # The name and the line of the open block, if there is one, and of the divs that are open in it.
        self.open: list[tuple[str, int]] = []
        # The open div that is a solution, and is in no other that is.
        self.solution: tuple[str, int] | None = None
        self.in_code = False
        self.open_tags = 0

    @property
    def enclosure(self) -> int | None:
        """Tells the present line's block from others. None for text that is in no block, div, code or tag."""
        if self.open:
            return self.open[0][1]
        return 0 if self.in_code or self.open_tags else None

    def cut(self, line: str, number: int) -> str:
        if _FENCE.match(line):
            self.in_code = not self.in_code
        # Both of its markers belong to a block.
        closed, was_in_solution = self.block, self.solution is not None
        if marker := _MARKER.fullmatch(line):
            if self.in_code:
                raise _misplaced_marker()
            line = self._open(marker, number) if marker["words"] else self._close(line)
        elif not self.in_code and _is_near_marker(line):
            raise _mistyped_marker()
        self.open_tags += sum(-1 if end else 1 for end, _ in _JINJA_TAG.findall(line))
        if (was_in_solution or self.solution) and not shows(self.edition, "solution"):
            return ""
        return line if shows(self.edition, closed or self.block) else ""

    def _open(self, marker: re.Match[str], number: int) -> str:
        words = marker["words"]
        div = read_div(words)
        names = div.classes if div else words.split()[:1]
        name = next(filter(is_block, names), "")
        # Quarto's exercises hold their solutions.
        is_inner_solution = name == "solution" and words != name and div and self.open
        if is_inner_solution:
            self.solution = self.solution or (words, number)
        if not name or is_inner_solution:
            self._check_div(div, names)
            self.open.append((words, number))
            return marker[0]
        if marker["colons"] != ":::" and not words.startswith("{"):
            raise _mistyped_marker()
        arguments = _block_arguments(div) if div else words.removeprefix(name).strip()
        self._check_block(name, arguments)
        self.block = name
        self.open.append((name, number))
        # Indented, it would become part of a list item above it.
        return f"::: {name} {arguments}".strip()

    def _close(self, line: str) -> str:
        if not self.open:
            raise InputError("This closes a block, but none is open.", "Check the marker that should have opened it.")
        if self.open.pop() == self.solution:
            self.solution = None
        if self.open or not self.block:
            return line
        if self.open_tags:
            raise _misplaced_marker()
        self.block = ""
        return ":::"

    def _is_in_handout(self) -> bool:
        return shows("handout", self.block) and not self.solution

    def _check_block(self, name: str, arguments: str) -> None:
        if self.open_tags:
            raise _misplaced_marker()
        if self.open:
            outer, line = self.open[-1]
            cause = f"The '{outer}' block of line {line} is still open."
            raise InputError(cause, "Close it with a line of three colons.")
        if arguments and name != "question":
            raise InputError(f"The '{name}' marker takes nothing after it.", "Start the text on the next line.")

    def _check_div(self, div: Attributes | None, names: list[str]) -> None:
        for name in names:
            if div is None or (_resembles_block(name) and not is_block(name)):
                raise InputError(f"Unknown block '{name}'.", suggest(name, _BLOCKS, "blocks"))
        if div and self._is_in_handout() and _may_hide_an_answer(div):
            cause = f"The handout would show this, since it is inside a '{self.block}' block."
            raise InputError(cause, "Close that block first, and put this text in ::: answer or ::: solution.")


def _block_arguments(div: Attributes) -> str:
    return f"points={div.values['points']}" if "points" in div.values else ""


def _resembles_block(name: str) -> bool:
    """Taken for a div, a mistyped block would show its text in the wrong editions."""
    is_close = get_close_matches(name.lower()[:_LONGEST_NEAR_MARKER], _BLOCKS, cutoff=_LIKENESS)
    return bool(is_close) or name.lower().startswith(("sol", "ans"))


def _may_hide_an_answer(div: Attributes) -> bool:
    is_conditional = any(key.endswith(("-profile", "-meta")) for key in div.values)
    return is_conditional or statement_name(div) == "solution"


def _mistyped_marker() -> InputError:
    remedy = "A marker is three colons at the start of a line of its own."
    return InputError("This looks like a mistyped marker.", remedy)


def _misplaced_marker() -> InputError:
    remedy = "Close the code block, or put the {% if %} or {% for %} wholly inside or wholly outside the block."
    return InputError("A marker cannot stand inside a template tag or a code block.", remedy)


def _is_near_marker(line: str) -> bool:
    if len(line) >= _LONGEST_NEAR_MARKER or line.strip() == "..." or _TABLE_CAPTION.match(line):
        return False
    return _NEAR_MARKER.fullmatch(line) is not None
