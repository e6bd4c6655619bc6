"""Tables, their captions, and rubrics."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.writers.word import syntax
from report_builder.writers.word.ooxml import KEEP_WITH_NEXT, run
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.sizes import is_short, least_width, natural_width
from report_builder.writers.word.styles import CELL_PADDING, aligned
from report_builder.writers.word.syntax import Row, Syntax, paragraph, raw, span, words
from report_builder.writers.word.wording import points_number

# As a share of the line, as in the PDF.
_NARROWEST_TABLE = 0.72
POINTS_SHARE = 0.11
# A table of more rows than this may break across pages.
_SHORT_TABLE_ROWS = 12
# For bold type, in the wide face that stands in where Times is not installed.
_HEADING_ALLOWANCE = 1.25
RIGHT = aligned("right")


def caption(node: nodes.Numbered, text: list[Node], setting: Setting, writer: Writer) -> list[Syntax]:
    if setting.is_repeat:
        number = run(node.number, "Strong")
    else:
        # Word counts nothing in footnotes.
        number = writer.targets.number(node, "" if setting.in_footnote else node.noun, "Strong")
    label = run(f"{node.noun} ", "Strong") + number + run(".", "Strong")
    return [raw(label), words(" "), *writer.inlines(text, setting)]


def cell(content: list[Node], setting: Setting, writer: Writer) -> list[Syntax]:
    inside = replace(setting, width=setting.width - 2 * CELL_PADDING, list_depth=0, in_table=True)
    return writer.blocks(content, inside) or [paragraph(setting.style, [], setting.properties)]


def table(node: nodes.Table, setting: Setting, writer: Writer) -> list[Syntax]:
    title = [] if node.caption is None else [paragraph("TableCaption", caption(node, node.caption, setting, writer))]
    widths = _column_widths([node.header, *node.rows], setting.width)

    def row(cells: list[nodes.Cell], style: str, keeps_next: bool) -> Row:
        written = []
        for one, width in zip(cells, widths, strict=True):
            properties = (KEEP_WITH_NEXT if keeps_next else "") + (aligned(one.alignment) if one.alignment else "")
            written.append(
                cell(one.children, replace(setting, style=style, width=width, properties=properties), writer)
            )
        return Row(written, whole=all(is_short(one.children) for one in cells))

    stays_whole = len(node.rows) <= _SHORT_TABLE_ROWS
    head = [row(node.header, "TableHeading", keeps_next=True)] if node.header else []
    body = [row(cells, "TableText", stays_whole and cells is not node.rows[-1]) for cells in node.rows]
    return [*title, syntax.table("RuledTable", [width / setting.width for width in widths], body, head)]


def _column_widths(rows: list[list[nodes.Cell]], room: float) -> list[float]:
    """As a browser does it: each column gets what it must have, and a share of the rest by what it could use."""
    columns = list(zip(*filter(None, rows), strict=True))
    least = [_widest(column, least_width) for column in columns]
    natural = [_widest(column, natural_width) for column in columns]
    if sum(natural) <= room:
        return _scaled(natural, max(sum(natural), _NARROWEST_TABLE * room))
    if sum(least) >= room:
        return _scaled(least, room)
    wishes = [wide - narrow for wide, narrow in zip(natural, least, strict=True)]
    return [narrow + extra for narrow, extra in zip(least, _scaled(wishes, room - sum(least)), strict=True)]


def _widest(column: Sequence[nodes.Cell], width: Callable[[list[Node]], float]) -> float:
    heading, *cells = (width([one]) for one in column)
    return 2 * CELL_PADDING + max([_HEADING_ALLOWANCE * heading, *cells])


def _scaled(widths: list[float], total: float) -> list[float]:
    return [width * total / sum(widths) for width in widths]


def rubric(node: nodes.Rubric, setting: Setting, writer: Writer) -> Syntax:
    inside = replace(setting, style="Rubric", width=setting.width * (1 - POINTS_SHARE), properties=KEEP_WITH_NEXT)

    def bold_row(label: str, points: str, properties: str) -> Row:
        left = paragraph("Rubric", [span("Strong", [words(label)])], properties)
        right = paragraph("Rubric", [span("Strong", [words(points)])], properties + RIGHT)
        return Row([[left], [right]])

    body = []
    for criterion in node.criteria:
        points = paragraph("Rubric", [words(points_number(criterion.points))], KEEP_WITH_NEXT + RIGHT)
        body.append(Row([cell(criterion.children, inside, writer), [points]], whole=is_short(criterion.children)))
    head = bold_row("Rubric", "Points", KEEP_WITH_NEXT)
    foot = bold_row("Total", points_number(node.total), "")
    return syntax.table("RubricTable", [1 - POINTS_SHARE, POINTS_SHARE], body, [head], [foot])
