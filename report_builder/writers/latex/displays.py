"""Displayed formulas, in amsmath's environments."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest

from report_builder.document import nodes
from report_builder.document.formulas.tex_source import split_outside_groups
from report_builder.writers.latex.context import Setting, Writer
from report_builder.writers.latex.formulas import Part, fitted, narrowed, terms_of, tex_of
from report_builder.writers.latex.rows import laid_out
from report_builder.writers.latex.source import INDENT, command, environment, escaped, guarded, lines, wrapped
from report_builder.writers.latex.widths import SURELY_FITS, formula_width

_QQUAD = 2.0
# A line of a broken formula leaves room for the number and for its own indentation.
_LINE_SHARE = 0.82
# Shrinking a formula this little is better than breaking it.
_SHRINKS_WELL = 1.05
# A display inside another takes the form that amsmath has for that.
_INNER_FORMS = {
    "align": "aligned",
    "flalign": "aligned",
    "split": "aligned",
    "alignat": "alignedat",
    "gather": "gathered",
    "multline": "multlined",
}
_ONLY_ROWS = re.compile(r"\\begin\{(?P<name>align|gather)ed\}(?! ?\[)(?P<body>.*)\\end\{(?P=name)ed\}")
_OUTER_FORM = re.compile(rf"(\\(?:begin|end))\{{({'|'.join(_INNER_FORMS)})\*?\}}")


def equation(node: nodes.Equation, writer: Writer, setting: Setting) -> str:
    return _display(node, [_piece(piece) for piece in node.pieces], writer, setting)


def _display(node: nodes.Equation, pieces: list[Part], writer: Writer, setting: Setting) -> str:
    before, marks = _numbering(node, writer, setting)
    tex = _arranged(pieces, setting.room)
    if _is_numbered(node, writer, setting):
        name = "equation*" if node.tag or setting.is_repeat else "equation"
        return lines(before, environment(name, laid_out(tex), marks))
    rows = _ONLY_ROWS.fullmatch(tex)
    if rows and rf"\end{{{rows['name']}ed}}" not in rows["body"]:
        return _alignment(rows["name"] + "*", laid_out(rows["body"], has_rows=True), setting)
    return lines(r"\[", laid_out(tex), r"\]")


def _alignment(name: str, rows: str, setting: Setting) -> str:
    # Without braces, a table would take the ampersands for its own.
    return f"{{{environment(name, rows)}}}" if setting.is_enclosed else environment(name, rows)


def equation_rows(node: nodes.EquationRows, writer: Writer, setting: Setting) -> str:
    rows = [child for child in node.children if isinstance(child, nodes.Equation)]
    is_aligned = any(len(row.pieces) > 1 for row in rows)
    if _rows_width(rows) > setting.room or not isinstance(node.children[0], nodes.Equation):
        # Nothing can shrink an alignment whose rows have numbers, so each row is then a display of its own.
        return lines(*(_apart(child, writer, setting) for child in node.children))
    before, written = [], []
    for child in node.children:
        if isinstance(child, nodes.Equation):
            preparation, marks = _numbering(child, writer, setting)
            marks = marks if _is_numbered(child, writer, setting) else r"\notag"
            before.append(preparation)
            ending = "" if child is node.children[-1] else r"\\"
            row = " ".join(filter(None, [guarded(_cells(child, node.columns)), marks, ending]))
            written.append(wrapped(row, INDENT, INDENT))
        else:
            text = writer.inline(child.contents(), setting.boxed())
            written.append(wrapped(command("intertext", text), INDENT))
    return lines(*before, _alignment("align" if is_aligned else "gather", lines(*written), setting))


def _rows_width(rows: Sequence[nodes.Equation]) -> float:
    widths = ([formula_width(piece.formula) for piece in row.pieces] for row in rows)
    return sum(map(max, zip_longest(*widths, fillvalue=0.0)))


def _apart(node: nodes.Node, writer: Writer, setting: Setting) -> str:
    if not isinstance(node, nodes.Equation):
        return writer.blocks([node], setting)
    cells = [_piece(piece) for piece in node.pieces]
    return _display(node, _filled(cells, " ", 0, math.inf), writer, setting)


def _cells(row: nodes.Equation, columns: str) -> str:
    cells = [_inner(tex_of(piece.formula)) for piece in row.pieces]
    if columns == "rcl":
        # As eqnarray has them: the relation and its right side share a column of align.
        cells = [*cells[:1], " ".join(cells[1:])]
    return " &".join(cells)


def _is_numbered(node: nodes.Equation, writer: Writer, setting: Setting) -> bool:
    if setting.is_repeat:
        return bool(node.tag or (node.is_numbered and writer.labels.name(node)))
    return node.is_numbered


def _numbering(node: nodes.Equation, writer: Writer, setting: Setting) -> tuple[str, str]:
    """What goes before the display, and what goes inside it."""
    if not _is_numbered(node, writer, setting):
        return "", ""
    label = writer.label(node, setting)
    if node.tag:
        return "", command("tag*" if node.has_bare_tag else "tag", escaped(node.tag)) + label
    if setting.is_repeat:
        return "", command("tag", command("ref*", writer.labels.name(node)))
    return writer.counters.step("equation", int(node.number.strip("()"))), label


def _inner(tex: str) -> str:
    return _OUTER_FORM.sub(lambda match: f"{match[1]}{{{_INNER_FORMS[match[2]]}}}", tex)


def _piece(piece: nodes.Math) -> Part:
    tex = _inner(tex_of(piece.formula))
    if len(split_outside_groups(tex, "&")) > 1:
        tex = rf"\begin{{aligned}} {tex} \end{{aligned}}"
    elif len(split_outside_groups(tex, r"\\\\")) > 1:
        tex = rf"\begin{{gathered}} {tex} \end{{gathered}}"
    return Part(tex, formula_width(piece.formula))


def _arranged(pieces: list[Part], room: float) -> str:
    """On one line if they fit, and otherwise on several."""
    rows = _filled(pieces, r" \qquad ", _QQUAD, SURELY_FITS * room)
    rows = [_broken(row, room) for row in rows]
    whole = rows[0] if len(rows) == 1 else _stacked(rows, "gathered", r" \\ ")
    return fitted(whole.tex, whole.width, room)


def _filled(parts: list[Part], joint: str, gap: float, room: float) -> list[Part]:
    rows = parts[:1] or [Part("", 0)]
    for part in parts[1:]:
        longer = Part(rows[-1].tex + joint + part.tex, rows[-1].width + gap + part.width)
        if longer.width <= room:
            rows[-1] = longer
        else:
            rows.append(part)
    return rows


def _stacked(rows: list[Part], name: str, joint: str, opening: str = "") -> Part:
    content = joint.join(guarded(row.tex) for row in rows)
    return Part(rf"\begin{{{name}}} {opening}{content} \end{{{name}}}", max(row.width for row in rows))


def _broken(row: Part, room: float) -> Part:
    """A formula that is too long for the line, broken before its relations and signs."""
    if row.width <= _SHRINKS_WELL * room:
        return row
    row = narrowed(row, room)
    if row.width <= _SHRINKS_WELL * room:
        return row
    rows = _filled(terms_of(row, _LINE_SHARE * room), " ", 0, _LINE_SHARE * room)
    if len(rows) == 1:
        return row
    broken = _stacked(rows, "aligned", r" \\ &\qquad ", opening="&")
    return Part(broken.tex, broken.width + _QQUAD)
