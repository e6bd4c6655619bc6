"""A formula that is more than styled text, as a drawing."""

import re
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
# In ems: a table or a root that is wider would not fit a line of the answers at a glance.
_WIDEST_INLINE_BLOCK = 34.0
# In characters. The y of "y = ..." is not left alone at the end of a line.
_LONGEST_NAME = 4
# The font is known to have these, so it need not be loaded to ask: Latin, Greek, primes, arrows and operators.
_USUAL = re.compile("[ -~\xa0-\xffα-ωΓΔΘΛΞΠΣΦΨΩϕϵ…′-‴←-⋿\U0001d400-\U0001d454]")


def drawn_parts(formula: Formula) -> list[Formula]:
    """A drawing cannot break across lines, so a long inline formula is drawn in several."""
    if not may_break_in_line(formula.tree, formula.display):
        return [formula]
    from report_builder.writers.typesetting.breaking import pieces
    from report_builder.writers.typesetting.folding import folded

    tree = folded(formula.tree, False, _WIDEST_INLINE_BLOCK)
    first, *others = pieces(tree, display=False, widest=_WIDEST_INLINE_TERM)
    if others and len(characters(first)) <= _LONGEST_NAME:
        first.extend(others.pop(0))
    # A space of the text stands before each sign instead, which can stretch to justify the line.
    parts = [first, *(node("mrow", part[1:]) for part in others)]
    return [replace(formula, tree=part, mathml=tostring(part, encoding="unicode")) for part in parts]


def _foreign(formula: Formula) -> list[str]:
    """The characters that the mathematical font lacks."""
    unusual = [sign for sign in dict.fromkeys(characters(formula.tree)) if not _USUAL.match(sign)]
    if not unusual:
        return []
    from report_builder.writers.typesetting import font

    return [character for character in unusual if not font.has(character)]


def undrawn(formula: Formula) -> list[str]:
    """The characters that no font has."""
    if not (foreign := _foreign(formula)):
        return []
    from report_builder.writers.typesetting.fallback import font_for

    return [character for character in foreign if not font_for(character)]


def drawing_of(formula: Formula, memo: Memo) -> Drawing:
    if _foreign(formula):
        # It depends on the fonts that are installed today.
        return _drawn(formula)
    return memo(("formula", formula.mathml), Drawing, lambda: _drawn(formula))


@lru_cache(maxsize=512)
def _drawn(formula: Formula) -> Drawing:
    from report_builder.writers.pdf.typeset import typeset

    return typeset(formula.tree, formula.display, DISPLAY_WIDTH)
