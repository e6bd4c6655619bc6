"""The markdown-it plugin for references, for figures that a template asked for, and for table captions."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from report_builder.document.armour import FIGURE_MARK
from report_builder.document.markdown.tokens import push_paragraph, push_word

TABLE_CAPTION = "Table:"
# Quarto's, which follows its table.
BARE_CAPTION = ": "
# Not after a letter, so that an address such as me@sec:x is left alone.
_AT_REFERENCE = re.compile(r"(?<![\w@])@(?P<label>(?:fig|tab|eq|sec):[\w-]*\w)")
# Authors often put LaTeX's own references between dollars.
_LATEX_REFERENCE = re.compile(r"(?P<dollar>\$)?\\(?P<command>eqref|ref)\{(?P<label>[^}]+)\}(?(dollar)\$)")
_FIGURE = re.compile(FIGURE_MARK + r"(\d+);")


def references_plugin(markdown: MarkdownIt) -> None:
    markdown.inline.ruler.after("text", "reference", _reference)
    markdown.inline.ruler.after("text", "figure", _figure)
    markdown.block.ruler.before("table", "table_caption", _table_caption, {"alt": ["paragraph", "blockquote"]})


def _reference(state: StateInline, silent: bool) -> bool:
    for pattern in (_AT_REFERENCE, _LATEX_REFERENCE):
        if match := pattern.match(state.src, state.pos, state.posMax):
            bare = match.groupdict().get("command") == "ref"
            push_word(state, silent, "reference", match.end(), label=match["label"], bare=bare)
            return True
    return False


def _figure(state: StateInline, silent: bool) -> bool:
    match = _FIGURE.match(state.src, state.pos, state.posMax)
    if match:
        push_word(state, silent, "figure", match.end(), index=int(match[1]))
    return bool(match)


def _starts_with(state: StateBlock, line: int, text: str) -> bool:
    return state.src.startswith(text, state.bMarks[line] + state.tShift[line])


def _table_caption(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A caption just above or below its table is a paragraph of its own, even with no blank line before it."""
    is_above = _starts_with(state, start, TABLE_CAPTION) and start + 1 < end and _starts_with(state, start + 1, "|")
    is_below = _starts_with(state, start, BARE_CAPTION) and start > 0 and _starts_with(state, start - 1, "|")
    if not (is_above or is_below):
        return False
    if not silent:
        push_paragraph(state, start, start + 1)
    return True
