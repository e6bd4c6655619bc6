"""The places in a row where its line may break, and how deep in brackets each of them lies."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import SCRIPTS, characters
from report_builder.document.formulas.spacing import between_bars

_OPENING = frozenset("([{⟨⌊⌈")
_CLOSING = frozenset(")]}⟩⌋⌉")
# Brackets around up to so many characters, as in u(t − 20), count as deeper than any others.
SHORT_BRACKET = 12
LAST_RESORT = 1000


def is_break(element: Element) -> bool:
    """The space before a relation or a binary operator."""
    return element.tag == "mspace" and "class" in element.attrib


def depths(row: Sequence[Element]) -> dict[int, int]:
    """The number of brackets around each space of the row, by its index. Those in an absolute value are left out."""
    found = {}
    opened: list[int] = []
    enclosed = between_bars(row)
    for index, child in enumerate(row):
        if child.tag == "mspace" and child not in enclosed:
            found[index] = len(opened)
        elif _sign(child) in _OPENING:
            opened.append(index)
        elif _sign(child) in _CLOSING and opened:
            start = opened.pop()
            if sum(len(characters(inner)) for inner in row[start + 1 : index]) <= SHORT_BRACKET:
                found |= {inner: LAST_RESORT for inner in range(start, index) if inner in found}
    return found


def _sign(element: Element) -> str:
    base = element[0] if element.tag in SCRIPTS else element
    # A bracket of a chosen size has a row to itself.
    if base.tag == "mrow" and len(base) == 2 and "minsize" in base[0].attrib:
        base = base[0]
    return (base.text or "") if base.tag == "mo" else ""


def cut(span: slice, ranks: dict[int, int], needs_cut: Callable[[slice, int], bool]) -> list[slice]:
    """`span` cut before the indices of the lowest rank, and each part in turn, for as long as it needs a cut."""
    inside = {index: rank for index, rank in ranks.items() if span.start < index < span.stop}
    lowest = min(inside.values(), default=None)
    if lowest is None or not needs_cut(span, lowest):
        return [span]
    edges = [span.start, *(index for index in sorted(inside) if inside[index] == lowest), span.stop]
    return [part for start, stop in pairwise(edges) for part in cut(slice(start, stop), inside, needs_cut)]
