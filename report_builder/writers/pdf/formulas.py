"""A formula that is more than styled text, as a drawing."""

from dataclasses import replace
from functools import lru_cache
from xml.etree.ElementTree import tostring

from report_builder.core.memo import Memo
from report_builder.document.formulas.elements import characters, node
from report_builder.document.formulas.formula import Formula, may_break_in_line
from report_builder.plotting.canvas import Drawing

# The measure of the narrower paper, less room for an equation number, in points.
DISPLAY_WIDTH = 378.0
# The size of type that formulas are drawn for, in points.
SIZE = 10.5
# In ems: most of a line. Brackets in a term of a line of text are kept whole up to this width.
_WIDEST_INLINE_TERM = 28.0
# In characters. The y of "y = ..." is not left alone at the end of a line.
_LONGEST_NAME = 4


def drawn_parts(formula: Formula) -> list[Formula]:
    """A drawing cannot break across lines, so a long inline formula is drawn in several."""
    if not may_break_in_line(formula.tree, formula.display):
        return [formula]
    from report_builder.writers.typesetting.breaking import pieces

    first, *others = pieces(formula.tree, display=False, widest=_WIDEST_INLINE_TERM)
    if others and len(characters(first)) <= _LONGEST_NAME:
        first.extend(others.pop(0))
    # A space of the text stands before each sign instead, which can stretch to justify the line.
    parts = [first, *(node("mrow", part[1:]) for part in others)]
    return [replace(formula, tree=part, mathml=tostring(part, encoding="unicode")) for part in parts]


def drawing_of(formula: Formula, memo: Memo) -> Drawing:
    return memo(("formula", formula.mathml), Drawing, lambda: _drawn(formula))


@lru_cache(maxsize=512)
def _drawn(formula: Formula) -> Drawing:
    from report_builder.writers.pdf.typeset import typeset

    return typeset(formula.tree, formula.display, DISPLAY_WIDTH)
