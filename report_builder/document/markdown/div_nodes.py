"""Quarto's callouts and Pandoc's other divs to nodes."""

import re
from itertools import takewhile

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.attributes import Attributes
from report_builder.document.divs import CALLOUTS, read_div, statement_name
from report_builder.document.editions import is_block, shows
from report_builder.document.hidden_answers import is_only_a_solution_title, is_solution_title
from report_builder.document.markdown import lines
from report_builder.document.markdown.floats import captioned
from report_builder.document.markdown.reading import Reader
from report_builder.document.nodes import Node
from report_builder.document.pending import Solution, Statement
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import written_at

# These arrange a web page or a slide. On paper their text just follows on.
_LAYOUTS = {"columns", "column", "column-margin", "column-page", "aside", "panel-tabset", "incremental", "fragment"}
_CENTRED = {"center", "centered", "text-center"}
_ALERT = re.compile(rf"\[!({'|'.join(CALLOUTS)}|solution|answer)\](?:[-+](?= |$))?", re.IGNORECASE)


def div_nodes(words: str, blocks: list[Node], place: Place, reader: Reader) -> list[Node]:
    div = read_div(words) or Attributes()
    # A template can print a block where no cut sees it, as inside a list item.
    names = [*div.classes, words.split()[0]]
    if any(is_block(name) and not shows(reader.attachments.edition, name) for name in names):
        return []
    kinds = [name.removeprefix("callout").lstrip("-") for name in div.classes if _is_callout(name)]
    if kinds:
        return _callout(div, max(kinds) or "note", blocks, place, reader)
    if name := statement_name(div):
        title = _take_title(div, blocks, place, reader)
        if name == "proof" and is_solution_title(plain_text(title)):
            return _solution(blocks, title, place, reader)
        if name == "solution" and not title and not div.labels:
            return _solution(blocks, [nodes.Text(place, "Solution")], place, reader)
        return [Statement(place, blocks, title, name.capitalize(), next(iter(div.labels), ""))]
    if any(label.startswith(("fig-", "tbl-")) for label in div.labels) and blocks[1:]:
        *shown, caption = blocks
        if isinstance(caption, nodes.Paragraph):
            return captioned(shown, caption.children, div.labels)
    if _CENTRED.intersection(div.classes):
        return [nodes.Centred(place, blocks)]
    if "hidden" in div.classes or (div.classes == ["content-hidden"] and not div.values):
        return []
    if not _LAYOUTS.intersection(div.classes) and not any(key.startswith("layout") for key in div.values):
        remedy = "Use a callout such as ::: {.callout-note}, or remove its two markers."
        reader.attachments.notices.warn(place, f"The div '{words}' is unknown, so its text is set plainly.", remedy)
    return blocks


def _is_callout(name: str) -> bool:
    return name in CALLOUTS or name.partition("-")[0] == "callout"


def _callout(div: Attributes, kind: str, blocks: list[Node], place: Place, reader: Reader) -> list[Node]:
    title = _take_title(div, blocks, place, reader) or [nodes.Text(place, kind.capitalize())]
    if not shows(reader.attachments.edition, "solution"):
        words = plain_text(title)
        if is_solution_title(words):
            return []
        if div.values.get("collapse") == "true" and re.search("solution|answer", words, re.IGNORECASE):
            remedy = "If it holds an answer, move it into ::: answer or ::: solution."
            reader.attachments.notices.warn(place, f"The handout shows the callout '{words}' unfolded.", remedy)
    kind_of_node = Solution if is_solution_title(plain_text(title)) else nodes.Callout
    return [kind_of_node(place, blocks, title)]


def quote_or_alert(blocks: list[Node], place: Place, reader: Reader) -> list[Node]:
    """GitHub's callout is a quote that opens with its kind, as in [!TIP]."""
    first = blocks[0] if blocks else None
    if not isinstance(first, nodes.Paragraph) or not (alert := _ALERT.match(lines.opening_text(first.children))):
        return [nodes.Quote(place, blocks)]
    first.children = lines.after(alert[0], first.children)
    title = _take_solution_title(first) or [nodes.Text(place, alert[1].capitalize())]
    blocks = blocks if first.children else blocks[1:]
    if is_solution_title(plain_text(title)):
        return _solution(blocks, title, place, reader)
    return [nodes.Callout(place, blocks, title)]


def _take_solution_title(paragraph: nodes.Paragraph) -> list[Node]:
    """Its first line, if that is such a title, which is then removed from it."""
    line = list(takewhile(lambda node: not isinstance(node, nodes.LineBreak), paragraph.children))
    if not is_only_a_solution_title(plain_text(line)):
        return []
    paragraph.children = paragraph.children[len(line) + 1 :]
    return line


def _solution(blocks: list[Node], title: list[Node], place: Place, reader: Reader) -> list[Node]:
    return [Solution(place, blocks, title)] if shows(reader.attachments.edition, "solution") else []


def _take_title(div: Attributes, blocks: list[Node], place: Place, reader: Reader) -> list[Node]:
    """The title that the attributes give, or else the heading that opens `blocks`, which is removed from them."""
    if title := div.values.get("title") or div.values.get("name"):
        return reader.line(written_at(title, place))
    if blocks and isinstance(blocks[0], nodes.Heading):
        return list(blocks.pop(0).contents())
    return []
