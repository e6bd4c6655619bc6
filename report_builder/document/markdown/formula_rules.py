"""The markdown-it plugin for formulas. No Markdown applies inside one: not lists, not cells and not emphasis."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from markdown_it import MarkdownIt, rules_block, rules_inline
from markdown_it.ruler import StateBase
from markdown_it.rules_block import StateBlock
from markdown_it.rules_block.table import escapedSplit, getLine
from markdown_it.rules_inline import StateInline

from report_builder.document.armour import FORMULA_BAR
from report_builder.document.markdown.delimiters import formula_at, formulas_opening
from report_builder.document.markdown.text_macros import TEXT_MACROS
from report_builder.document.markdown.tokens import push_paragraph, push_word

_UNDERLINE = re.compile(r" *(=+|-+) *")
# A dollar without its partner, beside what no price or shell variable looks like.
_OPENS_MATHEMATICS = re.compile(r"\$(?![\d.\s]|[A-Z_]{2})(?:\\[A-Za-z]|[^\s$]{1,40} ?[=<>^_\\])")
_ENDS_MATHEMATICS = re.compile(r"(?:[=^_] ?[^\s$]+|\\[A-Za-z][^\s$]*)\$[\s.,;:)]\Z")
# It would be a formula, if a dollar before a digit could close one.
_CLOSES_BEFORE_DIGIT = re.compile(
    r"(?<![A-Z])\$(?:(?![\d.\s]|[A-Z_]{2})[^$\n]{0,40}|[\d.]+ ?[-+a-z\\^][^$\s]{0,40}?)"
    r"(?<![A-Z]{2})(?<=[\w})\]'])\$\d"
)
_REACH = 40
_RUBRIC_LINE = re.compile(r"[-*] +\d[\d.]* *(?:points?)? *:")
# Not the quotation marks of two cells, as in | `a' | `b' |.
_CODE = re.compile(r"(?<![`\\])(`++)(?! *\|\s)(?:(?!' +\|)[^`])++\1(?!`)")


def formulas_plugin(markdown: MarkdownIt) -> None:
    markdown.inline.ruler.before("escape", "formula", _formula)
    markdown.inline.ruler.at("emphasis", _emphasis)
    markdown.block.ruler.at("table", _table, {"alt": ["paragraph", "reference"]})
    markdown.block.ruler.before("lheading", "paragraph_with_formulas", _paragraph)


def _formula(state: StateInline, silent: bool) -> bool:
    found = formula_at(state.src, state.pos, state.posMax) if state.src[state.pos] in "$\\" else None
    if found is None:
        return _stray_dollar(state, silent)
    if found.style == "definition" and TEXT_MACROS in state.env:
        state.env[TEXT_MACROS].note(found.tex)
    push_word(state, silent, "formula", found.end, found=found)
    return True


def _stray_dollar(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] != "$":
        return False
    if _CLOSES_BEFORE_DIGIT.match(state.src, state.pos, state.posMax):
        push_word(state, silent, "dollar_before_digit", state.pos + 1)
        return True
    opens = _OPENS_MATHEMATICS.match(state.src, state.pos, state.posMax)
    is_stray = bool(opens or _ENDS_MATHEMATICS.search(state.src, max(state.pos - _REACH, 0), state.pos + 2))
    if is_stray:
        push_word(state, silent, "stray_dollar", state.pos + 1)
    return is_stray


@contextmanager
def _reading(state: StateBase, text: str) -> Iterator[None]:
    """Let one of markdown-it's own rules see another text of the same length."""
    original = state.src
    state.src = text
    try:
        yield
    finally:
        state.src = original


@lru_cache(maxsize=4)
def _with_formulas_as_words(text: str) -> str:
    return text.replace("$", "x").replace("\\(", "xx").replace("\\)", "xx")


def _emphasis(state: StateInline, silent: bool) -> bool:
    """Markdown would take a dollar for punctuation, and then see no emphasis in *$n$*th."""
    if state.src[state.pos] not in "*_":
        return False
    with _reading(state, _with_formulas_as_words(state.src)):
        return rules_inline.emphasis.tokenize(state, silent)


def _hide_bars(line: str) -> str:
    characters = list(line)
    for found in formulas_opening(line, 0, len(line), len(line)):
        characters[found.start : found.end] = line[found.start : found.end].replace("|", FORMULA_BAR)
    return _CODE.sub(_code_without_bars, "".join(characters))


def _code_without_bars(code: re.Match[str]) -> str:
    # An escaped bar is left to the table, which removes its backslash.
    return re.sub(r"(?<!\\)\|", FORMULA_BAR, code[0])


@lru_cache(maxsize=2)
def _with_bars_hidden(text: str) -> str:
    return "\n".join(_hide_bars(line) if "|" in line else line for line in text.split("\n"))


def _cells(state: StateBlock, line: int) -> list[str]:
    return escapedSplit(getLine(state, line).strip().removeprefix("|").removesuffix("|"))


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """The bars of $|x|$ and `a|b` do not end a cell."""
    line = getLine(state, start)
    if "|" not in line or _RUBRIC_LINE.match(line):
        return False
    first_token = len(state.tokens)
    with _reading(state, _with_bars_hidden(state.src)):
        found = rules_block.table(state, start, end, silent)
        rows = [token for token in state.tokens[first_token:] if token.type == "tr_open" and token.map]
        cells = [_cells(state, token.map[0]) for token in rows if token.map]
    for row, texts in zip(rows, cells, strict=True):
        row.meta["has_spare_cells"] = any(text.strip() for text in texts[len(cells[0]) :])
    for token in state.tokens[first_token:]:
        token.content = token.content.replace(FORMULA_BAR, "|")
    return found


def _paragraph(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A paragraph with a formula of several lines, any of which may be blank or look like a list item."""
    line, runs_on = start, False
    while True:
        last = _last_line_of_formulas(state, line)
        runs_on = runs_on or last > line
        line = last + 1
        if _ends_paragraph(state, line):
            break
    if runs_on:
        push_paragraph(state, start, line)
    return runs_on


def _last_line_of_formulas(state: StateBlock, line: int) -> int:
    """The first line, from `line` on, at whose end no formula is open."""
    position, limit = state.bMarks[line], state.eMarks[state.lineMax - 1]
    while True:
        for found in formulas_opening(state.src, position, state.eMarks[line], limit):
            position = found.end
        if position <= state.eMarks[line]:
            return line
        line = bisect_left(state.eMarks, position)


def _ends_paragraph(state: StateBlock, line: int) -> bool:
    if line >= state.lineMax or state.isEmpty(line):
        return True
    if _UNDERLINE.fullmatch(state.src, state.bMarks[line], state.eMarks[line]):
        return True
    # As in markdown-it's own rule: a deeply indented line, or a lazy one in a quote, always continues.
    if state.sCount[line] - state.blkIndent > 3 or state.sCount[line] < 0:
        return False
    parent = state.parentType
    state.parentType = "paragraph"
    interrupted = any(rule(state, line, state.lineMax, True) for rule in state.md.block.ruler.getRules("paragraph"))
    state.parentType = parent
    return interrupted
