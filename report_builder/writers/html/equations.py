"""Displayed formulas and their numbers, as HTML."""

from itertools import zip_longest

from markdown_it.common.utils import escapeHtml as escape

from report_builder.document import nodes
from report_builder.writers.html.elements import Writer, element

# In ems: between one equation of a row and the next.
_EQUATION_GAP = 2
# In ems: around a drawing in the PDF, which would shrink in a cell without them.
_MARGINS = 0.06
# In ems: a line, less room for a number.
WIDEST_DISPLAY = 36.0


def equation(node: nodes.Equation | nodes.EquationRows, writer: Writer) -> str:
    if isinstance(node, nodes.EquationRows):
        return _rows(node, writer)
    return _numbered(node, " ".join(element("span", writer.formula(piece)) for piece in node.pieces), writer)


def _numbered(node: nodes.Equation, pieces: str, writer: Writer, kind: str = "equation") -> str:
    # What may scroll sideways must be reachable by keyboard.
    content = element("span", pieces, class_="pieces", tabindex="0")
    if node.is_numbered:
        content += element("span", escape(node.printed_number), class_="tag")
    return element("div", content, class_=kind, id=writer.anchor(node))


def _rows(node: nodes.EquationRows, writer: Writer) -> str:
    """Each row is a display of its own, so that a page can break and a link can land between them.

    They align because their cells have the same widths.
    """
    # Loads the font, which most pages never need.
    from report_builder.writers.typesetting.folding import folded_rows

    rows = [child for child in node.children if isinstance(child, nodes.Equation)]
    gaps = max((len(row.pieces) - 1 for row in rows), default=0) // len(node.columns)
    lines = folded_rows(rows, node.columns, WIDEST_DISPLAY - gaps * _EQUATION_GAP)
    measured = (map(_width, line) for row in rows for line in lines[row])
    widths = [max(column) for column in zip_longest(*measured, fillvalue=0.0)]
    written = []
    for child in node.children:
        if not isinstance(child, nodes.Equation):
            written.append(str(writer.write([child])))
            continue
        # The number of a long row stands beside its last line.
        owners = [*(nodes.EquationRow(child.place, line, is_numbered=False) for line in lines[child][:-1]), child]
        for owner, line in zip(owners, lines[child], strict=True):
            written.append(_numbered(owner, _cells(line, widths, node.columns, writer), writer, "equation row"))
    # On a screen a number takes room from its row, which would shift that row against the others.
    longest = max((len(row.printed_number) for row in rows), default=0)
    return element("div", "\n".join(written), class_="rows", style=f"--tag-width:{longest}ch")


def _width(piece: nodes.Math) -> float:
    from report_builder.writers.typesetting.layout import laid_out

    return laid_out(piece.formula.tree, display=True).width + _MARGINS


def _cells(pieces: list[nodes.Math], widths: list[float], columns: str, writer: Writer) -> str:
    gaps = [_EQUATION_GAP if index and index % len(columns) == 0 else 0 for index in range(len(widths))]
    total = sum(widths + gaps) or 1
    cells = []
    for index, (width, gap) in enumerate(zip(widths, gaps, strict=True)):
        is_filled = index < len(pieces) and pieces[index].formula.tex
        content = writer.formula(pieces[index]) if is_filled else ""
        # As shares, so that a display too wide for the paper shrinks evenly.
        style = f"width:{width / total:.2%};margin-left:{gap / total:.2%}"
        cells.append(element("span", content, class_=columns[index % len(columns)], style=style))
    return element("span", "".join(cells), class_="cells", style=f"width:{total:.2f}em")
