"""A display's plain LaTeX, cut into the rows that may be numbered and the pieces that may wrap."""

import re
from dataclasses import dataclass

from report_builder.document.formulas.marks import PLACEHOLDER, Mark
from report_builder.document.formulas.mathml import Parsed, trimmed
from report_builder.document.formulas.tex_source import split_outside_groups

_LINES = re.compile(
    rf"(?P<before>[{PLACEHOLDER} ]*)\\begin\{{(?P<name>aligned|alignedat|gathered)\}}(?: ?\[[tbc]\])?"
    rf"(?:(?<=at\}})\{{\d+\}})?(?P<body>.*)\\end\{{(?P=name)\}}(?P<after>[{PLACEHOLDER} ]*)"
)
_LINE_BREAK = r"\\\\\*?(?:\[[^\]]*\])?"
_GAP = r"\\qquad(?![A-Za-z])"
_SMALL_GAP = r"\\quad(?![A-Za-z])"
# These reach to the end of the formula, so it cannot be cut after one.
_SWITCH = r"\\(?:color|rm|bf|it|sf|tt|cal|textstyle|scriptstyle)(?![A-Za-z])"


@dataclass(frozen=True)
class Row:
    cells: list[str]
    marks: list[Mark]


@dataclass(frozen=True)
class Lines:
    """`columns` has a letter for each column, and repeats."""

    rows: list[Row]
    columns: str


def without_marks(tex: str) -> str:
    return trimmed(re.sub(f" *(?:{PLACEHOLDER} *)+", " ", tex))


def pieces(tex: str) -> list[str]:
    """Cut at its \\qquad gaps, so that the pieces can wrap on a narrow page."""
    parts = [tex] if len(split_outside_groups(tex, _SWITCH)) > 1 else split_outside_groups(tex, _GAP)
    return [trimmed(part) for part in parts if part.strip()]


def items(tex: str) -> list[str]:
    """What stands between its \\quad gaps, if it is one line that can be cut there."""
    if len(split_outside_groups(tex, rf"{_SWITCH}|{_LINE_BREAK}|&")) != 1:
        return [tex]
    return split_outside_groups(tex, _SMALL_GAP)


def lines(display: Parsed) -> Lines | None:
    """The rows of a display that is nothing but aligned or gathered lines."""
    match = _LINES.fullmatch(display.tex)
    texts = split_outside_groups(match["before"] + match["body"] + match["after"], _LINE_BREAK) if match else []
    if not match or not texts:
        return None
    marks = iter(display.marks)
    rows = [
        Row(
            [without_marks(cell) for cell in split_outside_groups(text, "&")],
            [next(marks) for _ in range(text.count(PLACEHOLDER))],
        )
        for text in texts
    ]
    return Lines(rows, "c" if match["name"] == "gathered" else "rl")
