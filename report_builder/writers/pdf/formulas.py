"""A formula that is more than styled text, as a drawing."""

from functools import lru_cache

from report_builder.core.memo import Memo
from report_builder.document.formulas.formula import Formula
from report_builder.plotting.canvas import Drawing

# The measure of the narrower paper, less room for an equation number, in points.
DISPLAY_WIDTH = 378.0


def drawing_of(formula: Formula, memo: Memo) -> Drawing:
    return memo(("formula", formula.mathml), Drawing, lambda: _drawn(formula))


@lru_cache(maxsize=512)
def _drawn(formula: Formula) -> Drawing:
    from report_builder.writers.pdf.typeset import typeset

    return typeset(formula.tree, formula.display, DISPLAY_WIDTH)
