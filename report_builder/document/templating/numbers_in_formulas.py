"""A number that is printed into a formula keeps its value, whatever its sign or size: (-2)^2, and never 1.5e-9."""

import re

from report_builder.core import numbers
from report_builder.document.armour import armour
from report_builder.document.markdown.scanning import masked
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
# Whether its parts are in braces, or are values that have yet to get theirs.
_MIXED_NUMBER = re.compile(r"\d[ \t]*(?P<fraction>\\[dt]?frac(?:[ \t]*(?:\{\s*\d+\s*\}|\d+)){1,2})(?![\w.{])")
_SIGN_BEFORE = re.compile(r"(?P<number>\d ?)?(?P<dashes>--|[-−])\Z")
# Not a footnote, which ^[ opens.
_POWER_IN_TEXT = re.compile(r"\^(?!\[)|[⁰¹²³⁴-⁹⁻ⁿ]|<sup>")
_LOOK_BACK = 12


def is_number(tex: str) -> bool:
    return _NUMBER.fullmatch(tex) is not None


def set_numbers_as_mathematics(revision: Revision) -> None:
    _warn_of_mixed_numbers(revision)
    for start, end in revision.values:
        number = _NUMBER.fullmatch(revision.text, start, end)
        if not number:
            continue
        if _runs_into_digits(number, revision):
            _warn_that_two_read_as_one(start, revision)
        if not revision.is_in_formula(start):
            revision.edits += _edits_in_text(number, revision)
        elif any(number.group("minus", "groups", "power")):
            revision.edits += _edits(number, revision)


def _warn_that_two_read_as_one(start: int, revision: Revision) -> None:
    cause = "A value stands beside another number here, so the two read as one."
    revision.warn(start, cause, r"Put \cdot between them for a product, or print the whole number as one value.")


def _warn_of_mixed_numbers(revision: Revision) -> None:
    for mixed in _MIXED_NUMBER.finditer(revision.text):
        # A digit may end an exponent, and a computed fraction gets brackets.
        if mixed.start() + 1 in revision.constructs or revision.is_in_value(mixed.start("fraction")):
            continue
        if starts := [start for start, end in revision.values if start < mixed.end() and end > mixed.start()]:
            _warn_that_two_read_as_one(starts[0], revision)


def _edits_in_text(number: re.Match[str], revision: Revision) -> list[Edit]:
    """A typed hyphen would merge with the value's own into one dash, and a power would leave its minus out."""
    if not number["minus"]:
        return []
    start, end = number.span()
    sign = _SIGN_BEFORE.search(revision.text, max(start - _LOOK_BACK, 0), start)
    is_raised = _POWER_IN_TEXT.match(revision.text, end)
    if not (sign or is_raised) or masked(revision.text)[start] != number["minus"]:
        return []
    if not sign:
        return [Edit(start, end, f"({number[0]})")]
    negative = "−" + number[0][1:]
    if sign["dashes"] == "--":
        return [Edit(start, end, negative)]
    if sign["number"]:
        cause = "A hyphen stands between a number and a negative value, and may be a minus or mark a range."
        revision.warn(start, cause, 'Put a difference between dollars, and write "to" for a range.')
        return [Edit(start, end, f"({negative})")]
    return [Edit(start - 1, start, "−"), Edit(start, end, f"({negative})")]


def _runs_into_digits(number: re.Match[str], revision: Revision) -> bool:
    text, (start, end) = revision.text, number.span()
    reach = max(start - _LOOK_BACK, 0)
    before = None if number["minus"] else _DIGIT_BEFORE.search(text, reach, start)
    follows_digit = before and before.start() + 1 not in revision.constructs
    if not (follows_digit or _DIGIT_AFTER.match(text, end)) or start in revision.arguments:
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
