"""A formula of the document as an equation in a line, or on a line of its own."""

from collections.abc import Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring

from report_builder.core.errors import located
from report_builder.document.nodes import Math
from report_builder.writers.word.mathematics.omml import Translator
from report_builder.writers.word.mathematics.pieces import m, option, space

# Between the pieces of a display, in ems: LaTeX's \qquad.
PIECE_GAP = 2
_FORMULAS_KEPT = 4096


def tree_of(mathml: str) -> Element:
    """One row, although a long formula comes in several pieces, between which a browser may break the line."""
    pieces = fromstring(f"<mrow>{mathml.replace('<wbr>', '')}</mrow>")
    row = Element("mrow")
    for piece in pieces:
        for child in piece:
            row.extend(child if child.tag == "mrow" and not child.attrib and len(pieces) > 1 else [child])
    return row


@lru_cache(maxsize=_FORMULAS_KEPT)
def _translated(mathml: str, continues: bool) -> str:
    return Translator().row([tree_of(mathml)], continues)


def _content(node: Math, continues: bool = False) -> str:
    with located(node.place):
        return _translated(node.formula.mathml, continues)


def inline_equation(node: Math) -> str:
    content = _content(node)
    return m("oMath", content) if content else ""


def displayed_equation(pieces: Sequence[Math], side: str = "center") -> str:
    """One that is set against the left continues the column before it."""
    content = space(PIECE_GAP).join(filter(None, (_content(piece, side == "left") for piece in pieces)))
    return m("oMathPara", m("oMathParaPr", option("jc", side)), m("oMath", content)) if content else ""
