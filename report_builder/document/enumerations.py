"""LaTeX's lists that go on from an earlier one, or that put words around their numbers."""

from collections.abc import Iterable

from report_builder.document.editions import shows
from report_builder.document.nodes import Block, List, Node, Text
from report_builder.document.parts import item_mark, numeral_of
from report_builder.document.pending import Enumerate, Solution

# The last number so far, by the depth of its list and by whether only the handout's lists are counted.
_Ends = dict[tuple[int, bool], int]


def settle_enumerations(blocks: Iterable[Block]) -> None:
    ends: _Ends = {}
    for block in blocks:
        _settle(block.children, ends, 0, shows("handout", block.name))


def _settle(content: Iterable[Node], ends: _Ends, depth: int, is_in_handout: bool) -> None:
    """A list of the handout's resumes only another such, so that it has the same numbers in the key."""
    for node in content:
        is_numbered = isinstance(node, List) and node.start is not None
        if isinstance(node, Enumerate):
            if node.resumes:
                node.start = ends.get((depth, is_in_handout), 0) + 1
            _put_into_words(node)
        if isinstance(node, List) and is_numbered:
            counted = [number for number, item in node.numbered() if item.number is not None or not item.label]
            for last in counted[-1:]:
                ends[depth, False] = ends[depth, is_in_handout] = last
        _settle(node.contents(), ends, depth + is_numbered, is_in_handout and not isinstance(node, Solution))


def _put_into_words(node: Enumerate) -> None:
    if node.wording is None:
        return
    before, after = node.wording
    for number, item in list(node.numbered()):
        if not item.label:
            item.number = number
            item.label = [Text(item.place, before + item_mark(numeral_of(node.marker), number) + after)]
