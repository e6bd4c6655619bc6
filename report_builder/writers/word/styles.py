"""The named styles, which give the look of the PDF. Sizes and spaces are in points."""

import re
from dataclasses import dataclass

from report_builder.plotting.plot import WIDTH
from report_builder.writers.word.ooxml import KEEP_WITH_NEXT, NAMESPACES, tag, twips, w

LINE_WIDTH = WIDTH
TEXT_SIZE = 11
LIST_INDENT = 22
CELL_PADDING = 5
BOX_PADDING = 7
# The lists that number the headings. pandoc's own begin at 1000.
SECTION_NUMBERS = 1
APPENDIX_NUMBERS = 2

# Every copy of Word has these, and LibreOffice has fonts of the same widths.
_TEXT_FONT = "Times New Roman"
_CODE_FONT = "Courier New"
_INK = "111111"
_BLUE = "174A85"
_GREY = "444444"
_AMBER = "B36B00"
_BROWN = "8A5200"
_PALE_BLUE = "EEF3F9"
_PALE_GREY = "F4F5F7"
# Word counts a rule's thickness in eighths of a point, and a single line's height as 240.
_EIGHTHS = 8
_SINGLE_LINE = 240
_LEADING = 1.08


def _rule(side: str, thickness: float, colour: str = _INK, gap: int = 0) -> str:
    return w(side, val="single", sz=round(thickness * _EIGHTHS), space=gap, color=colour)


def _frame(thickness: float, colour: str) -> str:
    return "".join(_rule(side, thickness, colour) for side in ("top", "left", "bottom", "right"))


def _shade(colour: str) -> str:
    return w("shd", val="clear", color="auto", fill=colour)


def _space(before: float, after: float) -> str:
    return w("spacing", before=twips(before), after=twips(after))


def _tab(alignment: str, position: float, leader: str = "none") -> str:
    return w("tabs", w("tab", val=alignment, leader=leader, pos=twips(position)))


def _font(name: str) -> str:
    return w("rFonts", ascii=name, hAnsi=name, cs=name)


def _type(size: float = 0, colour: str = "", bold: bool = False, italic: bool = False) -> str:
    return (
        (w("b") if bold else "")
        + (w("i") if italic else "")
        + (w("color", val=colour) if colour else "")
        + (w("sz", val=round(2 * size)) if size else "")
    )


def numbered_by(numbers: int, level: int = 0) -> str:
    """The list 0 is none."""
    return w("numPr", w("ilvl", val=level), w("numId", val=numbers))


def aligned(side: str) -> str:
    return w("jc", val=side)


@dataclass(frozen=True)
class _Style:
    """Word refuses properties that are out of its schema's order, so `layout` and `type` keep to that."""

    name: str
    layout: str = ""
    type: str = ""
    parent: str = "Normal"
    next: str = ""
    kind: str = "paragraph"
    table: str = ""

    def xml(self) -> str:
        identifier = re.sub(r"\s", "", self.name.title()).replace("Toc", "TOC")
        default = {"default": 1} if self.name == "Normal" else {}
        return w(
            "style",
            w("name", val=self.name),
            w("basedOn", val=self.parent) if self.parent else "",
            w("next", val=self.next) if self.next else "",
            w("qFormat") if self.kind != "table" else "",
            w("pPr", self.layout) if self.layout else "",
            w("rPr", self.type) if self.type else "",
            self.table,
            type=self.kind,
            styleId=identifier,
            **default,
        )


def _heading(level: int, before: float, after: float, size: float) -> _Style:
    numbers = numbered_by(SECTION_NUMBERS, level - 1) if level <= 2 else ""
    layout = KEEP_WITH_NEXT + w("keepLines") + numbers + _space(before, after) + w("outlineLvl", val=level - 1)
    return _Style(f"heading {level}", layout, _type(size, _BLUE, bold=True, italic=level > 2), next="BodyText")


def _character(name: str, type: str) -> _Style:
    return _Style(name, type=type, parent="", kind="character")


def _table(name: str, rules: str = "", padding: tuple[float, float] = (1.5, CELL_PADDING), fill: str = "") -> _Style:
    above, beside = padding
    sides = {"top": above, "left": beside, "bottom": above, "right": beside}
    margins = w("tblCellMar", *(w(side, w=twips(size), type="dxa") for side, size in sides.items()))
    whole = w("tblPr", aligned("center"), w("tblBorders", rules) if rules else "", margins)
    cells = w("tcPr", _shade(fill)) if fill else ""
    head = w("tblStylePr", w("tcPr", w("tcBorders", _rule("bottom", 0.5))), type="firstRow")
    foot = w("tblStylePr", w("tcPr", w("tcBorders", _rule("top", 0.5))), type="lastRow")
    return _Style(name, parent="", kind="table", table=whole + cells + head + foot)


_BOX = (4, BOX_PADDING)
_CENTRED = aligned("center")
_CONTENTS_TAB = _tab("right", LINE_WIDTH, "dot")
_STYLES = (
    _Style("Normal", w("widowControl"), parent=""),
    _Style("Body Text", _space(0, 6) + aligned("both")),
    _Style("Compact", _space(0, 3), parent="BodyText"),
    _Style("Course", _space(0, 2), w("caps") + _type(colour=_GREY) + w("spacing", val=16) + _type(9)),
    _Style("Title", KEEP_WITH_NEXT + _space(0, 3), _type(22, _BLUE, bold=True), next="BodyText"),
    _Style("Subtitle", _space(0, 3), _type(13, italic=True), next="BodyText"),
    _Style("Edition", _space(0, 3), _type(bold=True)),
    _Style("Byline", _space(0, 3)),
    _Style("Student", _tab("left", 0.6 * LINE_WIDTH, "underscore") + _space(10, 10)),
    _Style("Front Heading", KEEP_WITH_NEXT + _space(10, 5), _type(12, _BLUE, bold=True), next="BodyText"),
    _Style("toc 1", _CONTENTS_TAB + _space(3, 0), _type(bold=True)),
    _Style("toc 2", _CONTENTS_TAB + w("ind", left=twips(TEXT_SIZE))),
    _heading(1, 20, 8, 15),
    _heading(2, 14, 5, 12),
    *(_heading(level, 10, 3, TEXT_SIZE) for level in range(3, 7)),
    _Style("Equation", _space(2, 7) + _CENTRED),
    _Style("Equation Number", _space(2, 7) + aligned("right")),
    _Style("Figure", KEEP_WITH_NEXT + _space(10, 3) + _CENTRED),
    _Style("caption", w("keepLines") + _space(0, 12), _type(9.5)),
    _Style("Table Caption", KEEP_WITH_NEXT + _space(10, 4), parent="Caption"),
    _Style("Table Text", _space(1, 1), _type(10)),
    _Style("Table Heading", type=_type(bold=True), parent="TableText"),
    _Style("After Table", w("spacing", line=twips(8), lineRule="exact"), _type(4)),
    _Style("Quote", w("ind", left=twips(LIST_INDENT), right=twips(LIST_INDENT)), parent="BodyText"),
    _Style("Centered", _CENTRED, parent="BodyText"),
    _Style("Work Space"),
    _Style("Rule", w("pBdr", _rule("bottom", 0.5, _GREY)) + _space(0, 8), _type(4)),
    _Style("Source Code", _shade(_PALE_GREY) + _space(4, 10), _font(_CODE_FONT) + w("noProof") + _type(8)),
    _Style("Question", _space(0, 4), parent="BodyText"),
    _Style("Answer", _space(0, 4), parent="BodyText"),
    _Style("Notes", _space(0, 4), _type(10), parent="BodyText"),
    _Style("Callout", _space(0, 4), parent="BodyText"),
    _Style("Rubric", type=_type(9.5), parent="TableText"),
    _Style("Lead", _space(0, 2), next="BodyText"),
    _Style("Question Lead", KEEP_WITH_NEXT + _space(10, 2), parent="Lead", next="Question"),
    _Style("footnote text", _space(0, 2), _type(9)),
    _Style("header", _tab("right", LINE_WIDTH), _type(9, _GREY, italic=True)),
    _Style("footer", _CENTRED, _type(9, _GREY)),
    _character("Strong", _type(bold=True)),
    _character("Label", _type(colour=_BLUE, bold=True)),
    _character("Notes Label", _type(colour=_BROWN, bold=True)),
    _character("Hyperlink", _type(colour=_BLUE)),
    _character("Verbatim Char", _font(_CODE_FONT) + w("noProof") + _type(9.5)),
    _character("footnote reference", w("vertAlign", val="superscript")),
    _table("Ruled Table", _rule("top", 1) + _rule("bottom", 1)),
    _table("Rubric Table"),
    _table("Equation Layout", padding=(0, 0)),
    _table("Question Box", padding=_BOX, fill=_PALE_BLUE),
    _table("Answer Box", _frame(1, _BLUE), _BOX),
    _table("Notes Box", _rule("left", 2.5, _AMBER), (0, BOX_PADDING)),
    _table("Callout Box", _rule("left", 2.5, _BLUE), _BOX, _PALE_GREY),
)
UNDER_TITLE = w("pBdr", _rule("bottom", 1.25, _BLUE, gap=6)) + _space(0, 10)


def style_sheet(language: str) -> str:
    text = w("rPr", _font(_TEXT_FONT), _type(TEXT_SIZE), w("lang", val=language))
    lines = w("pPr", w("spacing", line=round(_LEADING * _SINGLE_LINE), lineRule="auto"))
    defaults = w("docDefaults", w("rPrDefault", text), w("pPrDefault", lines))
    return tag("w:styles", defaults, *(style.xml() for style in _STYLES), **NAMESPACES)
