"""The markdown-it plugin that keeps the primes of y'' + y' = 0 outside dollars from becoming quotation marks."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from report_builder.document.formulas.elements import PRIMES

_APOSTROPHES = re.compile(r"'+")
_AFTER_A_TERM = re.compile(r"(?<=[^\W_]|\))")
_AFTER_A_LETTER = re.compile(r"(?<=[^\W\d_])")
# A letter on its own, perhaps with an index, but not the last of "don't".
_AFTER_A_SYMBOL = re.compile(r"(?<=[^\W\d_])(?<![^\W\d].)(?<!\w'.)|(?<=[^\W\d]\d)")
_OPERATOR = re.compile(r"\(| ?[=+<>/^]| [-−] ")
_PRIME = PRIMES[0]
_RUN_OF_PRIMES = re.compile(f"{_PRIME}{{2,{len(PRIMES)}}}")


def primes_plugin(markdown: MarkdownIt) -> None:
    markdown.core.ruler.before("smartquotes", "primes", _primes)


def _primes(state: StateCore) -> None:
    for inline in state.tokens:
        if inline.children and "'" in inline.content:
            _set_primes(inline.children)


def _set_primes(tokens: list[Token]) -> None:
    pieces = list(map(_words, tokens))
    text = _with_primes("".join(pieces))
    start = 0
    for index, (token, piece) in enumerate(zip(tokens, pieces, strict=True)):
        is_address = index > 0 and tokens[index - 1].type == "link_open" and tokens[index - 1].markup == "autolink"
        if token.type == "text" and "'" in piece and not is_address:
            token.content = _RUN_OF_PRIMES.sub(lambda run: PRIMES[len(run[0]) - 1], text[start : start + len(piece)])
        start += len(piece)


def _words(token: Token) -> str:
    if token.type == "text":
        return token.content
    if token.type.endswith("break"):
        return " "
    return "word" if token.content else ""


def _with_primes(text: str) -> str:
    """Of the same length. Apostrophes that close a quotation stay."""
    characters = list(text)
    opening = ""
    for run in _APOSTROPHES.finditer(text):
        before, after = text[run.start() - 1 : run.start()], text[run.end() : run.end() + 1]
        if not before.strip(' \xa0(["') and after.strip():
            opening = run[0]
        elif run[0] == opening and not after.isalnum() and after != "(":
            opening = ""
        elif _are_primes(text, run):
            characters[run.start() : run.end()] = _PRIME * len(run[0])
    return "".join(characters)


def _are_primes(text: str, run: re.Match[str]) -> bool:
    if _AFTER_A_TERM.match(text, run.start()) and _OPERATOR.match(text, run.end()):
        return True
    is_after_symbol = bool(_AFTER_A_SYMBOL.match(text, run.start()))
    if len(run[0]) > 1:
        return is_after_symbol or (bool(_AFTER_A_LETTER.match(text, run.start())) and "``" not in text)
    return is_after_symbol and not text[run.end() : run.end() + 1].isalpha()
