"""Footnotes as HTML: floated to the foot of a printed page, or linked from the text on a screen."""

import re

from report_builder.document import nodes
from report_builder.writers.html.elements import Writer, element


def floated_note(note: nodes.Footnote, writer: Writer) -> str:
    mark = element("sup", note.number, class_="note-mark")
    paragraphs = [element("span", _floated_block(block, writer)) for block in note.children]
    text = element("span", mark + "".join(paragraphs), class_="footnote", id=note.anchor)
    return mark + text


def _floated_block(block: nodes.Node, writer: Writer) -> str:
    text = str(writer.write(block.children if isinstance(block, nodes.Paragraph) else [block]))
    # WeasyPrint does not collapse the white space of a footnote.
    return text if nodes.find_all([block], nodes.Listing) else re.sub(r"[ \n]+", " ", text).strip(" ")


def holds_floated_blocks(paragraph: nodes.Paragraph) -> bool:
    """Whether a note brings a display or a list into it, either of which would end a <p>."""
    notes = nodes.find_all(paragraph.children, nodes.Footnote)
    return any(not isinstance(block, nodes.Paragraph) for note in notes for block in note.children)


def note_link(note: nodes.Footnote) -> str:
    link = element(
        "a",
        note.number,
        href=f"#{note.anchor}",
        id=f"{note.anchor}:mark",
        role="doc-noteref",
        aria_label=f"Footnote {note.number}",
    )
    return element("sup", link, class_="note-mark")


def note_list(notes: list[nodes.Footnote], writer: Writer) -> str:
    """Empties `notes`, which may grow while it is written, since a note can hold the mark of another."""
    items = []
    while notes:
        note = notes.pop(0)
        words = f"Back to the mark of footnote {note.number}"
        back = element("a", "↑", href=f"#{note.anchor}:mark", role="doc-backlink", aria_label=words)
        text = str(writer.write(note.children)).rstrip()
        text = f"{text.removesuffix('</p>')} {back}</p>" if text.endswith("</p>") else text + back
        items.append(element("li", text, id=note.anchor, value=note.number))
    return element("section", element("ol", "\n".join(items)), class_="footnotes", role="doc-endnotes") + "\n"
