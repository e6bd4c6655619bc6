"""Rough sizes of text that Word has yet to lay out: enough to share a table's width, and to keep it on one page."""

from collections.abc import Iterable, Sequence

from report_builder.document import nodes
from report_builder.document.nodes import Node, walk
from report_builder.document.plain_text import plain_text
from report_builder.writers.word.mathematics.equations import as_figures, unbroken_parts
from report_builder.writers.word.mathematics.widths import formula_width
from report_builder.writers.word.styles import TEXT_SIZE

# In points, on the generous side, which allows for bold type and digits.
_CHARACTER_WIDTH = 0.48 * TEXT_SIZE
# LibreOffice sets equations at 12 points, whatever the text around them.
_FORMULA_ALLOWANCE = 12 / TEXT_SIZE
# Word cuts off a row that may not break and is taller than the page, so these keep well within one.
_SHORT_CHARACTERS = 900
_SHORT_LINES = 12
# What an image in a cell asks for, in points.
_IMAGE_WIDTH = 100
_LINES = (nodes.Paragraph, nodes.Equation, nodes.Cell, nodes.LineBreak)
_TALL = (nodes.Figure, nodes.Image, nodes.Gap, nodes.Listing)


def is_short(content: Sequence[Node]) -> bool:
    found = list(walk(content))
    if any(isinstance(node, _TALL) for node in found):
        return False
    lines = sum(isinstance(node, _LINES) and getattr(node, "forced", True) for node in found)
    return lines <= _SHORT_LINES and len(plain_text(content)) <= _SHORT_CHARACTERS


def _word_widths(words: list[str]) -> list[float]:
    return [(len(word) + 1) * _CHARACTER_WIDTH for word in words if word]


def _unbroken_widths(content: Iterable[Node]) -> list[float]:
    widths = []
    for node in walk(content):
        if isinstance(node, nodes.Math) and not as_figures(node):
            widths += [_FORMULA_ALLOWANCE * formula_width(part) for part in unbroken_parts(node)]
        elif isinstance(node, nodes.Math):
            widths += _word_widths(as_figures(node).split(" "))
        elif isinstance(node, nodes.Reference):
            widths += _word_widths([plain_text([node])])
        elif isinstance(node, nodes.Text | nodes.Code):
            widths += _word_widths(node.text.split(" "))
        elif isinstance(node, nodes.Image):
            widths.append(_IMAGE_WIDTH)
    return widths


def least_width(content: Iterable[Node]) -> float:
    """That of the longest word or formula, in points."""
    return max(_unbroken_widths(content), default=0)


def natural_width(content: Iterable[Node]) -> float:
    """That of all on one line, in points."""
    return sum(_unbroken_widths(content))
