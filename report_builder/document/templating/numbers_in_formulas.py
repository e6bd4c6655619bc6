"""A number that is printed into a formula keeps its value, whatever its sign or size: (-2)^2, and never 1.5e-9."""

import re

from report_builder.core import numbers
from report_builder.document.armour import armour
from report_builder.document.templating.revision import Edit, Revision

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


def with_numbers_as_mathematics(text: str) -> Revision:
    revision = Revision(text)
    for start, end in revision.values:
        number = _NUMBER.fullmatch(text, start, end)
        if number and any(number.group("minus", "groups", "power")) and revision.is_in_formula(start):
            revision.edits.append(Edit(*number.span(), _as_mathematics(number)))
    return revision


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
