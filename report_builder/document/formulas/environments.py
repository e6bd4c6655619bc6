"""Rows and columns: matrices, cases, arrays and aligned lines."""

import re
import sys
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from report_builder.core.errors import suggest
from report_builder.document.formulas import constructs, marks
from report_builder.document.formulas.columns import Column, read_columns, repeating
from report_builder.document.formulas.elements import LENGTH, ems_of, fenced, in_ems, node
from report_builder.document.formulas.tokens import Stream, filled

if TYPE_CHECKING:
    from report_builder.document.formulas.mathml import Parser


@dataclass(frozen=True)
class _Shape:
    """`letters` align the columns, and repeat. The `gaps` after them, which repeat too, are in ems."""

    letters: str = "c"
    gaps: tuple[float, ...] = (0.9,)
    row_gap: float = 0.25
    margin: float = 0.12
    fences: tuple[str, str] = ("", "")
    holds_lines: bool = False
    display: bool = False
    small: bool = False


def _lines(letters: str, gaps: tuple[float, ...]) -> _Shape:
    return _Shape(letters, gaps, row_gap=0.55, margin=0, holds_lines=True, display=True)


_MATRIX_FENCES = {"": ("", ""), "p": ("(", ")"), "b": ("[", "]"), "B": ("{", "}"), "v": ("|", "|"), "V": ("‖", "‖")}
_FENCES_IN_TEX = {"": ".", "{": r"\{", "}": r"\}", "‖": r"\|"}
_SHAPES = {
    "aligned": _lines("rl", (0, 2)),
    "alignedat": _lines("rl", (0,)),
    "gathered": _lines("c", (2,)),
    "multlined": _lines("c", (2,)),
    "array": _Shape(margin=0.3),
    "subarray": _Shape(row_gap=0, margin=0, holds_lines=True, small=True),
    "cases": _Shape("l", (1,), fences=("{", "")),
    "dcases": _Shape("l", (1,), row_gap=0.4, fences=("{", ""), display=True),
    "rcases": _Shape("l", (1,), fences=("", "}")),
    "drcases": _Shape("l", (1,), row_gap=0.4, fences=("", "}"), display=True),
    **{f"{letter}matrix": _Shape(fences=fences) for letter, fences in _MATRIX_FENCES.items()},
    **{
        f"{letter}smallmatrix": _Shape(gaps=(0.45,), row_gap=0.1, fences=fences, small=True)
        for letter, fences in _MATRIX_FENCES.items()
    },
}
# A display's environment, and the one that sets the same rows inside a formula.
_INNER_FORMS = {
    "align": "aligned", "flalign": "aligned", "split": "aligned", "eqnarray": "aligned", "alignat": "alignedat",
    "gather": "gathered", "multline": "multlined",
}  # fmt: skip
_WRAPPERS = ("equation", "displaymath", "math", "subequations")
RULES = (r"\hline", r"\cline")
_LAST_END = re.compile(rf"\\end ?\{{(?:{'|'.join(_WRAPPERS)})\*?\}} ?\Z")
_POSITION = re.compile(r" ?\[([tbc])\]")
_ALIGNMENT = re.compile(r" ?\[([lcr])\]")
# Not a first entry in brackets, such as the concentration [c].
_MATRIX_COLUMNS = re.compile(r" ?\[ ?(?P<columns>[lcr|][lcr| ]*[lcr|]) ?\](?! ?(?:[&^_]|\\\\|\\end))")
_EXTRA_GAP = re.compile(rf"\*?(?:\[{LENGTH.pattern}\s*\])?")
# In ems: no row is less tall or deep than a line of letters.
_STRUT = {"height": "0.72em", "depth": "0.22em"}
# How far the first line of a multline starts left of its last, at least.
_MULTLINE_SHIFT = 2


@dataclass
class _Row:
    cells: list[list[Element]] = field(default_factory=list)
    extra_gap: float = 0
    # For each rule above the row, the columns that it spans.
    rules: list[range] = field(default_factory=list)

    @property
    def is_blank(self) -> bool:
        return self.cells == [[]]


def whole_formula(parser: "Parser") -> Element:
    atoms = _wrapped(parser)
    if parser.peek() and (stray := parser.stream.matching(_LAST_END)):
        parser.stream.warn(f"Nothing opens this {stray[0].strip()}, so it is left out.", "Remove it.")
    if parser.peek():
        raise parser.stream.unbalanced(f"nothing opens this {parser.stream.drop()}")
    return atoms[0] if len(atoms) == 1 and _is_plain_row(atoms[0]) else node("mrow", atoms)


def _is_plain_row(element: Element) -> bool:
    return element.tag == "mrow" and element.attrib == {"atom": "ordinary"} and element.find("*[@form]") is None


def _width(rows: list[_Row]) -> int:
    return max(len(row.cells) for row in rows)


def _read_rows(parser: "Parser", display: bool, name: str = "") -> list[_Row]:
    stream = parser.stream
    rows = []
    last_break = 0
    while True:
        row = _Row(rules=_read_rules(parser))
        _read_cells(parser, row, display, name)
        rows.append(row)
        if parser.peek() in RULES:
            if not name or name in _INNER_FORMS:
                raise parser.unknown(stream.drop())
            # A rule ends the row before it.
            stream.push(["\\\\", " "])
        if parser.peek() in marks.WORDS:
            # The words end the row before them, as in amsmath, and are a row of their own.
            stream.written.append("\\\\")
            parser.marks.append(marks.read(stream))
            rows.append(_Row([[]]))
            stream.push(["\\\\", " "])
        if parser.peek() != "\\\\":
            break
        last_break = len(stream.written)
        stream.take()
        gap = stream.matching(_EXTRA_GAP)
        if gap and gap["unit"]:
            row.extra_gap = ems_of(gap)
            stream.write(gap[0])
        elif parser.peek() in ("[", "*"):
            stream.write("{}")
    if len(rows) > 1 and rows[-1].is_blank and not rows[-1].rules:
        rows.pop()
        # A label may follow the last line break.
        stream.written[last_break:] = [token for token in stream.written[last_break:] if not token.isascii()]
    return rows


def _read_cells(parser: "Parser", row: _Row, display: bool, name: str) -> None:
    stream = parser.stream
    while True:
        with parser.nested(display=display):
            cell = parser.row()
        if name == "eqnarray" and len(row.cells) == 2:
            # The relation joins the right side, as in align.
            row.cells[-1] += cell
        else:
            row.cells.append(cell)
        if parser.peek() != "&":
            return
        stream.drop()
        stream.write("" if name == "eqnarray" and len(row.cells) == 2 else "&")
        if name == "cases*":
            stream.push(filled(r"\text{#1}", _rest_of_cell(stream)))


def _rest_of_cell(stream: Stream) -> list[str]:
    stream.drop_spaces()
    tokens: list[str] = []
    while stream.upcoming not in ("", "\\\\", r"\end"):
        token = stream.drop()
        tokens += ["{", *stream.until("}"), "}"] if token == "{" else [token]
    return tokens


def _read_rules(parser: "Parser") -> list[range]:
    stream = parser.stream
    rules = []
    while parser.peek() in RULES:
        if stream.take() == r"\hline":
            rules.append(range(sys.maxsize))
            continue
        span = re.fullmatch(r"(\d{1,3})-(\d{1,3})", stream.word())
        if not span:
            raise stream.error(r"\cline needs its columns.", r"Write, say, \cline{1-2}.")
        stream.write(f"{{{span[0]}}}")
        rules.append(range(int(span[1]) - 1, int(span[2])))
    return rules


def _refuse_rules(parser: "Parser", rows: list[_Row]) -> None:
    if any(row.rules for row in rows):
        raise parser.unknown(r"\hline")


def _begin(parser: "Parser", command: str) -> list[Element]:
    stream = parser.stream
    stream.written.pop()
    opened_at = stream.offset
    typed = stream.word()
    name = typed.removesuffix("*")
    if name in _WRAPPERS:
        content = _wrapped(parser)
        if parser.peek():
            _end(parser, typed, opened_at)
        else:
            stream.offset = opened_at
            stream.warn(rf"\begin{{{typed}}} is not closed, so it is left out.", "Remove it.")
        return content
    inner = _INNER_FORMS.get(name, name)
    if inner not in _SHAPES:
        remedy = suggest(name, [*_SHAPES, *_INNER_FORMS, *_WRAPPERS], "environments")
        raise stream.error(f"Unknown LaTeX environment '{name}'.", remedy)
    if name.endswith("matrix") and (declared := stream.matching(_MATRIX_COLUMNS)):
        return [_matrix_as_array(parser, typed, declared["columns"], opened_at)]
    plain = typed if name.endswith("matrix") else inner
    stream.write(rf"\begin{{{plain}}}")
    element = _body(parser, typed, inner)
    _end(parser, typed, opened_at)
    stream.write(rf"\end{{{plain}}}")
    return [element]


def _matrix_as_array(parser: "Parser", typed: str, columns: str, opened_at: int) -> Element:
    """Many preambles let a matrix declare its columns, as in [cc|c]. In plain LaTeX only an array can."""
    stream = parser.stream
    fences = _SHAPES[typed.removesuffix("*")].fences
    opening, closing = (_FENCES_IN_TEX.get(side, side) for side in fences)
    stream.write(rf"\left{opening}\begin{{array}}")
    stream.push(["{", *columns, "}"])
    table = _body(parser, "array", "array")
    _end(parser, typed, opened_at)
    stream.write(rf"\end{{array}}\right{closing}")
    return fenced(fences[0], [table], fences[1])


def _wrapped(parser: "Parser") -> list[Element]:
    """Line breaks and alignment marks are allowed without an environment for them."""
    stream = parser.stream
    start = len(stream.written)
    rows = _read_rows(parser, parser.scope.display)
    if len(rows) == 1 and len(rows[0].cells) == 1:
        _refuse_rules(parser, rows)
        return rows[0].cells[0]
    name = "aligned" if _width(rows) > 1 else "gathered"
    stream.written[start:] = filled(rf"\begin{{{name}}} #1 \end{{{name}}}", stream.written[start:])
    shape = _SHAPES[name]
    return [_table(rows, repeating(shape.letters, shape.gaps, _width(rows)), shape)]


def _end(parser: "Parser", name: str, opened_at: int) -> None:
    stream = parser.stream
    found = parser.peek()
    stream.drop()
    if found == r"\end" and stream.word().removesuffix("*") == name.removesuffix("*"):
        return
    if found not in ("", r"\end"):
        raise stream.unbalanced(f"nothing in its cell opens this {found}")
    stream.offset = opened_at
    raise stream.error(rf"\begin{{{name}}} is not closed.", rf"Add \end{{{name}}}.")


def _body(parser: "Parser", typed: str, name: str) -> Element:
    stream = parser.stream
    shape = _SHAPES[name]
    letters = shape.letters
    position = stream.matching(_POSITION) if shape.holds_lines or name == "array" else None
    stream.write(position[0] if position else "")
    if typed.endswith("matrix*") and (alignment := stream.matching(_ALIGNMENT)):
        stream.write(alignment[0])
        letters = alignment[1]
    if name == "alignedat":
        stream.word()
    declared = read_columns(parser) if name.endswith("array") else None
    # Filled in once the columns are counted.
    stream.written.append("")
    slot = len(stream.written) - 1
    if shape.holds_lines and parser.peek() == "[":
        stream.write("{}")

    rows = _read_rows(parser, shape.display, "cases*" if typed.endswith("cases*") else typed.removesuffix("*"))
    if name == "multlined":
        _refuse_rules(parser, rows)
    width = _width(rows)
    columns = repeating(letters, shape.gaps, width)
    if declared:
        columns = declared.for_width(width)
        stream.written[slot] = f"{{{declared.tex(width)}}}"
    elif name == "alignedat":
        stream.written[slot] = f"{{{(width + 1) // 2}}}"
    table = _table(rows, columns, shape)
    if name == "multlined" and len(table) > 1:
        _stagger(table)
    if position and position[1] != "c":
        table.set("align", "baseline 1" if position[1] == "t" else "baseline -1")
    return fenced(shape.fences[0], [table], shape.fences[1]) if any(shape.fences) else table


def _substack(parser: "Parser", command: str) -> list[Element]:
    stream = parser.stream
    if parser.peek() != "{":
        stream.push(["{", *stream.argument(), "}"])
    stream.take()
    opened_at = stream.offset
    rows = _read_rows(parser, display=False)
    parser.close("}", opened_at)
    return [_table(rows, repeating("c", (0,), _width(rows)), _SHAPES["subarray"])]


def _table(rows: list[_Row], columns: list[Column], shape: _Shape) -> Element:
    table = node("mtable", displaystyle=str(shape.display).lower(), scriptlevel="1" if shape.small else "0")
    table.set("class", "lines" if shape.holds_lines else "grid")
    closing_rules = rows.pop().rules if len(rows) > 1 and rows[-1].is_blank else []
    is_ruled = bool(closing_rules) or any(row.rules for row in rows) or any(column.is_ruled for column in columns)
    for number, row in enumerate(rows):
        is_last = number == len(rows) - 1
        above = shape.row_gap / 2 if number or is_ruled else 0
        below = (shape.row_gap / 2 if not is_last or is_ruled else 0) + row.extra_gap
        cells = []
        for index, column in enumerate(columns):
            content = row.cells[index] if index < len(row.cells) else []
            if shape.holds_lines and index % 2:
                # An empty atom in front has a leading = or + spaced as in mid-line.
                content = [Element("mrow"), *content]
            left = shape.margin if column.before is None else column.before
            right = shape.margin if column.after is None else column.after
            rules = {
                "top": sum(index in rule for rule in row.rules),
                "bottom": sum(index in rule for rule in closing_rules) if is_last else 0,
                "left": column.rules_before,
                "right": column.rules_after,
            }
            cells.append(_cell(column.around(content), column.letter, (above, right, max(below, 0), left), rules))
        cells[0][0].append(Element("mspace", _STRUT))
        table.append(node("mtr", cells))
    return table


def _cell(content: list[Element], letter: str, padding: tuple[float, ...], rules: dict[str, int]) -> Element:
    """Both writers read its padding, which is in the order of CSS, and the classes of its alignment and rules."""
    classes = [letter, *(f"{'rule' if count == 1 else 'rules'}-{side}" for side, count in rules.items() if count)]
    style = "padding:" + " ".join(map(in_ems, padding))
    return node("mtd", [node("mrow", content)], **{"class": " ".join(classes), "style": style})


def _stagger(table: Element) -> None:
    """The first line of a multline goes left and the last right."""
    first, last = table[0][0], table[-1][0]
    first.set("class", "l")
    last.set("class", "r")
    first[0].append(node("mspace", width=in_ems(_MULTLINE_SHIFT)))
    last[0].insert(0, node("mspace", width=in_ems(_MULTLINE_SHIFT)))
    for row in table[1:]:
        row[0][0].insert(0, Element("mrow"))


COMMANDS: dict[str, constructs.Command] = {r"\begin": _begin, r"\substack": _substack}
