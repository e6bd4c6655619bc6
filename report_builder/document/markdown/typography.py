"""The markdown-it plugin for LaTeX's dashes, ties, quotes, accents and line ends, where Markdown means nothing else."""

import re
import unicodedata

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from report_builder.document.markdown.scanning import masked
from report_builder.document.markdown.tokens import push_word

# The key of markdown-it's environment that is true inside a LaTeX command or environment.
IN_LATEX = "in_latex"

# Not the hyphens of an option such as --strict, or of an arrow.
_DASH = re.compile(r"(?<![-<!])(?:---|(?<=[^\s(\[\"'])--|--(?![A-Za-z]))(?![->])")
_DASHES = {"--": "–", "---": "—"}
# Not the tilde of "about ~5", "y ~ x", "5~10" or a path.
_TIE = re.compile(r"(?<=[\w.,)$}])(?!(?<=\d)~\d)~(?=[\w\\$(@\[])")
_ADDRESS = re.compile(r"(?:://|www\.)\S*$")
_LONGEST_ADDRESS = 200
_LINE_END = re.compile(r"\\\\\*?(?:\[[-\d.]+ ?[a-z]{2}\])?[ \t]*(?P<newline>\n[ \t]*)?")
_SPACES = {"\\ ": " ", "\\,": "\u202f", "\\;": " ", "\\@.": "."}
_SET_LENGTH = re.compile(r"\\(?:itemsep|parskip|parindent) *=? *-?[\d.]+ ?[a-z]{2}")
_JOINED_LINES = re.compile(r"(?<!\d)%\n[ \t]*")
_ACCENTS = {
    "'": "\u0301",
    "`": "\u0300",
    "^": "\u0302",
    '"': "\u0308",
    "~": "\u0303",
    "=": "\u0304",
    ".": "\u0307",
    "c": "\u0327",
    "v": "\u030c",
    "H": "\u030b",
    "u": "\u0306",
    "r": "\u030a",
    "k": "\u0328",
}
_ACCENT = re.compile(
    r"""\\(?P<accent>['`^"~=.cvHurk])\{\\?(?P<letter>[A-Za-z]?)\}
      | \\(?P<word_accent>[cvH])[ ](?P<word_letter>[A-Za-z])
      | \\(?P<bare_accent>['`^"]|~(?=[nNao]))(?P<bare_letter>[aeiouAEIOUnN])""",
    re.VERBOSE,
)
_LONGEST_QUOTATION = 2000
_QUOTATION = re.compile(r"(?<![\w`])(?:``(?P<double>[^`]*?)(?:''|\")|`(?P<single>[^`\n]*?)')(?![\w`'])")
_OPENING_BACKTICK = re.compile(r"(?<=[\s(\[{~-])`+[\w$\\]")


def typography_plugin(markdown: MarkdownIt) -> None:
    for rule in (_dash, _tie, _line_end, _space, _unprinted, _accent, _quotation):
        markdown.inline.ruler.before("escape", rule.__name__, rule)


def _put(state: StateInline, silent: bool, text: str, end: int) -> bool:
    if not silent:
        state.pending += text
    state.pos = end
    return True


def _is_in_address(state: StateInline) -> bool:
    return bool(_ADDRESS.search(state.src, max(state.pos - _LONGEST_ADDRESS, 0), state.pos))


def _dash(state: StateInline, silent: bool) -> bool:
    found = _DASH.match(state.src, state.pos, state.posMax)
    return bool(found and not _is_in_address(state) and _put(state, silent, _DASHES[found[0]], found.end()))


def _tie(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] != "~" or _is_in_address(state):
        return False
    is_tie = state.env.get(IN_LATEX) or _TIE.match(state.src, state.pos, state.posMax)
    return bool(is_tie) and _put(state, silent, "\xa0", state.pos + 1)


def _line_end(state: StateInline, silent: bool) -> bool:
    """Inside a word, as in C:\\\\data, two backslashes are Markdown's way to write one."""
    found = _LINE_END.match(state.src, state.pos, state.posMax)
    if not found or not (state.env.get(IN_LATEX) or found[0] != "\\\\" or found.end() == state.posMax):
        return False
    push_word(state, silent, "line_end", found.end())
    return True


def _space(state: StateInline, silent: bool) -> bool:
    for typed, text in _SPACES.items():
        if state.src.startswith(typed, state.pos, state.posMax):
            return _put(state, silent, text, state.pos + len(typed))
    return False


def _unprinted(state: StateInline, silent: bool) -> bool:
    found = _SET_LENGTH.match(state.src, state.pos, state.posMax)
    if state.env.get(IN_LATEX):
        found = found or _JOINED_LINES.match(state.src, state.pos, state.posMax)
    return bool(found and _put(state, silent, "", found.end()))


def _accent(state: StateInline, silent: bool) -> bool:
    is_braced = state.src.startswith("{\\", state.pos)
    found = _ACCENT.match(state.src, state.pos + is_braced, state.posMax)
    if not found or (is_braced and not state.src.startswith("}", found.end(), state.posMax)):
        return False
    accent, letter = (group for group in found.groups() if group is not None)
    if found["bare_accent"] and not is_braced and _is_escape(state, found):
        return False
    text = unicodedata.normalize("NFC", letter + _ACCENTS[accent]) if letter else accent
    return _put(state, silent, text, found.end() + is_braced)


def _is_escape(state: StateInline, found: re.Match[str]) -> bool:
    """Whether this is Markdown's plain sign, as in \\"a word\\" and e\\^at."""
    accent = found["bare_accent"]
    before = state.src[max(found.start() - 2, 0) : found.start()]
    after = state.src[found.end() : found.end() + _LONGEST_QUOTATION]
    if found["bare_letter"] in "nN" and accent != "~":
        return True
    if accent == "^":
        return not re.fullmatch(r"[^\W\d]{2}", before) and not re.match(r"[^\W\d]{2}", after)
    is_closed = re.search(rf"\\{re.escape(accent)}(?![\w{{])", after)
    return bool(is_closed) and not before[-1:].isalpha()


def _quotation(state: StateInline, silent: bool) -> bool:
    """``Words'' are a quotation unless a later backtick closes them as code."""
    if state.src[state.pos] != "`":
        return False
    limit = min(state.posMax, state.pos + _LONGEST_QUOTATION)
    # The primes of a formula close nothing.
    text = state.src[state.pos : limit]
    found = _QUOTATION.match(text[:2] + masked(text[2:].partition("`")[0]) + "`" * ("`" in text[2:]))
    if not found or state.src[state.pos - 1 : state.pos].isalnum():
        return False
    later = state.src.find("`", state.pos + found.end(), state.posMax)
    if later >= 0 and not _OPENING_BACKTICK.match(state.src, later):
        return False
    kind = "double" if found["double"] is not None else "single"
    inner = (state.pos + found.start(kind), state.pos + found.end(kind))
    push_word(
        state, silent, "quotation", state.pos + found.end(), inner=inner, marks="“”" if kind == "double" else "‘’"
    )
    return True
