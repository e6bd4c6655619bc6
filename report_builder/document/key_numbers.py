"""A key gives what the handout also shows the handout's numbers, since those are the ones that students cite."""

import re
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable

from report_builder.document.editions import shows
from report_builder.document.nodes import Block, Equation, Node, Numbered, find_all, walk
from report_builder.document.pending import Solution

# Before the numbers of what only the key has.
KEY_PREFIX = "K"
_COUNT = re.compile(r"\d+")


def outside_the_handout(key: Iterable[Block]) -> set[Node]:
    blocks = list(key)
    private = [block for block in blocks if not shows("handout", block.name)]
    return set(walk([*private, *find_all(blocks, Solution)]))


def follow_handout(key: list[Numbered], handout: list[Numbered], private: set[Node]) -> None:
    """Both are one series, numbered on its own. The key's is left so unless a number differs."""
    twins = _twins(key, handout, private)
    if all(node.number == twin.number for node, twin in twins.items()):
        return
    own_counts: dict[str, int] = {}
    for node in key:
        if node in twins:
            _renumber(node, twins[node].number)
            continue
        # The rows (3a) and (3b) share their count.
        count = own_counts.setdefault(_COUNT.findall(node.number)[0], len(own_counts) + 1)
        _renumber(node, _COUNT.sub(f"{KEY_PREFIX}{count}", node.number))


def _identity(node: Numbered) -> Hashable:
    return node.labels[0] if node.labels else (node.place.file, node.place.line)


def _twins(key: list[Numbered], handout: list[Numbered], private: set[Node]) -> dict[Numbered, Numbered]:
    waiting: defaultdict[Hashable, deque[Numbered]] = defaultdict(deque)
    for node in handout:
        waiting[_identity(node)].append(node)
    # All that one task generates has the same line, whichever block it is in.
    candidates = (node for node in key if node.labels or node not in private)
    return {node: waiting[_identity(node)].popleft() for node in candidates if waiting[_identity(node)]}


def _renumber(node: Numbered, number: str) -> None:
    node.number = number
    if isinstance(node, Equation):
        # The writers take for a tag whatever their counters cannot give.
        bare = number.strip("()")
        node.tag = "" if bare.isdigit() else bare


def split_number(number: str) -> tuple[str, int]:
    """The prefix, if any, and the count of a table's or a figure's number."""
    count = number.removeprefix(KEY_PREFIX)
    return number.removesuffix(count), int(count)
