"""A computed expression stays one whole in the formula that it is printed into: -(a - b), and never -a - b."""

import re

from report_builder.document.templating.handed_values import landings
from report_builder.document.templating.numbers_in_formulas import is_number
from report_builder.document.templating.revision import Edit, Revision
from report_builder.document.templating.surroundings import LETTER, Before, Surroundings
from report_builder.model.expressions.latex import fenced

_PIECE = re.compile(
    r"(?P<opens>\\left(?![A-Za-z])\\?.|\\begin\{\w+\}|[({\[])"
    r"|(?P<closes>\\right(?![A-Za-z])\\?.|\\end\{\w+\}|[)}\]])|\\[A-Za-z]+|\\.|."
)
_GROUP = "□"
# These read an outline, in which each group is one sign.
_EQUATION_OR_LIST = re.compile(r"[=<>,;&]|\\(?:\\|(?:approx|[lgn]eq?|q?quad)\b)")
_SUM = re.compile(r"[^\s^_]\s*(?:[-+]|\\(?:pm|mp)\b)")
_ONE_SYMBOL = re.compile(rf"[\d.]+|{_GROUP}|(?:{LETTER}|\\(?:math[a-z]+|sqrt){_GROUP})(?:_.|')*{_GROUP}?")
# After a digit it would read as part of a mixed number.
_FRACTION_OF_NUMBERS = re.compile(r"\\[dt]?frac\{\d+\}\{\d+\}")
_TAKES_ONE_TERM = set(Before) - {Before.NOTHING, Before.PLUS}


def bracket_expressions(revision: Revision) -> None:
    for start, end in revision.expressions:
        tex = revision.text[start:end]
        if not tex or is_number(tex) or not revision.is_in_formula(start) or revision.is_in_words(start):
            continue
        places = [around for around in landings(revision, start, end) if _needs_brackets(tex, around)]
        if places:
            revision.edits += _brackets(revision, start, end, places[0])


def _brackets(revision: Revision, start: int, end: int, around: Surroundings) -> list[Edit]:
    tex = revision.text[start:end]
    opening, closing = (r"\left(", r"\right)") if fenced(tex).startswith("\\") else ("(", ")")
    if start in revision.handed:
        # As a replacement, so that they stand inside the argument's braces.
        return [Edit(start, end, opening + tex + closing)]
    opens_argument = around.before is Before.FUNCTION and not (around.is_raised or _SUM.search(_outline(tex)))
    last = around.end_of_argument() if opens_argument else end
    return [Edit(start, start, opening), Edit(last, last, closing)]


def _outline(tex: str) -> str:
    pieces, depth = [], 0
    for piece in _PIECE.finditer(tex):
        if depth == 0:
            pieces.append(_GROUP if piece["opens"] else piece[0])
        depth += bool(piece["opens"]) - bool(piece["closes"])
    return "".join(pieces)


def _needs_brackets(tex: str, around: Surroundings) -> bool:
    outline = _outline(tex)
    if _EQUATION_OR_LIST.search(outline):
        return False
    if around.before is Before.COEFFICIENT and outline[0].isdigit():
        return True
    if around.follows_digit and _FRACTION_OF_NUMBERS.match(tex):
        return True
    if _ONE_SYMBOL.fullmatch(outline):
        return False
    if around.is_raised or around.before is Before.DIVISION:
        return True
    is_negative = outline.startswith("-")
    if is_negative and around.before in (Before.COEFFICIENT, Before.FACTOR):
        return around.encloses_a_minus()
    if _SUM.search(outline):
        return around.before in _TAKES_ONE_TERM or around.has_factor_after
    return is_negative and around.before is not Before.PLUS and around.encloses_a_minus()
