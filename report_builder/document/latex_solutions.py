"""LaTeX's solution environments, which a handout leaves out whether they are closed or not."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from report_builder.document.markdown.lengths import in_points
from report_builder.document.markdown.scanning import without_code
from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText, concatenated, written_at

# The environments in which LaTeX's exam class and its like keep what students must not see.
LATEX_SOLUTIONS = r"(?:solution|answer|soln?\b)\w*"
_OPENING = re.compile(rf"(?<!`)\\begin ?\{{(?P<name>{LATEX_SOLUTIONS}\*?)\}}")
_ROOM = re.compile(r" *\[(?P<length>(?P<stretch>\\fill|\\stretch\{\d+\})|[\d. ]*\\?[a-z]+ *)\]")
# The markers of the blocks that a handout shows, as they are after the cut for an edition.
_BLOCK_OPENING = re.compile(r"^::: (?:question|background|handout)\b.*", re.MULTILINE)
_CLOSING = re.compile(r"^ *:{3,} *$", re.MULTILINE)
_STRUCTURE = re.compile(
    rf"(?P<block>{_BLOCK_OPENING.pattern})|(?P<ends_div>{_CLOSING.pattern})|(?P<div>^ *:::.*)"
    r"|\{%[-+]?\s*(?:(?P<opens>if|for|macro|call|filter|with)|(?P<closes>end(?:if|for|macro|call|filter|with))"
    r"|(?P<branch>else|elif)|set\s+(?P<name>\w+)(?=\s*=))\b(?s:(?!\{%).)*?%\}",
    re.MULTILINE,
)


class Span(NamedTuple):
    """`inner` is where the opening command ends."""

    start: int
    inner: int
    end: int
    is_closed: bool


def solutions_in(text: str) -> Iterator[Span]:
    """One that is not closed in its block runs to an end further on, or else to the end of that block."""
    position = 0
    while opening := _OPENING.search(text, position):
        start, position = opening.span()
        next_block = _BLOCK_OPENING.search(text, position)
        limit = next_block.start() if next_block else len(text)
        boundary = re.compile(rf"\\(begin|end) ?\{{{re.escape(opening['name'])}\}}").search(text, position)
        end = boundary.end() if boundary and boundary[1] == "end" else None
        is_closed = end is not None and end <= limit
        if not is_closed and without_code(text)[start] != "\\":
            continue
        position = end or max((last.start() - 1 for last in _CLOSING.finditer(text, position, limit)), default=limit)
        yield Span(start, opening.end(), position, is_closed)


def without_solutions(text: str) -> str:
    """Before the templates run. No line moves, and the opening of one that is not closed stays, to be warned of."""
    pieces, position = [], 0
    for span in solutions_in(text):
        start = span.start if span.is_closed else span.inner
        pieces += [text[position:start], _writing_space(text, span), _skeleton(text, start, span.end)]
        position = span.end
    return "".join(pieces) + text[position:]


def _writing_space(text: str, span: Span) -> str:
    """As in the exam class, a length after the opening is the room that a student gets in its place."""
    room = _ROOM.match(text, span.inner) if span.is_closed else None
    is_length = room and (room["stretch"] or in_points(room["length"]))
    return rf"\vspace{{{room['length']}}}" if room and is_length else ""


def without_open_solutions(text: SourcedText, notices: Notices) -> SourcedText:
    """After the templates have run, since they may print one too."""
    pieces: list[str] = []
    position = 0
    for span in solutions_in(text):
        if not span.is_closed:
            cause = "This solution is not closed in its block, so the handout leaves out what follows it."
            closing = text[span.start : span.inner].replace("begin", "end", 1)
            notices.warn(text.place_at(span.start), cause, f"Add {closing} in the same block.")
            pieces += [text.part(position, span.start), _skeleton(text, span.start, span.end)]
            position = span.end
    return written_at(concatenated([*pieces, text.part(position, len(text))]), text.place_at(0)) if pieces else text


def _skeleton(text: str, start: int, end: int) -> str:
    """The line ends of a stretch, and the markers and tags in it that the text around it depends on."""
    pieces = []
    for needed in sorted(_needed(text, start, end), key=re.Match.start):
        pieces += ["\n" * text.count("\n", start, needed.start()), needed[0]]
        start = needed.end()
    return "".join(pieces) + "\n" * text.count("\n", start, end)


def _needed(text: str, start: int, end: int) -> Iterator[re.Match[str]]:
    divs: list[re.Match[str]] = []
    tags: list[re.Match[str]] = []
    for found in _STRUCTURE.finditer(text, start, end):
        waiting = divs if found["div"] or found["ends_div"] else tags
        if found["div"] or found["opens"]:
            waiting.append(found)
        elif (found["ends_div"] or found["closes"]) and waiting:
            waiting.pop()
        elif found["name"]:
            if not tags and re.search(rf"\{{[{{%][^{{}}]*\b{found['name']}\b", text[end:]):
                yield found
        elif found["block"] or not waiting:
            yield found
    yield from (*divs, *tags)
