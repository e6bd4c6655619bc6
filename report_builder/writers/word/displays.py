"""Displayed equations.

Word sets an equation small if anything shares its paragraph, so a number stands beside it in a table without rules.
"""

from collections.abc import Iterator
from itertools import groupby

from report_builder.document import nodes
from report_builder.writers.typesetting.folding import folded_rows
from report_builder.writers.word.mathematics.equations import (
    PIECE_GAP,
    cut_to_fit,
    displayed_equation,
    room_in_ems,
    with_tree,
)
from report_builder.writers.word.mathematics.parted_brackets import with_parted_brackets
from report_builder.writers.word.mathematics.widths import formula_width
from report_builder.writers.word.ooxml import run
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.styles import TEXT_SIZE, aligned
from report_builder.writers.word.syntax import Row, Syntax, paragraph, raw, table

_SIDES = {"l": "left", "c": "center", "r": "right"}
# In points.
_NUMBER_CHARACTER_WIDTH = 0.55 * TEXT_SIZE
_LEAST_NUMBER_WIDTH = 26
_COLUMN_SLACK = 6
# Of the line.
_WIDEST_NUMBER = 0.25


def equation(node: nodes.Equation, setting: Setting, writer: Writer) -> list[Syntax]:
    if not node.is_numbered:
        return _lines(node.pieces, setting.width)
    margin = _number_width([node], setting)
    middle = setting.width - 2 * margin
    cells = [_blank(), _lines(node.pieces, middle) or _blank(), _number(node, setting, writer)]
    return [_layout([margin, middle, margin], [Row(cells)])]


def equation_rows(node: nodes.EquationRows, setting: Setting, writer: Writer) -> list[Syntax]:
    rows = [child for child in node.children if isinstance(child, nodes.Equation)]
    count = max((len(row.pieces) for row in rows), default=1)
    sides = [_SIDES[node.columns[index % len(node.columns)]] for index in range(count)]
    margin = _number_width(rows, setting)
    room = setting.width - 2 * margin
    lines = _folded(rows, node.columns, room - count * _COLUMN_SLACK)
    widths = [margin, *_column_widths([line for row in rows for line in lines[row]], sides, room), margin]

    def laid_out(row: nodes.Equation) -> Iterator[Row]:
        for line in lines[row]:
            cells = [[_line(line[index : index + 1], side)] for index, side in enumerate(sides)]
            yield Row([_blank(), *cells, _number(row, setting, writer) if line is lines[row][-1] else _blank()])

    written = []
    for are_rows, group in groupby(node.children, lambda child: isinstance(child, nodes.Equation)):
        if are_rows:
            written.append(
                _layout(widths, [line for row in group if isinstance(row, nodes.Equation) for line in laid_out(row)])
            )
        else:
            written += writer.blocks(group, setting)
    return written


def _folded(rows: list[nodes.Equation], columns: str, room: float) -> dict[nodes.Equation, list[list[nodes.Math]]]:
    trees = [piece.formula.tree for row in rows for piece in row.pieces]
    return {
        row: [[with_tree(piece, with_parted_brackets(piece.formula.tree)) for piece in line] for line in lines]
        for row, lines in folded_rows(rows, columns, room_in_ems(trees, True, room)).items()
    }


def _layout(widths: list[float], rows: list[Row]) -> Syntax:
    return table("EquationLayout", [width / sum(widths) for width in widths], rows)


def _blank() -> list[Syntax]:
    return [paragraph("Equation", [])]


def _line(pieces: list[nodes.Math], side: str = "center") -> Syntax:
    return paragraph("Equation", [raw(displayed_equation(pieces, side))], "" if side == "center" else aligned(side))


def _lines(pieces: list[nodes.Math], room: float) -> list[Syntax]:
    """The pieces side by side, as many to a line as fit."""
    lines: list[list[nodes.Math]] = []
    left = 0.0
    for piece in (part for whole in pieces for part in cut_to_fit(whole, room)):
        width = formula_width(piece.formula.tree)
        if not lines or width > left:
            lines.append([])
            left = room
        lines[-1].append(piece)
        left -= width + PIECE_GAP * TEXT_SIZE
    return [_line(line) for line in lines]


def _number(node: nodes.Equation, setting: Setting, writer: Writer) -> list[Syntax]:
    if not node.is_numbered:
        return _blank()
    if setting.is_repeat:
        return [paragraph("EquationNumber", [raw(run(node.printed_number))])]
    is_counted = not node.tag and not setting.in_footnote
    number = writer.targets.number(node, "Equation" if is_counted else "")
    return [paragraph("EquationNumber", [raw(number if node.has_bare_tag else run("(") + number + run(")"))])]


def _number_width(rows: list[nodes.Equation], setting: Setting) -> float:
    longest = max((len(row.number) for row in rows), default=0)
    return min(max(longest * _NUMBER_CHARACTER_WIDTH, _LEAST_NUMBER_WIDTH), _WIDEST_NUMBER * setting.width)


def _column_widths(lines: list[list[nodes.Math]], sides: list[str], room: float) -> list[float]:
    """The spare room goes to the sides that the columns lean away from, which centers the whole."""
    needs = []
    for index in range(len(sides)):
        trees = [piece.formula.tree for line in lines for piece in line[index : index + 1]]
        needs.append(_COLUMN_SLACK + max(map(formula_width, trees), default=0))
    spare = room - sum(needs)
    if spare < 0:
        return [need * room / sum(needs) for need in needs]
    takes = [side != "center" or len(sides) == 1 for side in sides]
    return [need + taken * spare / max(sum(takes), 1) for need, taken in zip(needs, takes, strict=True)]
