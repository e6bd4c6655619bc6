"""Labels, and LaTeX's counters followed in step, so that its numbers are those of the other formats."""

import re
import unicodedata
from collections import Counter

from report_builder.document import nodes
from report_builder.document.key_numbers import split_number
from report_builder.writers.latex.source import command, lines


class Labels:
    """The author's labels, in characters that LaTeX accepts, and still distinct."""

    def __init__(self, content: list[nodes.Node]) -> None:
        self._names: dict[nodes.Node, str] = {}
        self._taken: set[str] = set()
        self.by_anchor: dict[str, nodes.Node] = {}
        linked = {link.address.removeprefix("#") for link in nodes.find_all(content, nodes.Link)}
        cited = {reference.target for reference in nodes.find_all(content, nodes.Reference)}
        for node in nodes.walk(content):
            if not isinstance(node, nodes.Question | nodes.Numbered):
                continue
            labels = node.labels if isinstance(node, nodes.Numbered) else [node.anchor]
            if isinstance(node, nodes.Footnote) and node not in cited:
                continue
            if labels or (node.anchor and node.anchor in linked):
                self._add(node, labels[0] if labels else node.anchor)
                self.by_anchor[node.anchor] = node

    def _add(self, node: nodes.Node, label: str) -> None:
        unaccented = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
        stem = name = re.sub(r"[^\w:.-]", "-", unaccented) or "label"
        copies = 1
        while name in self._taken:
            copies += 1
            name = f"{stem}-{copies}"
        self._taken.add(name)
        self._names[node] = name

    def name(self, node: nodes.Node) -> str:
        """Empty for a node that has none."""
        return self._names.get(node, "")


class Counters:
    """Numbers follow the order of the prose, which is not the page's where the summary was written last."""

    def __init__(self) -> None:
        self._values: Counter[str] = Counter()
        self._unknown: set[str] = set()
        # Of each counter that has had one, its present prefix.
        self._prefixes: dict[str, str | None] = {}

    def step(self, counter: str, number: int) -> str:
        """What must come first, if anything, for the next step of `counter` to give `number`."""
        is_next = counter not in self._unknown and self._values[counter] + 1 == number
        self.assume(counter, number)
        return "" if is_next else command("setcounter", counter, str(number - 1))

    def step_float(self, counter: str, number: str) -> str:
        """As `step`, for a number that may be of a key's own run, such as K2."""
        prefix, count = split_number(number)
        forms = []
        if self._prefixes.get(counter, "") != prefix:
            self._prefixes[counter] = prefix
            # The second form names hyperref's anchors, which must differ between the runs.
            forms = [rf"\gdef\{form}{counter}{{{prefix}\arabic{{{counter}}}}}" for form in ("the", "theH")]
        return lines("".join(forms), self.step(counter, count))

    def assume(self, counter: str, value: int) -> None:
        self._values[counter] = value
        self._unknown.discard(counter)

    def value(self, counter: str) -> int | None:
        return None if counter in self._unknown else self._values[counter]

    def forget(self) -> None:
        """After text that a template may leave out, the counters that it stepped could have either value."""
        self._unknown.update(+self._values)
        self._prefixes = dict.fromkeys(self._prefixes)
