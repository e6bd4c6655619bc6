"""The source of a display, laid out so that its rows can be seen."""

import re

from report_builder.writers.latex.source import INDENT, LINE_LENGTH, wrapped

_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*\})*\}"
# An environment's opening with its arguments, its closing, a row's end, or any other escaped character.
_STRUCTURE = re.compile(
    rf"(\\begin\{{(?:array|subarray|alignedat)\}}(?: ?\[\w\])? ?{_ARGUMENT}|\\begin\{{[\w*]+\}}(?: ?\[\w\])?"
    r"|\\end\{[\w*]+\}|\\\\\*?(?:\[[^\]]*\])?|\\[^A-Za-z])"
)
_LINES_OF_EQUATIONS = re.compile(r"\\begin\{(?:aligned|gathered|multlined|[dr]*cases)")


def laid_out(tex: str, has_rows: bool = False) -> str:
    """A line for each row, indented by its depth. A short matrix is clearer on one line."""
    if len(tex) < LINE_LENGTH and not (has_rows or _LINES_OF_EQUATIONS.search(tex)):
        return wrapped(tex, INDENT)
    rows = [(1, "")]
    for part in _STRUCTURE.split(tex):
        depth, row = rows[-1]
        if part.startswith("\\end{"):
            rows.append((depth - 1, part))
            continue
        rows[-1] = (depth, row + part)
        if part.startswith("\\begin{"):
            rows.append((depth + 1, ""))
        elif part.startswith("\\\\"):
            rows.append((depth, ""))
    return "\n".join(wrapped(row, INDENT * depth, INDENT) for depth, row in rows if row.strip())
