"""What pandoc's tree cannot say, put into the XML that it wrote."""

from itertools import pairwise
from xml.etree.ElementTree import Element

from report_builder.writers.word.ooxml import parse, twips, w
from report_builder.writers.word.styles import APPENDIX_NUMBERS, LINE_WIDTH, LIST_INDENT, SECTION_NUMBERS

# Word refuses a file whose properties are not in its schema's order.
_PARAGRAPH_ORDER = ["w:pStyle", "w:keepNext", "w:numPr", "w:pBdr", "w:tabs", "w:spacing", "w:ind", "w:jc"]
# A table's width is in fiftieths of a percent.
_WHOLE_WIDTH = 5000
_LAST_ROW = 0x40
# In points.
_HEADING_INDENT = 26


def finish_text(root: Element) -> None:
    """`root` is the body's part or the footnotes'."""
    for paragraph in root.iter("w:p"):
        _merge_properties(paragraph)
    for parent in list(root.iter()):
        if parent.find("w:tbl") is not None:
            _space_tables(parent)
    for table in root.iter("w:tbl"):
        _finish_table(table)
    for link in root.iter("w:hyperlink"):
        _unnest_links(link)


def _merge_properties(paragraph: Element) -> None:
    groups = paragraph.findall("w:pPr")
    if len(groups) < 2:
        return
    latest = {entry.tag: entry for group in groups for entry in group}
    groups[0][:] = sorted(latest.values(), key=lambda entry: _PARAGRAPH_ORDER.index(entry.tag))
    for group in groups[1:]:
        paragraph.remove(group)


def _unnest_links(link: Element) -> None:
    """A heading that holds a link is itself one in the contents."""
    link[:] = [part for child in link for part in (child if child.tag == "w:hyperlink" else [child])]


def _style(block: Element, properties: str, name: str) -> str:
    found = [entry for group in block.findall(properties) for entry in group.findall(name)]
    return found[0].get("w:val", "") if found else ""


def _space_tables(parent: Element) -> None:
    """A table has no space of its own, and Word joins two that touch. pandoc's empty paragraphs are too tall."""
    blocks = [block for block in parent if block.tag != "w:p" or len(block)]
    parent[:] = []
    for block, following in pairwise([*blocks, Element("end")]):
        parent.append(block)
        if block.tag != "w:tbl" or _style(following, "w:pPr", "w:pStyle") == "AfterTable":
            continue
        style = _style(block, "w:tblPr", "w:tblStyle")
        if style != "EquationLayout" or following.tag != "w:p":
            keep = w("keepNext") if style == "QuestionBox" else ""
            parent.append(parse(w("p", w("pPr", w("pStyle", val="AfterTable"), keep))))


def _finish_table(table: Element) -> None:
    properties, grid, *rows = table
    # pandoc sets a table in a list against the left, at an indent that is not ours.
    properties[:] = [entry for entry in properties if entry.tag not in ("w:jc", "w:tblInd")]
    (width,) = properties.findall("w:tblW")
    properties.insert(list(properties).index(width) + 1, parse(w("jc", val="center")))
    for look in properties.findall("w:tblLook"):
        # pandoc leaves the last row out of the older form of these flags, which is the one that LibreOffice reads.
        if look.get("w:lastRow") == "1":
            look.set("w:val", f"{int(look.attrib['w:val'], 16) | _LAST_ROW:04X}")
    columns = [int(column.attrib["w:w"]) for column in grid]
    scale = twips(LINE_WIDTH) * float(width.attrib["w:w"]) / _WHOLE_WIDTH / sum(columns)
    for column, old in zip(grid, columns, strict=True):
        column.set("w:w", str(round(old * scale)))
    is_equation = _style(table, "w:tblPr", "w:tblStyle") == "EquationLayout"
    for row in rows:
        _finish_row(row, "center" if is_equation else "top")


def _finish_row(row: Element, vertically: str) -> None:
    cells = row.findall("w:tc")
    ours = cells[0].findall("w:trPr")
    entries = [entry for group in ours + row.findall("w:trPr") for entry in group]
    for group in ours:
        cells[0].remove(group)
    properties = Element("w:trPr")
    properties.extend(entries)
    row[:] = [properties, *cells]
    for cell in cells:
        for group in cell.findall("w:tcPr"):
            group.append(parse(w("vAlign", val=vertically)))


def finish_numbering(root: Element) -> None:
    """Narrower indents than pandoc's, and the lists that number the headings."""
    for level in root.iter("w:lvl"):
        left = twips(LIST_INDENT * (int(level.attrib["w:ilvl"]) + 1))
        for indent in level.iter("w:ind"):
            indent.attrib = {"w:left": str(left), "w:hanging": str(twips(LIST_INDENT))}
    levels = {
        SECTION_NUMBERS: _level(0, "decimal", "%1", "Heading1") + _level(1, "decimal", "%1.%2", "Heading2"),
        APPENDIX_NUMBERS: _level(0, "upperLetter", "Appendix %1\u2002", hangs=False) + _level(1, "decimal", "%1.%2"),
    }
    for number, content in levels.items():
        root.insert(0, parse(w("abstractNum", w("multiLevelType", val="multilevel"), content, abstractNumId=number)))
        root.append(parse(w("num", w("abstractNumId", val=number), numId=number)))


def _level(level: int, form: str, text: str, style: str = "", hangs: bool = True) -> str:
    indent = twips(_HEADING_INDENT) if hangs else 0
    return w(
        "lvl",
        w("start", val=1),
        w("numFmt", val=form),
        w("pStyle", val=style) if style else "",
        w("suff", val="tab" if hangs else "space"),
        w("lvlText", val=text),
        w("lvlJc", val="left"),
        w("pPr", w("ind", left=indent, hanging=indent)),
        ilvl=level,
    )
