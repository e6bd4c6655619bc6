"""The markdown-it plugin for `:::` blocks and divs, lettered parts, the texts of footnotes and LaTeX's environments."""

import re
from bisect import bisect_left

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from report_builder.document.footnotes import NOTE_MARK
from report_builder.document.markdown.environments import Environment, environments_in
from report_builder.document.markdown.part_marks import part_marks
from report_builder.document.markdown.scanning import masked
from report_builder.document.markdown.tokens import push_paragraph

_COLONS = re.compile(r":{3,}+(?P<words>.*)")
_NOTE_TEXT = re.compile(rf"{NOTE_MARK.pattern}:[ \t]*")
# How much further than its mark the later paragraphs of a part, and of a footnote, must be indented.
_PART_INDENT = 2
_NOTE_INDENT = 4
# To markdown-it, a line with this indent is more of the paragraph above it.
_ALWAYS_CONTINUES = 4
# Unlike the choices or the solution of a part, these are in an item only if they are indented.
_STAND_APART = ("enumerate", "itemize", "description", "table", "figure")


def blocks_plugin(markdown: MarkdownIt) -> None:
    ruler = markdown.block.ruler
    interrupted = ["paragraph", "reference", "blockquote"]
    ruler.before("fence", "div", _div, {"alt": [*interrupted, "list"]})
    ruler.before("reference", "note_text", _note_text, {"alt": interrupted})
    ruler.before("reference", "part", _part, {"alt": interrupted})
    ruler.after("heading", "paragraph_with_structure", _paragraph_with_structure)


def _first_character(state: StateBlock, line: int) -> int:
    return state.bMarks[line] + state.tShift[line]


def _colons(state: StateBlock, line: int) -> re.Match[str] | None:
    return _COLONS.match(state.src, _first_character(state, line), state.eMarks[line])


def _div(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    opening = _colons(state, start)
    if not opening or silent:
        return bool(opening)
    if not opening["words"].strip():
        # Left over from a div that ended with the list item it stood in.
        state.line = start + 1
        return True
    closing = _closing_line(state, start, end)
    token = state.push("div_open", "div", 1)
    token.info = opening["words"].strip()
    token.map = [start, closing]
    outer = state.lineMax, state.blkIndent
    # A div in a list item keeps its text, however that is indented.
    state.lineMax, state.blkIndent = closing, min([state.blkIndent, *_indents(state, start + 1, closing)])
    state.md.block.tokenize(state, start + 1, closing)
    state.lineMax, state.blkIndent = outer
    state.push("div_close", "div", -1)
    state.line = min(closing + 1, end)
    return True


def _indents(state: StateBlock, start: int, end: int) -> list[int]:
    return [state.sCount[line] for line in range(start, end) if not state.isEmpty(line)]


def _closing_line(state: StateBlock, start: int, end: int) -> int:
    depth = 0
    for line in range(start, end):
        if marker := _colons(state, line):
            depth += 1 if marker["words"].strip() else -1
            if depth == 0:
                return line
    return end


def _note_text(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    opening = _NOTE_TEXT.match(state.src, _first_character(state, start), state.eMarks[start])
    if opening and not silent:
        token = _push_indented(state, "note_text", (start, end), opening.end(), _NOTE_INDENT)
        token.meta = {"label": opening["label"]}
    return bool(opening)


def _part(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """One item. Those of a list are joined when the blocks are arranged."""
    mark = part_marks(state.src).get(_first_character(state, start))
    if mark and not silent:
        _push_indented(state, "part", (start, end), mark.end, _PART_INDENT).meta = {"mark": mark}
    return bool(mark)


def _push_indented(state: StateBlock, kind: str, lines: tuple[int, int], text_start: int, indent: int) -> Token:
    """Consume the blocks that begin at the offset `text_start`, for as long as they are indented."""
    start, end = lines
    token = state.push(f"{kind}_open", "", 1)
    outer = state.blkIndent, state.bMarks[start], state.tShift[start], state.sCount[start]
    state.blkIndent = state.sCount[start] = state.sCount[start] + indent
    state.bMarks[start], state.tShift[start] = text_start, 0
    state.md.block.tokenize(state, start, end)
    state.blkIndent, state.bMarks[start], state.tShift[start], state.sCount[start] = outer
    state.line = max(state.line, start + 1)
    token.map = [start, state.line]
    state.push(f"{kind}_close", "", -1)
    return token


def _paragraph_with_structure(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A paragraph in which an environment opens, or that a deeply indented part or div ends."""
    environments = environments_in(state.src)
    marks = part_marks(state.src)
    if not environments and not marks and ":::" not in state.src:
        return False
    line = start
    while line < end and not state.isEmpty(line):
        # Otherwise the line begins inside a formula.
        is_new_line = line > start and masked(state.src)[state.eMarks[line - 1]] == "\n"
        if is_new_line and _is_interrupted(state, line, end):
            break
        first = bisect_left(environments, _first_character(state, line), key=lambda found: found.start)
        if first < len(environments) and environments[first].start < state.eMarks[line]:
            if line > start and _leaves_its_item(state, line, environments[first]):
                push_paragraph(state, start, line)
                return True
            _push_environments(state, start, end, first)
            return True
        line += 1
    is_deep = line < end and state.sCount[line] - state.blkIndent >= _ALWAYS_CONTINUES
    if is_deep and (_first_character(state, line) in marks or _colons(state, line)):
        push_paragraph(state, start, line)
        return True
    return False


def _leaves_its_item(state: StateBlock, line: int, environment: Environment) -> bool:
    is_unindented = 0 <= state.sCount[line] < state.blkIndent and environment.start == _first_character(state, line)
    return is_unindented and environment.name in _STAND_APART


def _is_interrupted(state: StateBlock, line: int, end: int) -> bool:
    parent = state.parentType
    state.parentType = "paragraph"
    interrupted = any(rule(state, line, end, True) for rule in state.md.block.ruler.getRules("paragraph"))
    state.parentType = parent
    return interrupted


def _push_environments(state: StateBlock, start: int, end: int, first: int) -> None:
    """Consume the lines up to the end of an environment, and of any that opens on its last line."""
    environments = environments_in(state.src)
    last_line = bisect_left(state.eMarks, environments[first].end)
    for index in range(first + 1, len(environments)):
        if environments[index].start > state.eMarks[last_line]:
            break
        last_line = bisect_left(state.eMarks, environments[index].end)
    state.line = min(last_line + 1, end)
    token = state.push("environments", "", 0)
    token.map = [start, state.line]
    token.content = state.getLines(start, state.line, state.blkIndent, False)
