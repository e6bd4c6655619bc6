"""The markdown-it plugin for what Pandoc and Quarto add inside a line."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from report_builder.document.attributes import ATTRIBUTES, read_attributes
from report_builder.document.divs import STATEMENTS
from report_builder.document.footnotes import NOTE_MARK
from report_builder.document.markdown.scanning import group_at
from report_builder.document.markdown.tokens import push_word

_LABEL = rf"(?P<label>(?i:fig|tbl|eq|sec|{'|'.join(STATEMENTS)})-[\w-]*\w)"
# The kind of token for each pattern. A token gets the pattern's match.
_PATTERNS = [
    ("note_mark", NOTE_MARK),
    ("loose_reference", re.compile(rf"(?<![\w@])@{_LABEL}")),
    ("loose_reference", re.compile(rf"\[(?P<bare>-)?@{_LABEL}\](?![(\[])")),
    ("loose_reference", re.compile(r"(?P<bare>\\)@ref\((?P<label>[\w:-]+)\)")),
    ("citation", re.compile(r"\[-?@(?!(?:fig|tab|eq|sec|tbl)[:-])\w[^\[\]\n]{0,200}\](?![(\[])")),
    ("shortcode", re.compile(r"\{\{<\s*(?P<name>[\w/-]+)[^\n{]*?>\}\}|\{%[^\n{]*%\}")),
    # Only the forms that cannot be a power or a tie: H~2~O, m^2^ and 4^th^.
    ("subscript", re.compile(r"(?:(?<=[A-Z])|(?<=\b[a-z]))~(?P<text>\d{1,2})~")),
    ("superscript", re.compile(r"(?<=\w)\^(?P<text>-?\d{1,3}|st|nd|rd|th)\^(?![\w{(])")),
]


def pandoc_plugin(markdown: MarkdownIt) -> None:
    for rule in (_pattern, _attributes, _inline_note, _span):
        markdown.inline.ruler.before("escape", rule.__name__, rule)


def _pattern(state: StateInline, silent: bool) -> bool:
    # A link's text is measured silently, and a token that opens with a bracket would pass for a link inside it.
    if silent and state.src[state.pos] == "[":
        return False
    for kind, pattern in _PATTERNS:
        found = pattern.match(state.src, state.pos, state.posMax)
        if found and not (kind == "note_mark" and _is_link(state, found.end())):
            push_word(state, silent, kind, found.end(), found=found)
            return True
    return False


def _is_link(state: StateInline, label_end: int) -> bool:
    return state.src.startswith("(", label_end)


def _attributes(state: StateInline, silent: bool) -> bool:
    found = ATTRIBUTES.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    attributes = read_attributes(found[0])
    is_sized = state.src.endswith((")", ") "), 0, state.pos) and re.search(r"width|height|fig-", found[0])
    # Otherwise it is a set, such as {x=1} or {-}.
    is_named = re.search(r"[{\s][#.]\w", found[0]) or (found[0] == "{-}" and found.end() == len(state.src))
    if not (is_sized or is_named):
        return False
    push_word(state, silent, "marks", found.end(), attributes=attributes)
    return True


def _inline_note(state: StateInline, silent: bool) -> bool:
    inner = group_at(state.src, state.pos + 1, "[") if state.src.startswith("^[", state.pos) else None
    # A note holds words and follows one, which tells it from a power such as e^[kt].
    if not inner or inner[1] >= state.posMax or not re.search(r"[^\W\d]{3}", state.src[slice(*inner)]):
        return False
    if re.search(r"(?<![\w'’])\w$", state.src[max(state.pos - 2, 0) : state.pos]):
        return False
    push_word(state, silent, "inline_note", inner[1] + 1, inner=inner)
    return True


def _span(state: StateInline, silent: bool) -> bool:
    inner = group_at(state.src, state.pos, "[") if state.src[state.pos] == "[" and not silent else None
    found = ATTRIBUTES.match(state.src, inner[1] + 1, state.posMax) if inner else None
    if found:
        push_word(state, silent, "span", found.end(), inner=inner, attributes=read_attributes(found[0]))
    return bool(found)
