"""The few HTML tags that mean something in every format. No tag is ever passed on to a page."""

import html
import re
from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import normalizeLink, validateLink
from markdown_it.rules_inline import StateInline

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.markdown.images import image_or_source
from report_builder.document.markdown.reading import Attachments
from report_builder.document.markdown.scanning import masked
from report_builder.document.markdown.tokens import push_word
from report_builder.document.nodes import Node
from report_builder.document.plain_text import plain_text

_STYLES: dict[str, nodes.Style] = {
    "u": "underline",
    "ins": "underline",
    "s": "strike",
    "del": "strike",
    "strike": "strike",
    "sub": "subscript",
    "sup": "superscript",
}
_PAIRED = {"b", "strong", "i", "em", "var", "code", "tt", "kbd", "a", "center", "small", "font", *_STYLES}
# Only these names, so that "if x<y and z>0" is no tag.
_OTHERS = """abbr audio big blockquote body br button caption cite dd details div dl dt embed figcaption figure
form h1 h2 h3 h4 h5 h6 head hr html iframe img input li link mark meta object ol p pre script section source span style
summary svg table tbody td th thead tr ul video"""
_ATTRIBUTE = r"""([\w:-]+) *= *(?:"([^"]*)"|'([^']*)'|([^\s"'<>]+))"""
_FLAG = "open|controls|async|defer|allowfullscreen|hidden|markdown"
_NAMES = "|".join([*sorted(_PAIRED), *_OTHERS.split()])
_TAG = re.compile(
    rf"<(?P<closes>/?)(?P<name>{_NAMES})(?:\s+(?:{_ATTRIBUTE}|{_FLAG}))*+\s*/?>",
    re.IGNORECASE,
)
_STYLED_WIDTH = re.compile(r"(?<![\w-])width *: *([^;]+)")


def html_plugin(markdown: MarkdownIt) -> None:
    markdown.inline.ruler.after("autolink", "tag", _tag)


@lru_cache(maxsize=4)
def _closing_tags(text: str) -> dict[int, tuple[int, int]]:
    """By where its opening tag starts."""
    found = {}
    waiting: dict[str, list[int]] = {name: [] for name in _PAIRED}
    for tag in _TAG.finditer(masked(text)):
        openings = waiting.get(tag["name"].lower(), [])
        if not tag["closes"]:
            openings.append(tag.start())
        elif openings:
            found[openings.pop()] = tag.span()
    return found


def _tag(state: StateInline, silent: bool) -> bool:
    tag = _TAG.match(state.src, state.pos, state.posMax)
    if not tag:
        return False
    closing = _closing_tags(state.src).get(state.pos)
    if closing and closing[1] <= state.posMax:
        push_word(state, silent, "element", closing[1], tag=tag, inner=(tag.end(), closing[0]))
    else:
        push_word(state, silent, "tag", tag.end(), tag=tag)
    return True


def _attributes(tag: re.Match[str]) -> dict[str, str]:
    return {name.lower(): html.unescape("".join(value)) for name, *value in re.findall(_ATTRIBUTE, tag[0])}


def element_nodes(tag: re.Match[str], inner: list[Node], place: Place) -> list[Node]:
    name = tag["name"].lower()
    address = _attributes(tag).get("href", "")
    match name:
        case "b" | "strong":
            return [nodes.Strong(place, inner)]
        case "i" | "em" | "var":
            return [nodes.Emphasis(place, inner)]
        case "code" | "tt" | "kbd":
            return [nodes.Code(place, plain_text(inner))]
        case "a" if address and validateLink(address):
            return [nodes.Link(place, inner, normalizeLink(address), "")]
        case "center":
            return [nodes.Centred(place, [nodes.Paragraph(place, inner)])]
    return [nodes.Styled(place, inner, _STYLES[name])] if name in _STYLES else inner


def tag_node(tag: re.Match[str], place: Place, attachments: Attachments) -> Node:
    """A tag that stands alone."""
    name = tag["name"].lower()
    attributes = _attributes(tag)
    typed = nodes.Text(place, tag[0])
    if name == "br":
        return nodes.LineBreak(place, forced=True)
    if name == "hr":
        return nodes.Rule(place)
    if name == "img" and "src" in attributes:
        if width := _STYLED_WIDTH.search(attributes.get("style", "")):
            attributes["width"] = width[1]
        return image_or_source(attributes["src"], attributes, typed, attachments)
    remedy = "Close it within the paragraph." if name in _PAIRED else "Write it as Markdown, or between backticks."
    attachments.notices.warn(place, f"The HTML tag <{name}> is printed as it stands.", remedy)
    return typed
