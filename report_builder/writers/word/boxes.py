"""Questions, answers, notes and callouts.

A box is a table of one cell, since a paragraph's own frame would break at every list, table or numbered equation.
"""

from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.writers.word.ooxml import KEEP_WITH_NEXT, run
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.sizes import is_short
from report_builder.writers.word.styles import BOX_PADDING
from report_builder.writers.word.syntax import Row, Syntax, paragraph, raw, span, table, words
from report_builder.writers.word.wording import points_text


def question(node: nodes.Question, setting: Setting, writer: Writer, is_shaded: bool) -> list[Syntax]:
    start, end = writer.targets.bookmark(node.anchor)
    lead = [raw(start + run(f"Question {node.label}", "Label") + end)]
    if node.points is not None:
        lead.append(words(f" ({points_text(node.points)})"))
    if is_shaded:
        # In a cell, this holds the whole box on the page of its answer.
        keep = KEEP_WITH_NEXT if is_short(node.children) else ""
        return _box("Question", lead, node.children, setting, writer, keep)
    return [paragraph("QuestionLead", lead), *writer.blocks(node.children, replace(setting, style="Question"))]


def answer(node: nodes.Answer, setting: Setting, writer: Writer) -> list[Syntax]:
    return _box("Answer", [span("Label", [words("Answer")])], node.children, setting, writer)


def notes(node: nodes.Notes, setting: Setting, writer: Writer) -> list[Syntax]:
    return _box("Notes", [span("NotesLabel", [words("Grading notes")])], node.children, setting, writer)


def callout(node: nodes.Callout, setting: Setting, writer: Writer) -> list[Syntax]:
    lead = [span("Label", writer.inlines(node.title, setting))] if node.title else []
    return _box("Callout", lead, node.children, setting, writer)


def _box(
    style: str, lead: list[Syntax], content: list[Node], setting: Setting, writer: Writer, lead_properties: str = ""
) -> list[Syntax]:
    inside = replace(setting, style=style, width=setting.width - 2 * BOX_PADDING, list_depth=0, in_table=True)
    opening = [paragraph("Lead", lead, lead_properties)] if lead else []
    written = []
    # Word breaks no page inside a cell, so the box closes before a break and opens again after it.
    for index, part in enumerate(_between_page_breaks(content)):
        if index:
            written += writer.blocks([nodes.PageBreak(content[0].place)], setting)
        if blocks := opening + writer.blocks(part, inside):
            written.append(table(f"{style}Box", [1], [Row([blocks], whole=is_short(part))]))
        opening = []
    return written


def _between_page_breaks(content: list[Node]) -> list[list[Node]]:
    parts: list[list[Node]] = [[]]
    for node in content:
        if isinstance(node, nodes.PageBreak):
            parts.append([])
        else:
            parts[-1].append(node)
    return parts
