"""A formula that is more than styled text, as a drawing."""

from dataclasses import replace
from functools import lru_cache
from xml.etree.ElementTree import tostring

from report_builder.core.memo import Memo
from report_builder.document.formulas.formula import Formula, line_pieces
from report_builder.plotting.canvas import Drawing

# The measure of the narrower paper, less room for an equation number, in points.
DISPLAY_WIDTH = 378.0


def drawn_parts(formula: Formula) -> list[Formula]:
    """A drawing cannot break across lines, so a long inline formula is drawn in several."""
    pieces = line_pieces(formula.tree, formula.display)
    # Brackets around the whole take their height from all that is between them.
    if len(pieces) == 1 or formula.tree.find("*[@form]") is not None:
        return [formula]
    return [replace(formula, tree=piece, mathml=tostring(piece, encoding="unicode")) for piece in pieces]


def drawing_of(formula: Formula, memo: Memo) -> Drawing:
    return memo(("formula", formula.mathml), Drawing, lambda: _drawn(formula))


@lru_cache(maxsize=512)
def _drawn(formula: Formula) -> Drawing:
    from report_builder.writers.pdf.typeset import typeset

    return typeset(formula.tree, formula.display, DISPLAY_WIDTH)
