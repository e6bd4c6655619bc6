"""Which of the marks (a), b), C. and (iv) open an item. An initial, or a line that happens to start so, does not."""

import re
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_lowercase

from report_builder.document.markdown.scanning import masked
from report_builder.document.parts import POINTS, ROMAN_NUMERALS

_NUMERAL = r"(?:[ivx]{2,6}|[IVX]{2,6}|[A-Za-z])"
_MARK = re.compile(rf"(?P<bold>\*\*|)(?P<mark>\((?:{_NUMERAL}|\d\d?)\)|{_NUMERAL}[.)])(?P=bold)(?:[ \t]+|$)")
_BEFORE_MARKS = re.compile(r"[ \t>]*+(?:\d{1,9}[.)][ \t]++)?")
_NEW_SCOPE = re.compile(r" *(?:#+ |::: *(?:question|answer|solution|rubric|notes)\b)")
_ENDS_A_SENTENCE = re.compile(r"[.:?!][*_)\]]*\s*$")
_POINTS = re.compile(rf"[*_]*{POINTS}")


@dataclass(frozen=True)
class PartMark:
    """`marker` is how the first item of its list is marked, and `end` is where the item's text starts."""

    marker: str
    number: int
    end: int


@dataclass(frozen=True)
class _Candidate:
    start: int
    # Two for a mark such as (i), which is a numeral and a letter.
    readings: list[PartMark]
    # Whether it opens an item even with no other item beside it.
    stands_alone: bool


@lru_cache(maxsize=4)
def part_marks(text: str) -> dict[int, PartMark]:
    """The marks that open items, by their offsets."""
    found: dict[int, PartMark] = {}
    for scope in _scopes(text):
        latest: dict[str, int] = {}
        for index, candidate in enumerate(scope):
            if mark := _chosen(candidate, latest, scope[index + 1 : index + 1 + len(ROMAN_NUMERALS)]):
                found[candidate.start] = mark
                latest[mark.marker] = mark.number
                if mark.marker.strip("().") == "a":
                    # Each lettered part numbers its own parts afresh.
                    latest = {marker: number for marker, number in latest.items() if "i" not in marker}
    return found


def _chosen(candidate: _Candidate, latest: dict[str, int], later: list[_Candidate]) -> PartMark | None:
    followed = [mark for mark in candidate.readings if _is_followed(mark, later)]
    following = [mark for mark in candidate.readings if latest.get(mark.marker) == mark.number - 1]
    opening = [mark for mark in followed if mark.number == 1]
    alone = sorted(candidate.readings, key=lambda mark: mark.number) if candidate.stands_alone else []
    return next(iter(opening + following + followed + alone), None)


def _is_followed(mark: PartMark, later: list[_Candidate]) -> bool:
    for candidate in later:
        for other in candidate.readings:
            if other.marker != mark.marker:
                continue
            if other.number == mark.number + 1:
                return True
            if len(candidate.readings) == 1 or other.number == 1:
                return False
    return False


def _scopes(text: str) -> list[list[_Candidate]]:
    """The candidates under each heading, and in each block."""
    scopes: list[list[_Candidate]] = [[]]
    offset = 0
    previous = ""
    for line in masked(text).split("\n"):
        if _NEW_SCOPE.match(line):
            scopes.append([])
        scopes[-1] += _candidates(line, offset, previous)
        offset += len(line) + 1
        previous = line
    return scopes


def _candidates(line: str, offset: int, previous: str) -> list[_Candidate]:
    before = _BEFORE_MARKS.match(line)
    position = before.end() if before else 0
    opens_paragraph = not previous.strip(" \t>") or previous.lstrip().startswith((":::", "#"))
    found: list[_Candidate] = []
    while match := _MARK.match(line, position):
        readings = _readings(match["mark"], offset + match.end())
        is_first = any(mark.number == 1 for mark in readings)
        is_apart = opens_paragraph or (is_first and bool(_ENDS_A_SENTENCE.search(previous)))
        is_plainly_a_mark = match["mark"].endswith(")") and match["mark"].islower()
        # As in "(a) stable, (b) unstable", which is one sentence.
        runs_on = re.search(r"\s\(?[a-z]\)\s", line[match.end() :]) and is_first
        has_points = _POINTS.match(line, match.end())
        stands_alone = has_points or (is_plainly_a_mark and is_apart and not runs_on and not found)
        found.append(_Candidate(offset + position, readings, bool(stands_alone)))
        position = match.end()
    return found


def _readings(mark: str, end: int) -> list[PartMark]:
    numeral = mark.strip("().")
    if numeral.isdigit():
        return [PartMark("(1)", int(numeral), end)]
    readings = []
    for numerals in (ROMAN_NUMERALS, list(ascii_lowercase)):
        if numeral.lower() in numerals:
            first = numerals[0].upper() if numeral.isupper() else numerals[0]
            readings.append(PartMark(mark.replace(numeral, first), numerals.index(numeral.lower()) + 1, end))
    return readings
