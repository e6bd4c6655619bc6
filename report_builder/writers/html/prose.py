"""Lists, images, callouts and the other blocks of an author's prose, as HTML."""

import base64

from report_builder.document import nodes
from report_builder.document.parts import item_mark, numeral_of
from report_builder.document.plain_text import plain_text
from report_builder.writers.html.elements import Writer, element, opening

_STYLE_TAGS = {"underline": "u", "strike": "s", "subscript": "sub", "superscript": "sup"}
# A longer label, or a bold one, runs into its item's text, as in a glossary.
_LONGEST_HANGING_LABEL = 5
# In characters: about one line.
_LONGEST_CENTRED_CAPTION = 80


def styled(node: nodes.Styled, writer: Writer) -> str:
    if node.style in _STYLE_TAGS:
        return element(_STYLE_TAGS[node.style], writer.write(node.children))
    return element("span", writer.write(node.children), class_=node.style)


def image(node: nodes.Image) -> str:
    source = f"data:{node.media_type};base64,{base64.b64encode(node.data).decode()}"
    style = f"width:{100 * node.width:.4g}%" if node.width else ""
    return opening("img", src=source, alt=plain_text(node.children), title=node.title, style=style)


def caption_length(node: nodes.ImageFigure) -> str:
    return "short" if len(plain_text(node.caption)) <= _LONGEST_CENTRED_CAPTION else ""


def item_list(node: nodes.List, writer: Writer) -> str:
    is_lettered = node.marker != "1."
    # WeasyPrint counts every list from 1, so any other marks are spelled out.
    counts_plainly = all(number == place for place, (number, _) in enumerate(node.numbered(), 1))
    has_marks = node.start is not None and (is_lettered or not counts_plainly)
    items = "\n"
    for number, item in node.numbered():
        items += _item(item, item_mark(node.marker, number) if has_marks else "", writer) + "\n"
    if node.start is None:
        return element("ul", items)
    start = "" if node.start == 1 else str(node.start)
    if is_lettered:
        return element("ol", items, class_="parts", type=numeral_of(node.marker), start=start)
    return element("ol", items, start=start)


def _item(node: nodes.Item, mark: str, writer: Writer) -> str:
    """Without a `mark` it has the one that HTML gives it."""
    lead = _lead(node, writer)
    content = str(writer.write(node.children))
    content = f"<p>{lead}{content.removeprefix('<p>')}" if content.startswith("<p>") else lead + content
    if node.label:
        return element("li", content, class_="labelled" if _label_hangs(node) else "term")
    return element("li", content, style=mark and f"list-style-type:'{mark} '")


def _lead(node: nodes.Item, writer: Writer) -> str:
    lead = ""
    if node.label:
        lead = element("span", writer.write(node.label), class_="label") + ("" if _label_hangs(node) else " ")
    if node.points is not None:
        noun = "point" if node.points == 1 else "points"
        lead += element("span", f"({node.points:g} {noun})", class_="points") + " "
    return lead


def _label_hangs(node: nodes.Item) -> bool:
    return len(plain_text(node.label)) <= _LONGEST_HANGING_LABEL and not isinstance(node.label[0], nodes.Strong)


def callout(node: nodes.Callout, writer: Writer) -> str:
    title = element("p", element("b", writer.write(node.title)), class_="lead")
    return element("div", title + str(writer.write(node.children)), class_="callout", role="note")


def gap(node: nodes.Gap) -> str:
    return element("div", "", class_="gap", style=f"height:{node.height:.4g}pt")
