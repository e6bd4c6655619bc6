"""Estimates of how wide things will be, in ems of the running text, since no LaTeX is at hand to measure them."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from report_builder.document import nodes
from report_builder.document.formulas.formula import Formula
from report_builder.document.plain_text import reference_text
from report_builder.writers.latex.characters import definition
from report_builder.writers.latex.source import LONGEST_WORD

# Six inches at 11 points.
MEASURE = 39.5
# What each level of a list or a quotation takes from it.
INDENTATION = 2.5
# Above this share of the room, an estimate cannot promise that the thing fits.
SURELY_FITS = 0.85

_NARROW, _ORDINARY, _WIDE = 0.33, 0.52, 0.8
_MISSING_CHARACTER = 4.5
_SCRIPT = 0.75
_SPACED_OPERATOR = 1.3
_BIG_OPERATOR = 1.4
_ROOT_SIGN = 1.0
_FRACTION_MARGINS = 0.25
_COLUMN_GAP = 1.0
_SPACED = set("=+−-±∓×<>≤≥≠≈≡∼∝∈→⇒⇔⟹⟶⟺↦")
_IMAGE = 8.0
_BOLDER = 1.15
_BROKEN_WORD = 6.0


def text_width(text: str) -> float:
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in " \xa0.,:;!'|()[]ijlft":
        return _NARROW
    if not character.isascii() and definition(character) is None:
        return _MISSING_CHARACTER
    return _WIDE if character.isupper() or character in "mw%&#@+=<>−—" else _ORDINARY


def formula_width(formula: Formula) -> float:
    return _width(formula.tree)


def _width(element: Element) -> float:
    if element.tag == "mtable":
        return _table_width(element)
    parts = [_width(child) for child in element]
    text = element.text or ""
    match element.tag:
        case "mo" if text in _SPACED:
            return _SPACED_OPERATOR
        case "mo" if text in ("∫", "∑", "∏"):
            return _BIG_OPERATOR
        case "mspace":
            length = re.fullmatch(r"(\d*\.?\d+)em", element.get("width", ""))
            return float(length[1]) if length else 0
        case "mfrac":
            return max(parts) + _FRACTION_MARGINS
        case "msub" | "msup" | "msubsup":
            return parts[0] + _SCRIPT * max(parts[1:], default=0)
        case "mover" | "munder" | "munderover":
            return max(parts)
        case "msqrt" | "mroot":
            return sum(parts) + _ROOT_SIGN
        case "mpadded" if element.get("width") in ("0", "0em"):
            return 0
        case "annotation":
            return 0
    return sum(parts) + sum(min(_character_width(character), _WIDE) for character in text)


def _table_width(table: Element) -> float:
    columns: dict[int, float] = {}
    for row in table:
        for index, cell in enumerate(row):
            columns[index] = max(columns.get(index, 0), _width(cell))
    return sum(columns.values()) + _COLUMN_GAP * (len(columns) - 1)


def natural_width(content: Iterable[nodes.Node]) -> float:
    """On one line."""
    return sum(map(_natural_width, content))


def _natural_width(node: nodes.Node) -> float:
    match node:
        case nodes.Text():
            return text_width(node.text)
        case nodes.Code():
            return _ORDINARY * len(node.text)
        case nodes.Math():
            return formula_width(node.formula)
        case nodes.Reference():
            return text_width(reference_text(node))
        case nodes.Image():
            return _IMAGE
        case nodes.Footnote() | nodes.LineBreak():
            return _ORDINARY
        case nodes.Strong():
            return _BOLDER * natural_width(node.children)
    return natural_width(node.contents())


def least_width(content: Iterable[nodes.Node]) -> float:
    """That of the widest part that cannot be broken."""
    return max(map(_least_width, content), default=0)


def _least_width(node: nodes.Node) -> float:
    match node:
        case nodes.Text() | nodes.Code():
            words = node.text.split(" ")
            whole = [_natural_width(type(node)(node.place, word)) for word in words if len(word) <= LONGEST_WORD]
            return max(whole if len(whole) == len(words) else [*whole, _BROKEN_WORD])
        case nodes.Math() | nodes.Reference() | nodes.Image() | nodes.Footnote():
            return _natural_width(node)
        case nodes.Strong():
            return _BOLDER * least_width(node.children)
    return least_width(node.contents())
