"""Tables with booktabs' rules, in columns that fit the line."""

from dataclasses import dataclass

from report_builder.document import nodes
from report_builder.writers.latex.context import Setting, Writer
from report_builder.writers.latex.source import INDENT, command, environment, guarded, lines, wrapped
from report_builder.writers.latex.widths import least_width, natural_width

# A table of more lines than this may break across pages.
_SHORT_TABLE_LINES = 14
# One that cannot break is cut into pieces of so many rows.
_ROWS_IN_A_BOX = 30
# Each type size that is tried in turn, with its share of the running text's.
_SIZES = {"small": 0.92, "footnotesize": 0.85, "scriptsize": 0.78}
# Twice \tabcolsep, in ems of the running text.
_COLUMN_GAP = 1.1
# For the error of the estimates.
_SLACK = 1.06
_NARROWEST = 1.0
_LETTERS = {"": "l", "left": "l", "center": "c", "right": "r"}


@dataclass(frozen=True)
class _Layout:
    """A column of paragraphs has its width, in ems of the running text; any other has None."""

    size: str
    widths: list[float | None]
    fits: bool = True


def table(node: nodes.Table, writer: Writer, setting: Setting) -> str:
    layout = _layout(node, setting.room)
    columns = "@{}" + "".join(_columns(node, layout, setting.room)) + "@{}"
    counting, caption = _caption(node, writer, setting)
    head = lines(INDENT + r"\toprule", _row(node.header, layout, writer, setting), INDENT + r"\midrule")
    rows = [_row(row, layout, writer, setting) for row in node.rows]
    if _has_tall_rows(node, layout):
        rows[:-1] = [lines(row, INDENT + r"\addlinespace") for row in rows[:-1]]
    if layout.fits and not setting.is_enclosed and _line_count(node, layout) > _SHORT_TABLE_LINES:
        return lines(counting, _long_table(columns, caption, head, rows, layout))
    pieces = [rows[start : start + _ROWS_IN_A_BOX] for start in range(0, len(rows), _ROWS_IN_A_BOX)] or [[]]
    boxes = [_tabular(columns, head, piece, layout) for piece in pieces]
    first, *others = boxes
    placed = [_placed(caption, first, layout, setting), *(_placed("", box, layout, setting) for box in others)]
    return lines(counting, *placed)


def _caption(node: nodes.Table, writer: Writer, setting: Setting) -> tuple[str, str]:
    """What goes before the table, and its caption."""
    if node.caption is None:
        return "", ""
    text = writer.inline(node.caption, setting.boxed())
    if setting.is_repeat:
        return "", wrapped(text + r"\par", INDENT)
    opening = r"\captionof{table}" if setting.is_enclosed or setting.depth else r"\caption"
    caption = wrapped(f"{opening}{{{text}}}{writer.label(node, setting)}", INDENT, INDENT)
    return writer.counters.step_float("table", node.number), caption


def _placed(caption: str, tabular: str, layout: _Layout, setting: Setting) -> str:
    content = lines(caption, INDENT + command(layout.size), tabular)
    if not caption:
        return environment("center", content)
    if setting.is_enclosed or setting.depth:
        return environment("minipage", lines(INDENT + r"\centering", content), r"{\linewidth}")
    return environment("table", lines(INDENT + r"\centering", content), "[H]")


def _tabular(columns: str, head: str, rows: list[str], layout: _Layout) -> str:
    tabular = environment("tabular", lines(head, *rows, INDENT + r"\bottomrule"), f"{{{columns}}}")
    return tabular if layout.fits else command("fit", tabular)


def _long_table(columns: str, caption: str, head: str, rows: list[str], layout: _Layout) -> str:
    caption = caption.replace(r"\captionof{table}", r"\caption", 1)
    first_head = lines(caption + r" \\", head, INDENT + r"\endfirsthead") if caption else ""
    ends = [INDENT + word for word in (r"\endhead", r"\bottomrule", r"\endfoot")]
    # Only the starred form leaves the count of tables alone.
    name = "longtable" if caption else "longtable*"
    body = environment(name, lines(first_head, head, *ends, *rows), f"{{{columns}}}")
    return lines("{" + command(layout.size), body + "}")


def _row(cells: list[nodes.Cell], layout: _Layout, writer: Writer, setting: Setting) -> str:
    rooms = [(width or setting.room) / _SIZES[layout.size] for width in layout.widths]
    written = [writer.inline(cell.children, setting.boxed(room)) for cell, room in zip(cells, rooms, strict=False)]
    return wrapped(guarded(" & ".join(written)) + r" \\", INDENT, INDENT)


def _columns(node: nodes.Table, layout: _Layout, room: float) -> list[str]:
    """L, C and R are the template's columns of paragraphs, whose argument is their share of the line."""
    letters = [_LETTERS[cell.alignment] for cell in node.header]
    pairs = zip(letters, layout.widths, strict=True)
    return [letter if width is None else f"{letter.upper()}{{{width / room:.3f}}}" for letter, width in pairs]


def _by_column(node: nodes.Table) -> list[list[nodes.Cell]]:
    rows = [node.header, *node.rows]
    return [[row[index] for row in rows if index < len(row)] for index in range(len(node.header))]


def _layout(node: nodes.Table, room: float) -> _Layout:
    columns = _by_column(node)
    natural = [max(_NARROWEST, *(natural_width([cell]) for cell in column)) for column in columns]
    least = [max(_NARROWEST, least_width(column)) for column in columns]
    available = room - _COLUMN_GAP * (len(columns) - 1)
    for size, scale in _SIZES.items():
        wanted = [width * scale * _SLACK for width in natural]
        needed = [width * scale * _SLACK for width in least]
        if sum(needed) <= available:
            return _Layout(size, list(map(_wrapping_width, columns, _shared(wanted, needed, available), wanted)))
    return _Layout("small", list(map(_wrapping_width, columns, least, natural)), fits=False)


def _wrapping_width(column: list[nodes.Cell], granted: float, wanted: float) -> float | None:
    # Only a column of paragraphs can hold a line break or scale an image.
    must_wrap = any(isinstance(node, nodes.LineBreak | nodes.Image) for node in nodes.walk(column))
    return granted if must_wrap or granted < wanted else None


def _has_tall_rows(node: nodes.Table, layout: _Layout) -> bool:
    formulas = (math.formula.tex for math in nodes.find_all([node], nodes.Math))
    return any(layout.widths) or any(word in tex for tex in formulas for word in (r"\begin", r"\dfrac"))


def _shared(wanted: list[float], needed: list[float], available: float) -> list[float]:
    """Each column gets what it needs. The rest goes in equal parts to those that want more, until they have enough."""
    widths = list(needed)
    spare = available - sum(needed)
    modest_first = sorted(range(len(widths)), key=lambda index: wanted[index] - needed[index])
    for served, index in enumerate(modest_first):
        widths[index] = min(wanted[index], needed[index] + spare / (len(widths) - served))
        spare -= widths[index] - needed[index]
    return widths


def _line_count(node: nodes.Table, layout: _Layout) -> float:
    def height(row: list[nodes.Cell]) -> float:
        pairs = zip(row, layout.widths, strict=False)
        return max((1 + natural_width([cell]) // width for cell, width in pairs if width), default=1)

    return sum(map(height, [node.header, *node.rows]))
