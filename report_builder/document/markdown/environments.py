"""Where LaTeX's text environments begin and end."""

import re
from dataclasses import dataclass
from functools import lru_cache

from report_builder.document.divs import STATEMENT_NAMES
from report_builder.document.latex_solutions import LATEX_SOLUTIONS
from report_builder.document.markdown.scanning import masked

# The first mark of each numbered list. LaTeX marks an enumerate by its depth.
NUMBERED_LISTS = {
    "enumerate": "1.",
    "compactenum": "1.",
    "questions": "1.",
    "parts": "(a)",
    "tasks": "a)",
    "subparts": "i.",
    "choices": "A.",
    "oneparchoices": "A.",
}
BULLETED_LISTS = ("itemize", "compactitem", "description", "checkboxes")
LISTINGS = ("verbatim", "lstlisting")
# Those that only arrange their text on the page, and the arguments that say how.
LAYOUTS = {"document": "", "flushleft": "", "flushright": "", "minipage": "[{", "multicols": "{", "samepage": ""}
_OTHERS = ("center", "quote", "quotation", "abstract", "tabular", "table", "figure", "comment", "tikzpicture")
_NAMES = "|".join((*NUMBERED_LISTS, *BULLETED_LISTS, *LISTINGS, *LAYOUTS, *STATEMENT_NAMES, *_OTHERS, LATEX_SOLUTIONS))
_BOUNDARY = re.compile(
    rf"\\\\|\\(?P<side>begin|end) ?\{{(?P<name>{_NAMES})\*?\}}"
    r"|(?P<block>^::: (?:question|answer|solution|rubric|notes))",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Environment:
    """The offsets are those of the whole, and of what is inside."""

    name: str
    start: int
    end: int
    inner_start: int
    inner_end: int


@lru_cache(maxsize=4)
def environments_in(text: str) -> list[Environment]:
    """Those that are closed, and are inside no other that is. None runs on into a question or its answer."""
    if "\\begin" not in text:
        return []
    found: list[Environment] = []
    waiting: list[re.Match[str]] = []
    for boundary in _BOUNDARY.finditer(masked(text)):
        if boundary["block"]:
            waiting.clear()
        elif boundary["side"] == "begin":
            waiting.append(boundary)
        elif waiting and waiting[-1]["name"] == boundary["name"]:
            opening = waiting.pop()
            while found and found[-1].start > opening.start():
                found.pop()
            found.append(Environment(opening["name"], opening.start(), boundary.end(), opening.end(), boundary.start()))
    return found
