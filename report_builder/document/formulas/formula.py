"""A formula in each of its forms: MathML for the screen, text or a drawing for print, plain LaTeX, and words."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import Element, tostring

from report_builder.document.formulas.displays import without_marks
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.inline_text import as_text
from report_builder.document.formulas.mathml import FormulaError, Parsed, parse
from report_builder.document.formulas.speech import spoken

# An inline formula of up to so many characters is never broken across lines.
_LONGEST_UNBROKEN = 20


@dataclass(frozen=True)
class Formula:
    """`text` is HTML, for a formula that is simple enough to be set as styled text.

    `tex` needs only amsmath, amssymb, mathtools, bm, cancel and xcolor, and holds no label or tag.
    """

    tex: str
    display: bool
    mathml: str
    text: str | None
    speech: str
    tree: Element = field(compare=False, repr=False)
    warnings: tuple[FormulaError, ...] = field(default=(), compare=False, repr=False)

    @property
    def is_number(self) -> bool:
        return bool(re.fullmatch(r"−?[\d.]+", self.characters)) and "<sub>" not in (self.text or "")

    @property
    def characters(self) -> str:
        """A simple formula without its styling; empty for any other."""
        return unescape(re.sub("<[^>]*>", "", (self.text or "").replace("<sup>", "^")))


@lru_cache(maxsize=4096)
def formula(tex: str, display: bool, continues: bool = False) -> Formula:
    """One that `continues` another, as the right side of an aligned row does, is spaced as in mid-line."""
    return formula_from(parse(tex, display, continues=continues), display)


@lru_cache(maxsize=256)
def parsed_display(tex: str) -> Parsed:
    """For one that neither uses nor defines a macro."""
    return parse(tex, True)


def may_break_in_line(tree: Element, display: bool) -> bool:
    """Whether a line of text may break inside it."""
    return len(characters(tree)) > _LONGEST_UNBROKEN and not display


def as_mathml(pieces: list[Element], display: bool) -> str:
    """A browser never breaks a line inside <math>, so a long formula is made of several."""
    style = ' displaystyle="true"' if display else ""
    markup = (tostring(piece, encoding="unicode", short_empty_elements=False) for piece in pieces)
    return "<wbr>".join(f"<math{style}>{piece}</math>" for piece in markup)


@lru_cache(maxsize=256)
def formula_from(parsed: Parsed, display: bool) -> Formula:
    tree = parsed.tree
    mathml = as_mathml([tree], display)
    text = None if display else as_text(tree)
    return Formula(without_marks(parsed.tex), display, mathml, text, spoken(tree), tree, tuple(parsed.warnings))
