"""The markdown-it plugin that keeps the signs of 2*3*4, > 5 and [0, 1](closed), which Markdown would remove."""

import re

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

_STARS = re.compile(r"\*\*?(?!\*)")
_LETTER = r"[^\W\d_]"
_SYMBOL_BEFORE = rf"(?:(?<=\d)|(?<={_LETTER})(?<!{_LETTER}{{2}}))"
_SYMBOL_AFTER = rf"(?=\d|{_LETTER}(?!{_LETTER}))"
_PRODUCT = re.compile(
    rf"""{_SYMBOL_BEFORE} \*++ (?=[\w($])
    | (?<=[\w)'$]) \*++ {_SYMBOL_AFTER}
    | (?<=\)) \*++ (?=\w*\()
    | (?:(?<=\$)|(?<=\\\))) \* (?=\$|\\\()""",
    re.VERBOSE,
)
_BETWEEN_DIGITS = re.compile(r"(?<=\d)\*++\d")
# A number, perhaps with its unit, and nothing else.
_COMPARISON = re.compile(r">=.*|> *\$?[-+−]?\.?\d[\d.,/]*+\$?(?:(?<!\.) ?[^\s)]{1,12})?\s*")
_LINK = re.compile(r"\[(?P<words>[^\[\]\n]{1,80})\](?:\(|: *)(?P<address>[^\s()]{1,40})(?:\)|\s*$)")
_ADDRESS = re.compile(r"[:#]|[./][A-Za-z]|[A-Za-z]{2}/")
_INTERVAL = re.compile(r"[^\s,]+ ?, ?[^\s,]+")
_WORD = re.compile(rf"{_LETTER}{{3}}")


def signs_plugin(markdown: MarkdownIt) -> None:
    markdown.inline.ruler.before("emphasis", "product", _product)
    markdown.inline.ruler.before("link", "bracket", _bracket)
    markdown.block.ruler.at("blockquote", _quotation, {"alt": ["paragraph", "reference", "blockquote", "list"]})
    markdown.block.ruler.at("reference", _link_definition)


def _keep(state: StateInline, silent: bool, sign: str) -> bool:
    if not silent:
        state.pending += sign
    state.pos += len(sign)
    return True


def _product(state: StateInline, silent: bool) -> bool:
    stars = _STARS.match(state.src, state.pos, state.posMax)
    if not stars or not _PRODUCT.match(state.src, state.pos):
        return False
    # The second asterisk of *n*th closes the first.
    if _is_in_emphasis(state) and not _BETWEEN_DIGITS.match(state.src, state.pos):
        return False
    return _keep(state, silent, stars[0])


def _is_in_emphasis(state: StateInline) -> bool:
    depth = 0
    for delimiter in state.delimiters:
        if delimiter.marker == ord("*"):
            depth += -1 if depth and delimiter.close else delimiter.open
    return depth > 0


def _is_mathematics(link: re.Match[str] | None) -> bool:
    """Such as [0, 1](closed) or L[sin t](s), where what would be the address leads nowhere."""
    if not link or _ADDRESS.search(link["address"]):
        return False
    return bool(_INTERVAL.fullmatch(link["words"])) or not (
        _WORD.search(link["words"]) and _WORD.search(link["address"])
    )


def _bracket(state: StateInline, silent: bool) -> bool:
    link = _LINK.match(state.src, state.pos, state.posMax)
    return _is_mathematics(link) and _keep(state, silent, "[")


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _link_definition(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    return not _is_mathematics(_LINK.match(_line(state, start))) and rules_block.reference(state, start, end, silent)


def _quotation(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    following = _line(state, start + 1) if start + 1 < end else ""
    goes_on = following.startswith(">") and not _COMPARISON.fullmatch(following)
    if _COMPARISON.fullmatch(_line(state, start)) and not goes_on:
        return False
    return rules_block.blockquote(state, start, end, silent)
