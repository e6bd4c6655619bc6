"""About how wide Word will set a formula."""

from itertools import zip_longest
from xml.etree.ElementTree import Element

from report_builder.writers.word.mathematics.pieces import width_in_ems
from report_builder.writers.word.styles import TEXT_SIZE

# In ems, a little over the averages of Cambria Math.
_CHARACTER_WIDTHS = {"mi": 0.58, "mn": 0.56, "mo": 0.75, "mtext": 0.48}
_NARROW_SYMBOLS = set("()[]{}|,.;′!")
_NARROW_WIDTH = 0.42
_SCRIPT_SCALE = 0.73
_RADICAL_WIDTH = 0.8
_COLUMN_GAP = 0.8
# Without Cambria Math, LibreOffice takes a wider font and cuts off what does not fit.
_WIDER_FONT = 1.12


def formula_width(tree: Element) -> float:
    """In points."""
    return _WIDER_FONT * TEXT_SIZE * _ems(tree)


def _ems(element: Element) -> float:
    if element.text in _NARROW_SYMBOLS:
        return _NARROW_WIDTH
    if element.tag in _CHARACTER_WIDTHS:
        return len(element.text or "") * _CHARACTER_WIDTHS[element.tag]
    if element.tag == "mtable":
        columns = zip_longest(*([_ems(cell) for cell in row] for row in element), fillvalue=0.0)
        return sum(max(column) + _COLUMN_GAP for column in columns)
    parts = [_ems(child) for child in element]
    match element.tag:
        case "mspace":
            return width_in_ems(element)
        case "mfrac" | "munder" | "mover" | "munderover":
            return max(parts)
        case "msub" | "msup" | "msubsup":
            return parts[0] + _SCRIPT_SCALE * max(parts[1:])
        case "msqrt" | "mroot":
            return _RADICAL_WIDTH + sum(parts)
    return sum(parts)
