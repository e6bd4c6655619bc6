"""A formula that is more than styled text, as a drawing."""

from functools import lru_cache

from report_builder.core.memo import Memo
from report_builder.document.formulas.formula import Formula
from report_builder.document.formulas.mathml import FormulaError, parse_formula
from report_builder.plotting.canvas import Drawing

# The measure of the narrower paper, less room for an equation number, in points.
DISPLAY_WIDTH = 378.0


def drawing_of(formula: Formula, memo: Memo) -> Drawing:
    return memo(("formula", formula.tex, formula.display), Drawing, lambda: _drawn(formula.tex, formula.display))


@lru_cache(maxsize=512)
def _drawn(tex: str, display: bool) -> Drawing:
    from report_builder.writers.pdf.typeset import typeset

    try:
        return typeset(parse_formula(tex, display), display, DISPLAY_WIDTH)
    except (AssertionError, AttributeError, LookupError, ValueError, TypeError) as error:
        raise FormulaError(f"The formula '{tex[:60]}' cannot be typeset.", "Write it with simpler commands.") from error
