"""Warnings about the characters that the PDF shows a stand-in for."""

from collections import defaultdict
from collections.abc import Iterable

from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.formulas.elements import characters
from report_builder.writers.fonts import STAND_IN

_MOST_LISTED = 5


def _text_of(node: nodes.Node) -> str:
    if isinstance(node, nodes.Math):
        return characters(node.formula.tree)
    return node.text if isinstance(node, nodes.Text | nodes.Code | nodes.Listing) else ""


def missing_warnings(missing: Iterable[str], content: list[nodes.Node], title: Place) -> list[str]:
    """Each at the line where it first stands. What is not in the `content` is in the title block."""
    by_place: dict[str, list[str]] = defaultdict(list)
    unplaced = set(missing)
    for node in nodes.find_all(content, nodes.Node) if unplaced else ():
        if found := unplaced.intersection(_text_of(node)):
            by_place[str(node.place)] += sorted(found)
            unplaced -= found
    if unplaced:
        by_place[str(title)] += sorted(unplaced)
    return [_warning(place, lacking) for place, lacking in by_place.items()]


def _warning(place: str, lacking: list[str]) -> str:
    listed = ", ".join(f"{character} (U+{ord(character):04X})" for character in lacking[:_MOST_LISTED])
    others = " and others" if len(lacking) > _MOST_LISTED else ""
    return (
        f"{place}: No font on this machine has {listed}{others}, so the PDF shows {STAND_IN} instead. "
        "Install a font that has it, such as one of the Noto family, or use another character."
    )
