"""Numbers for headings, equations, tables, figures and footnotes, and the targets of the references to them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from string import ascii_lowercase, ascii_uppercase

from report_builder.core.errors import InputError, suggest
from report_builder.document.nodes import (
    Equation,
    Figure,
    Footnote,
    Heading,
    Node,
    Numbered,
    Reference,
    Table,
    Text,
    find_all,
    walk,
)

# Deeper headings have no number.
DEEPEST_NUMBERED = 2
# Generated text refers by labels that its author never typed.
_SHOWN_PART = re.compile(r"show\.(?!solution)(?P<part>\w+)\( *(?P<task>[^,()]+)")
_SHOWN_NOUNS = {"tab": "a table", "fig": "a figure"}


def number(nodes: Sequence[Node]) -> dict[str, list[Numbered]]:
    """Number all that takes a number, in reading order, and point each reference at its target.

    Returns the equations, the tables and the figures that were counted.
    """
    counters = _Counters()
    targets: dict[str, Numbered] = {}
    for node in find_all(nodes, Numbered):
        counters.assign(node)
        for label in node.labels:
            if label in targets:
                raise InputError(f"The label '{label}' is used twice.", "Rename one, or show it only once.", node.place)
            targets[label] = node
    for reference in find_all(nodes, Reference):
        if reference.label not in targets:
            raise _without_target(reference, targets)
        reference.target = targets[reference.label]
    _drop_doubled_nouns(nodes)
    return {series: counters.counted[series] for series in ("equation", "table", "figure")}


def _drop_doubled_nouns(nodes: Sequence[Node]) -> None:
    """After the author's own "Table" or "Fig.", a reference gives the number alone."""
    for parent in walk(nodes):
        for before, node in pairwise(parent.contents()):
            if isinstance(node, Reference) and isinstance(before, Text) and node.target and node.target.noun:
                noun = node.target.noun.lower()
                if re.search(rf"\b(?:{re.escape(noun)}|{re.escape(noun[:3])}\.)\s+\Z", before.text.lower()):
                    node.bare = True


def _without_target(reference: Reference, targets: dict[str, Numbered]) -> InputError:
    label, typed = reference.label, reference.place.source
    noun = _SHOWN_NOUNS.get(label.partition(":")[0])
    call = _SHOWN_PART.search(typed)
    if noun and call and label not in typed and not re.search(r"\.(?:table|figure)\(", typed):
        cause = f"The text of show.{call['part']} refers to {noun} of the task's solution, which this edition lacks."
        remedy = f"Add {{{{ show.solution({call['task']}) }}}} in a solution block."
        return InputError(cause, remedy, reference.place)
    remedy = suggest(label, targets, "labels in this edition")
    return InputError(f"Nothing in this edition has the label '{label}'.", remedy, reference.place)


class _Counters:
    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self.counted: defaultdict[str, list[Numbered]] = defaultdict(list)
        self._groups: dict[int, list[Equation]] = {}
        self._section = 0
        self._subsection = 0
        self._in_appendix = False

    def assign(self, node: Numbered) -> None:
        match node:
            case Heading():
                self._count(node, "part")
                node.number = self._heading_number(node)
                node.noun = "Appendix" if self._in_appendix else "Section"
            case Equation() if node.tag:
                # A series of their own, so that tags use up no equation's number.
                self._count(node, "tag")
                node.number = f"({node.tag})"
            case Equation(is_numbered=True) if node.group:
                self._letter(node)
            case Equation(is_numbered=True):
                node.number = f"({self._count(node, 'equation')})"
            case Table() if node.caption is not None:
                node.number = str(self._count(node, "table"))
                node.noun = "Table"
            case Figure():
                node.number = str(self._count(node, "figure"))
                node.noun = "Figure"
            case Footnote():
                node.number = str(self._count(node, "footnote"))
                node.noun = "Footnote"

    def _letter(self, equation: Equation) -> None:
        """The writers take its number for a tag, since no counter of theirs gives it."""
        earlier = self._groups.setdefault(equation.group, [])
        if not earlier:
            self._counts["equation"] += 1
        rounds, letter = divmod(len(earlier), len(ascii_lowercase))
        earlier.append(equation)
        self.counted["equation"].append(equation)
        self._count(equation, "tag")
        equation.tag = f"{self._counts['equation']}{ascii_lowercase[letter] * (rounds + 1)}"
        equation.number = f"({equation.tag})"

    def _count(self, node: Numbered, series: str) -> int:
        """The next number of `series`. The node gets its anchor from its label, or else from that number."""
        self._counts[series] += 1
        self.counted[series].append(node)
        node.anchor = re.sub(r"[^\w-]", "-", node.labels[0]) if node.labels else f"{series}-{self._counts[series]}"
        return self._counts[series]

    def _heading_number(self, heading: Heading) -> str:
        if heading.level == 1 and heading.starts_appendix and not self._in_appendix:
            self._section = self._subsection = 0
            self._in_appendix = True
        if heading.level > DEEPEST_NUMBERED or heading.role != "section":
            return ""
        if heading.level == 1:
            self._section += 1
            self._subsection = 0
            return self._section_number()
        self._subsection += 1
        return f"{self._section_number()}.{self._subsection}" if self._section else ""

    def _section_number(self) -> str:
        if self._in_appendix:
            return ascii_uppercase[(self._section - 1) % len(ascii_uppercase)]
        return str(self._section)
