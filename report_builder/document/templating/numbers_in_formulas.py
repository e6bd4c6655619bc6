"""A number that is printed into a formula keeps its value, whatever its sign or size: (-2)^2, and never 1.5e-9."""

import re
from dataclasses import replace
from typing import NamedTuple

from report_builder.core import numbers
from report_builder.core.errors import Place
from report_builder.document.armour import armour
from report_builder.document.markdown.delimiters import formulas_opening
from report_builder.document.sourced import SourcedText
from report_builder.document.templating.arguments import PrintedPlace

_NUMBER = re.compile(
    rf"(?P<minus>[-−])?[{armour('$')}€£¥]?\d+(?P<groups>(?:,\d{{3}})+)?(?:\.\d+)?"
    r"(?P<power>e[-+]?\d+|(?: ?\\times ?10)?\^\{-?\d+\})?"
)
_FUNCTION = r"(?:arc)?(?:sin|cos|tan|sec|csc|cot)h?|ln|log|exp"
_AFTER_OPERATOR = re.compile(rf"(?:[-+*/]|\\(?:cdot|times|div|pm|mp|{_FUNCTION}))(?:\s|\\[,;: ])*$")
# Under the power even so, as in {-3}^2, and in a macro that raises its argument.
_AFTER_OWN_BRACE = re.compile(r"(?:^|[\s$=+(-])\{\s*$")
_BEFORE_BRACE_AND_POWER = re.compile(r"\s*\}\s*\^")
_RAISING_MACRO = re.compile(r"\\(?:(?:re)?newcommand\{?|def)(\\[A-Za-z]+)[^\n]*#1\}?\^")
_AFTER_DIVISION = re.compile(r"(?:/|\\div)\s*$")
# There the number may be an argument, and a power that follows is not its own.
_AFTER_ARGUMENT_TAKER = re.compile(r"(?:[\^_]\s*|\}|\\[A-Za-z]+)$")
_BEFORE_POWER = re.compile(r"\s*\^")
# Enough of what comes before a number to hold any of the above.
_LOOK_BACK = 24


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def with_numbers_as_mathematics(text: str) -> str:
    if not isinstance(text, SourcedText):
        return text
    printed = {(start, start + place.length) for start, place in text.origins if isinstance(place, PrintedPlace)}
    found = (_NUMBER.fullmatch(text, start, end) for start, end in sorted(printed))
    awkward = [number for number in found if number and any(number.group("minus", "groups", "power"))]
    if not awkward:
        return text
    formulas = formulas_opening(text, 0, len(text), len(text))
    extents = [range(formula.tex_start, formula.tex_start + len(formula.tex)) for formula in formulas]
    in_formulas = [number for number in awkward if any(number.start() in extent for extent in extents)]
    return _edited(text, [_Edit(*number.span(), _as_mathematics(number)) for number in in_formulas])


def _as_mathematics(number: re.Match[str]) -> str:
    is_programmers = (number["power"] or "").startswith("e")
    tex = numbers.to_tex(number[0]) if is_programmers else number[0]
    # A bare comma is punctuation, and has a space after it.
    tex = tex.replace(",", "{,}")
    return f"({tex})" if _needs_brackets(number) else tex


def _needs_brackets(number: re.Match[str]) -> bool:
    if not (number["minus"] or number["power"]):
        return False
    before = number.string[max(number.start() - _LOOK_BACK, 0) : number.start()]
    if (_AFTER_OPERATOR if number["minus"] else _AFTER_DIVISION).search(before):
        return True
    if _AFTER_OWN_BRACE.search(before) and _BEFORE_BRACE_AND_POWER.match(number.string, number.end()):
        return True
    if before.rstrip("{ ").endswith(tuple(_RAISING_MACRO.findall(number.string))):
        return True
    is_raised = _BEFORE_POWER.match(number.string, number.end())
    return bool(is_raised) and not _AFTER_ARGUMENT_TAKER.search(before)


def _edited(text: SourcedText, edits: list[_Edit]) -> SourcedText:
    def moved(offset: int) -> int:
        return offset + sum(len(edit.text) - (edit.end - edit.start) for edit in edits if edit.end <= offset)

    def resized(offset: int, place: Place) -> Place:
        if not isinstance(place, PrintedPlace):
            return place
        return replace(place, length=moved(offset + place.length) - moved(offset))

    result = str.__str__(text)
    for edit in reversed(edits):
        result = result[: edit.start] + edit.text + result[edit.end :]
    return SourcedText(result, [(moved(offset), resized(offset, place)) for offset, place in text.origins])
