"""Bookmarks, and the fields by which Word can renumber figures, tables and equations after an edit."""

from collections.abc import Iterable

from report_builder.document import nodes
from report_builder.document.key_numbers import split_number
from report_builder.document.nodes import Node, walk
from report_builder.document.plain_text import reference_text
from report_builder.writers.word.ooxml import escaped, run, styled_run, tag, w

_END = w("fldChar", fldCharType="end")
FIELD_END = styled_run(_END)
# Word hides a bookmark whose name begins so. The number is of the length of its own.
_NAME = "_Ref{:09d}"


def field_start(instruction: str, style: str = "") -> str:
    parts = (
        w("fldChar", fldCharType="begin"),
        tag("w:instrText", escaped(f" {instruction} "), **{"xml:space": "preserve"}),
        w("fldChar", fldCharType="separate"),
    )
    return "".join(styled_run(part, style) for part in parts)


def field(instruction: str, value: str, style: str = "") -> str:
    """`value` is shown until Word works the field out again."""
    return field_start(instruction, style) + run(value, style) + styled_run(_END, style)


def _bare_number(node: nodes.Numbered) -> str:
    return node.number[1:-1] if isinstance(node, nodes.Equation) else node.number


class Targets:
    """The places of a document that can be linked to."""

    def __init__(self, content: Iterable[Node]) -> None:
        anchors = (node.anchor for node in walk(content) if isinstance(node, nodes.Numbered | nodes.Question))
        self._ids = {anchor: index for index, anchor in enumerate(dict.fromkeys(anchors), 1) if anchor}
        self._last_numbers: dict[str, int] = {}
        self._marked: set[str] = set()

    def name(self, anchor: str) -> str | None:
        return _NAME.format(self._ids[anchor]) if anchor in self._ids else None

    def bookmark(self, anchor: str) -> tuple[str, str]:
        """What goes before and after the text that `anchor` names."""
        if anchor in self._marked or anchor not in self._ids:
            return "", ""
        self._marked.add(anchor)
        return w("bookmarkStart", id=self._ids[anchor], name=self.name(anchor)), w("bookmarkEnd", id=self._ids[anchor])

    def link(self, anchor: str, runs: str) -> str:
        name = self.name(anchor)
        return w("hyperlink", runs, anchor=name) if name else runs

    def number(self, node: nodes.Numbered, series: str, style: str = "") -> str:
        """The number where it is given. Without a `series` it is fixed text."""
        number = _bare_number(node)
        start, end = self.bookmark(node.anchor)
        if not series:
            return start + run(number, style) + end
        prefix, count = split_number(number)
        series += prefix
        follows_on = count == self._last_numbers.get(series, 0) + 1
        self._last_numbers[series] = count
        restart = "" if follows_on else f" \\r {count}"
        counted = field(f"SEQ {series} \\* ARABIC{restart}", str(count), style)
        return start + (run(prefix, style) if prefix else "") + counted + end

    def reference(self, node: nodes.Reference) -> str:
        text = reference_text(node)
        target = node.target
        if target is None or not (name := self.name(target.anchor)):
            return run(text)
        number = _bare_number(target)
        if isinstance(target, nodes.Footnote) and node.bare:
            return field(f"NOTEREF {name} \\f \\h", number, "FootnoteReference")
        # Word would give an appendix's number with the word before it.
        if not number or number not in text or target.noun == "Appendix":
            return self.link(target.anchor, run(text, "Hyperlink"))
        before, _, after = text.rpartition(number)
        kind = "NOTEREF" if isinstance(target, nodes.Footnote) else "REF"
        switch = " \\r" if isinstance(target, nodes.Heading) else ""
        live = field(f"{kind} {name}{switch} \\h \\* MERGEFORMAT", number, "Hyperlink")
        return self.link(target.anchor, run(before, "Hyperlink") + live + run(after, "Hyperlink"))
