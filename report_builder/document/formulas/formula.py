"""A formula in each of its forms: MathML for the screen, text or a drawing for print, and words."""

import re
from dataclasses import dataclass
from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import tostring

from report_builder.document.formulas.inline_text import as_text
from report_builder.document.formulas.mathml import parse_formula, split_outside_groups
from report_builder.document.formulas.spacing import breakable_pieces
from report_builder.document.formulas.speech import spoken

# An inline formula of up to so many characters is never broken across lines.
_LONGEST_UNBROKEN = 20


@dataclass(frozen=True)
class Formula:
    """`text` is HTML, for a formula that is simple enough to be set as styled text."""

    tex: str
    display: bool
    mathml: str
    text: str | None
    speech: str

    @property
    def is_number(self) -> bool:
        return bool(self.text and re.fullmatch(r"−?[\d.]+", self.text))

    @property
    def characters(self) -> str:
        """A simple formula without its styling; empty for any other."""
        return unescape(re.sub("<[^>]*>", "", (self.text or "").replace("<sup>", "^")))


@lru_cache(maxsize=4096)
def formula(tex: str, display: bool) -> Formula:
    tree = parse_formula(tex, display)
    style = ' displaystyle="true"' if display else ""
    # A browser never breaks a line inside <math>, so a long inline formula is made of several.
    is_long = len("".join(tree.itertext())) > _LONGEST_UNBROKEN
    pieces = breakable_pieces(tree) if is_long and not display else [tree]
    markup = (tostring(piece, encoding="unicode", short_empty_elements=False) for piece in pieces)
    mathml = "<wbr>".join(f"<math{style}>{piece}</math>" for piece in markup)
    return Formula(tex, display, mathml, None if display else as_text(tree), spoken(tree))


def display_pieces(tex: str) -> list[Formula]:
    """A display cut at its \\qquad gaps, so that the pieces can wrap on a narrow page."""
    has_rows = len(split_outside_groups(tex, r"\\\\|&")) > 1
    pieces = [tex] if has_rows else split_outside_groups(tex, r"\\qquad(?![A-Za-z])")
    return [formula(piece.strip(), True) for piece in pieces if piece.strip()]
