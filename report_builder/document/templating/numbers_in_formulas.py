"""A number that is printed into a formula keeps its value, whatever its sign or size: (-2)^2, and never 1.5e-9."""

import re

from report_builder.core import numbers
from report_builder.document.armour import armour
from report_builder.document.templating.handed_values import landings
from report_builder.document.templating.revision import Edit, Revision
from report_builder.document.templating.surroundings import Before, Surroundings

_NUMBER = re.compile(
    rf"(?P<minus>[-−])?[{armour('$')}€£¥]?\d+(?P<groups>(?:,\d{{3}})+)?(?:\.\d+)?"
    r"(?P<power>e[-+]?\d+|(?: ?\\times ?10)?\^\{-?\d+\})?"
)
# In a subscript, digits side by side are a row and a column.
_IN_SUBSCRIPT = re.compile(r"_\{[^{}]*\Z")
_DIGIT_BEFORE = re.compile(r"\d[ \t]*\Z")
_DIGIT_AFTER = re.compile(r"[ \t]*(?=\d)")
# After a digit it reads as part of a mixed number.
FRACTION_OF_NUMBERS = re.compile(r"[ \t]*\\[dt]?frac(?:\d\d|\{\d+\}\{\d+\})")
_LOOK_BACK = 12


def is_number(tex: str) -> bool:
    return _NUMBER.fullmatch(tex) is not None


def set_numbers_as_mathematics(revision: Revision) -> None:
    for start, end in revision.values:
        number = _NUMBER.fullmatch(revision.text, start, end)
        if not number:
            continue
        if _runs_into_digits(number, revision):
            cause = "A value stands beside another number here, so the two read as one."
            revision.warn(
                start, cause, r"Put \cdot between them for a product, or print the whole number as one value."
            )
        if any(number.group("minus", "groups", "power")) and revision.is_in_formula(start):
            revision.edits += _edits(number, revision)


def _runs_into_digits(number: re.Match[str], revision: Revision) -> bool:
    text, (start, end) = revision.text, number.span()
    reach = max(start - _LOOK_BACK, 0)
    before = None if number["minus"] else _DIGIT_BEFORE.search(text, reach, start)
    follows_digit = before and before.start() + 1 not in revision.constructs
    fraction = FRACTION_OF_NUMBERS.match(text, end)
    is_mixed = fraction and not revision.is_in_value(fraction.end() - 1)
    if not (follows_digit or is_mixed or _DIGIT_AFTER.match(text, end)) or start in revision.arguments:
        return False
    is_mathematics = revision.is_in_formula(start) and not revision.is_in_words(start)
    return is_mathematics and not _IN_SUBSCRIPT.search(text, reach, start)


def _edits(number: re.Match[str], revision: Revision) -> list[Edit]:
    start, end = number.span()
    is_programmers = (number["power"] or "").startswith("e")
    tex = numbers.to_tex(number[0]) if is_programmers else number[0]
    if revision.is_in_words(start):
        return [Edit(start, end, rf"\ensuremath{{{tex}}}" if number["power"] else tex.replace("-", "−"))]
    # A bare comma is punctuation, and has a space after it.
    tex = tex.replace(",", "{,}")
    if not (number["minus"] or number["power"]):
        return [Edit(start, end, tex)]
    places = landings(revision, start, end)
    if start not in revision.handed:
        (around,) = places
        if around.before is Before.FUNCTION and not around.is_raised and (number["minus"] or r"\times" in tex):
            closing = around.end_of_argument()
            return [Edit(start, start, "("), Edit(start, end, tex), Edit(closing, closing, ")")]
    needs_brackets = any(_needs_brackets(number, around) for around in places)
    return [Edit(start, end, f"({tex})" if needs_brackets else tex)]


def _needs_brackets(number: re.Match[str], around: Surroundings) -> bool:
    if around.is_raised or around.before is Before.DIVISION:
        return True
    return bool(number["minus"]) and around.encloses_a_minus()
