"""One formula as source, and whether it fits its line."""

import math
import re
from typing import NamedTuple

from report_builder.core.errors import InputError
from report_builder.document.formulas.formula import Formula, formula
from report_builder.writers.latex.characters import definition
from report_builder.writers.latex.source import MAY_END_SHORT, command, printable
from report_builder.writers.latex.symbols import SYMBOLS
from report_builder.writers.latex.widths import SURELY_FITS, formula_width

_TOKEN = re.compile(r"\\(?:text[a-z]*|mbox|hbox|fbox|emph) *\{|\\.|.")
_COMMENT = re.compile(r"(\\.)|%.*")
_SPACE = re.compile(r"(\\[ \t\n])|(\\.)|[ \t\n]+")
# These reach to the end of the formula, and would end at a break.
_SWITCH = re.compile(r"\\(?:color|rm|bf|it|sf|tt|cal|over|atop|choose|(?:text|script)style)(?![A-Za-z])")
# In a line of text, growing brackets around more than this share of the line are parted.
_INLINE_TERM_SHARE = 0.5


class Part(NamedTuple):
    tex: str
    width: float


def tex_of(typed: Formula) -> str:
    """On one line, with commands for the characters that LaTeX accepts only in text."""
    uncommented = _COMMENT.sub(lambda match: match[1] or "", printable(typed.tex))
    tex = _SPACE.sub(lambda match: "\\ " if match[1] else match[2] or " ", uncommented + " ")
    tex = tex.lstrip() if tex.endswith("\\ ") and not tex.endswith("\\\\ ") else tex.strip()
    return tex if tex.isascii() else _with_commands(tex)


def _with_commands(tex: str) -> str:
    written = []
    # For each open group, whether it holds text.
    in_text = [False]
    for match in _TOKEN.finditer(tex):
        token = match[0]
        if token == "{":
            in_text.append(in_text[-1])
        elif token.endswith("{") and token != "\\{":
            in_text.append(not token.startswith(r"\textstyle"))
        elif token == "}" and len(in_text) > 1:
            in_text.pop()
        elif token == "$":
            in_text[-1] = not in_text[-1]
        elif not token.isascii() and not in_text[-1]:
            is_script = tex[: match.start()].rstrip().endswith(("_", "^"))
            token = f"{{{_as_mathematics(token).strip()}}}" if is_script else _as_mathematics(token)
        written.append(token)
    return re.sub(" +", " ", "".join(written))


def _as_mathematics(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character] + " "
    return "" if definition(character) == "" else command("text", character)


def terms_of(whole: Part, widest: float = math.inf, display: bool = True) -> list[Part]:
    """The parts between which a line may break. Brackets are entered in a part that is wider than `widest`."""
    # Loads the font, which short formulas never need.
    from report_builder.writers.latex.breaking import terms

    if _SWITCH.search(whole.tex):
        return [whole]
    try:
        cut = terms(whole.tex, display, widest)
        return [Part(term, formula_width(formula(term, True, index > 0))) for index, term in enumerate(cut)]
    except InputError:
        # A cut fell inside a construction.
        return [whole]


def narrowed(whole: Part, room: float, display: bool = True) -> Part:
    """With its long rows, roots and fractions folded. In a line of text, a long fraction takes a slash instead."""
    from report_builder.writers.latex.folding import folded

    if _SWITCH.search(whole.tex):
        return whole
    try:
        tex = folded(whole.tex, room, folds_fractions=display)
        return Part(tex, formula_width(formula(tex, display)))
    except InputError:
        # A cut fell inside a construction.
        return whole


def inline_formula(inline: Formula, room: float) -> str:
    whole = Part(tex_of(inline), formula_width(inline))
    if not whole.tex:
        return ""
    if whole.width <= room:
        return f"${whole.tex}$"
    terms = terms_of(narrowed(whole, room, display=False), _INLINE_TERM_SHARE * room, display=False)
    if any(term.width > room for term in terms):
        return " ".join(_term_alone(term, index > 0, room) for index, term in enumerate(terms))
    return "$" + " ".join(term.tex for term in terms) + "$"


def _term_alone(term: Part, continues: bool, room: float) -> str:
    """Only the term that cannot break is shrunk."""
    source = f"${{}}{term.tex}$" if continues else f"${term.tex}$"
    return MAY_END_SHORT + (source if term.width <= room else command("fit", source))


def fitted(tex: str, width: float, room: float) -> str:
    """A display that LaTeX shrinks if it turns out too wide."""
    return tex if width <= SURELY_FITS * room else command("fit", f"$\\displaystyle {tex}$")
