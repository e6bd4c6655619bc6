"""References to labels that were typed, but stand in something that is not set, such as a comment."""

import re
from collections.abc import Sequence

from report_builder.document.latex_solutions import solutions_in
from report_builder.document.nodes import Block, Footnote, Node, Numbered, Reference, Text, find_all
from report_builder.document.notices import Notices
from report_builder.document.pending import rewrite

_DECLARATION = re.compile(r"\{[#.]([\w:-]+)|\\label\{([^{}]*)\}")
# As LaTeX prints it.
_UNKNOWN = "??"


def _declared(text: str) -> set[str]:
    return {word for found in _DECLARATION.findall(text) for word in "".join(found).split()}


def settle_withheld_labels(blocks: list[Block], written: str, typed: str, notices: Notices) -> None:
    """`written` is the text of this edition, and `typed` that of all. Any other lack of a label is an error later."""
    labels = {label for node in find_all(blocks, Numbered) for label in node.labels}
    dangling = [reference for reference in find_all(blocks, Reference) if reference.label not in labels]
    if not dangling:
        return
    withheld = _declared(written).union(*(_declared(typed[span.start : span.end]) for span in solutions_in(typed)))
    # A footnote comes into the handout from outside its blocks, and leaves behind what it refers to.
    in_notes = find_all(find_all(blocks, Footnote), Reference)
    anywhere = _declared(typed)
    excused = {found for found in dangling if found.label in (anywhere if found in in_notes else withheld)}

    def settled(node: Node) -> Sequence[Node]:
        if not (isinstance(node, Reference) and node in excused):
            return [node]
        cause = f"Nothing that this edition sets has the label '{node.label}', so the reference prints as {_UNKNOWN}."
        notices.warn(node.place, cause, "Move what it labels into the text, or remove the reference.")
        return [Text(node.place, _UNKNOWN)]

    for block in blocks:
        rewrite(block.children, settled)
