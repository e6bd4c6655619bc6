"""A comment in Jinja's own spelling, {# ... #}, which Jinja leaves alone here because {# also opens a label."""

import re
from collections.abc import Iterator

from report_builder.document.markdown.scanning import without_code
from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText, concatenated, written_at

_MAY_HAVE_ONE = re.compile(r"#\}|\{#-?\s")
_OPENING = re.compile(r"(?<!\\)\{#(?P<space>-?\s)?")
_SIGN = re.compile(r"\\.|(?P<closing>#\})|(?P<stop>\n *:::|\{#-?\s|\Z)|[{}]")
_END_OF_BLOCK = re.compile(r"\n *:::[ \t]*$|\Z", re.MULTILINE)
_REST_OF_LINE = re.compile(r"[ \t]*\n")
_REMEDY = "Write a comment as <!-- ... -->."
# In characters. It keeps the time linear where many labels are never closed.
_LONGEST_UNSPACED = 500


def without_jinja_comments(text: SourcedText, is_handout: bool, notices: Notices) -> SourcedText:
    if not _MAY_HAVE_ONE.search(text):
        return text
    kept, position = [], 0
    for start, end in _comments(without_code(text)):
        if start < position:
            continue
        if end is None:
            notices.warn(text.place_at(start), "This {# is not closed in its block, and hides no other block.", _REMEDY)
            if not is_handout:
                continue
            end = next(_END_OF_BLOCK.finditer(text, start)).start()
        else:
            notices.warn(text.place_at(start), "This {# ... #} is left out, but any tags in it still run.", _REMEDY)
        start, end = _with_its_line(text, start, end)
        kept.append(text.part(position, max(start, position)))
        position = end
    return written_at(concatenated([*kept, text.part(position, len(text))]), text.place_at(0))


def _comments(text: str) -> Iterator[tuple[int, int | None]]:
    """The start of each, and its end if it has one. The brace of {#label}, {#1} and {# of heads} closes without a #."""
    for opening in _OPENING.finditer(text):
        limit = len(text) if opening["space"] else opening.end() + _LONGEST_UNSPACED
        depth = 1
        is_closed = False
        for sign in _SIGN.finditer(text, opening.start() + len("{#"), limit):
            if sign["closing"]:
                yield opening.start(), sign.end()
                break
            depth += (sign[0] == "{") - (sign[0] == "}")
            is_closed = is_closed or depth == 0
            if sign["stop"] is not None or (is_closed and not opening["space"]):
                if opening["space"] and not is_closed:
                    yield opening.start(), None
                break


def _with_its_line(text: str, start: int, end: int) -> tuple[int, int]:
    """An empty line in its place would end a paragraph or a table."""
    line_start = text.rfind("\n", 0, start) + 1
    rest = _REST_OF_LINE.match(text, end)
    return (line_start, rest.end()) if rest and not text[line_start:start].strip() else (start, end)
