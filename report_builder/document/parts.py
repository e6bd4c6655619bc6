"""The parts of a question: how they are marked, and what they are worth."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from string import ascii_lowercase

from report_builder.document.markdown import lines
from report_builder.document.nodes import Emphasis, Item, List, Node, Paragraph, Question, Strong, Text
from report_builder.document.notices import Notices

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
ROMAN_NUMERALS = [tens + units for tens in ("", "x", "xx", "xxx") for units in _UNITS][1:]
AMOUNT = r"(?:(?:\d{1,4} )?\d{1,2}/[1-9]\d?|(?:\d{1,4} ?)?[½¼¾⅓⅔]|\d{1,4}(?:\.\d+)?|\.\d+)"
POINTS = rf"[(\[] *(?P<points>{AMOUNT})\s*(?i:points?|pts?|marks?)\.? *[)\]]"
_OPENING_POINTS = re.compile(rf"^{POINTS}[.:]?")
_CLOSING_POINTS = re.compile(rf"{POINTS}(?P<stop>\.?)$")
# Generated rubrics print their shares to six decimals.
_POINTS_ROUNDING = 1e-4


def numeral_of(marker: str) -> str:
    """The a of (a)."""
    return marker.strip("().")


def item_mark(marker: str, number: int) -> str:
    """The mark of an item in a list whose first is marked `marker`. Past the last letter it is a number."""
    first = numeral_of(marker)
    numerals = {"a": list(ascii_lowercase), "i": ROMAN_NUMERALS}.get(first.lower(), [])
    numeral = numerals[number - 1] if 0 < number <= len(numerals) else str(number)
    return marker.replace(first, numeral.upper() if first.isupper() else numeral)


def amount_of(typed: str) -> float:
    """The value of an `AMOUNT`, such as 2.5, 1 1/2 or 1½."""
    if typed[-1].isdecimal():
        return float(sum(map(Fraction, typed.split())))
    return float(typed[:-1] or 0) + unicodedata.numeric(typed[-1])


def are_equal(points: float, others: float) -> bool:
    return math.isclose(points, others, abs_tol=_POINTS_ROUNDING)


def total_points(question: Question, notices: Notices) -> float | None:
    """What the question is worth: its own points, or else those of its parts, which are read from their text."""
    return _total(question, f"Question {question.label}", notices)


def _total(whole: Question | Item, name: str, notices: Notices) -> float | None:
    parts = list(_parts(whole.children))
    for part in parts:
        if part.points is None:
            part.points = _take_points(part)
    worth = [_total(part, "This part", notices) for part in parts]
    known = [points for points in worth if points is not None]
    if not known:
        return whole.points
    is_complete = len(known) == len(parts)
    if whole.points is None:
        if is_complete:
            return sum(known)
        cause = "This part has no points, though others have, so there is no total."
        notices.warn(parts[worth.index(None)].place, cause, "Give it points, or give the question its own.")
    elif not are_equal(sum(known), whole.points) and (is_complete or sum(known) > whole.points):
        cause = f"{name} is worth {whole.points:g}, but its parts add up to {sum(known):g}."
        notices.warn(whole.place, cause, "Make them equal.")
    return whole.points


def _parts(blocks: Iterable[Node]) -> Iterator[Item]:
    for block in blocks:
        if isinstance(block, List):
            items = (item for item in block.children if isinstance(item, Item))
            # A bare bullet is no part.
            yield from (item for item in items if block.start is not None or item.label)


def _take_points(item: Item) -> float | None:
    """Removes the points that open or close the item's text."""
    paragraphs = [block for block in item.children if isinstance(block, Paragraph) and block.children]
    if not paragraphs:
        return None
    ends = [(paragraphs[0], 0, _OPENING_POINTS), *((paragraph, -1, _CLOSING_POINTS) for paragraph in paragraphs)]
    for paragraph, end, pattern in ends:
        text = _unstyled(paragraph.children[end])
        if text and (match := pattern.search(text.text)):
            rest = text.text[: match.start()].rstrip() + match.groupdict().get("stop", "") + text.text[match.end() :]
            if rest and text is not paragraph.children[end]:
                text.text = rest.lstrip()
            else:
                paragraph.children[end] = replace(text, text=rest)
            paragraph.children = lines.trimmed(paragraph.children)
            return amount_of(match["points"])
    return None


def _unstyled(node: Node) -> Text | None:
    if isinstance(node, Strong | Emphasis) and len(node.children) == 1:
        return _unstyled(node.children[0])
    return node if isinstance(node, Text) else None
