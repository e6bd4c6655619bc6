"""The LaTeX macros that are defined outside all blocks, which the formulas of a handout need too."""

import re
from collections.abc import Sequence

from report_builder.document.markdown.delimiters import definition_at

_COMMAND = re.compile(r"(?<!`)\\[A-Za-z]+")
# A template's tag could ask for results, of which the handout has none.
_TAG = re.compile(r"\{\{ |\{% ")


def macro_lines(lines: Sequence[str], blocks: Sequence[int | None]) -> dict[int, str]:
    """By index, the lines that hold definitions, with nothing else left on them."""
    text = "\n".join(line if block is None else "" for line, block in zip(lines, blocks, strict=True))
    kept = []
    position = 0
    for command in _COMMAND.finditer(text):
        found = definition_at(text, command.start(), len(text)) if command.start() >= position else None
        if found and not _TAG.search(found.tex):
            kept += ["\n" * text.count("\n", position, found.start), found.tex]
            position = found.end
    return {index: line for index, line in enumerate("".join(kept).split("\n")) if line}
