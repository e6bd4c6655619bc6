"""Which blocks each edition shows.

A prose file is cut before any template runs, and the handout gets only what is inside a block meant for it. Every
block must be closed and none may nest, so a mistyped marker leaves a stray one behind and stops the build. The
tree is filtered again, for the blocks that a template printed from a file that is not cut.
"""

import re

from report_builder.core.errors import InputError, Place, suggest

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
_MARKER = re.compile(r" *::: *(?P<name>\S*) *(?P<arguments>.*?) *")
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
    kept = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            kept.append(cutter.cut(line, number))
        except InputError as error:
            error.place = Place.in_text(file, text, number)
            raise
    if cutter.block:
        cause = f"This '{cutter.block}' block is never closed."
        raise InputError(cause, "End it with a line of three colons.", Place.in_text(file, text, cutter.opened_on))
    return "\n".join(kept)


class _Cutter:
    def __init__(self, edition: str) -> None:
        self.edition = edition
        self.block = ""
        self.opened_on = 0
        self.in_code = False
        self.open_tags = 0

    def cut(self, line: str, number: int) -> str:
        if _FENCE.match(line):
            self.in_code = not self.in_code
        marker = _MARKER.fullmatch(line)
        if marker:
            self._check_marker(marker["name"], marker["arguments"])
            # Indented, it would become part of a list item above it.
            line = line.lstrip()
        elif not self.in_code and _is_near_marker(line):
            remedy = "A marker is three colons at the start of a line of its own."
            raise InputError("This looks like a mistyped marker.", remedy)
        self.open_tags += sum(-1 if end else 1 for end, _ in _JINJA_TAG.findall(line))
        # Both of its markers belong to a block.
        belongs_to = self.block or (marker["name"] if marker else "")
        if marker:
            self.block = marker["name"]
            self.opened_on = number
        return line if shows(self.edition, belongs_to) else ""

    def _check_marker(self, name: str, arguments: str) -> None:
        if self.open_tags or self.in_code:
            remedy = "Close the code block, or put the {% if %} or {% for %} wholly inside or wholly outside the block."
            raise InputError("A marker cannot stand inside a template tag or a code block.", remedy)
        if name and name not in _BLOCKS:
            raise InputError(f"Unknown block '{name}'.", suggest(name, _BLOCKS, "blocks"))
        if name and self.block:
            cause = f"The '{self.block}' block of line {self.opened_on} is still open."
            raise InputError(cause, "Close it with a line of three colons.")
        if not name and not self.block:
            raise InputError("This closes a block, but none is open.", "Check the marker that should have opened it.")
        if arguments and name != "question":
            raise InputError(f"The '{name}' marker takes nothing after it.", "Start the text on the next line.")


def _is_near_marker(line: str) -> bool:
    return len(line) < _LONGEST_NEAR_MARKER and line.strip() != "..." and _NEAR_MARKER.fullmatch(line) is not None
