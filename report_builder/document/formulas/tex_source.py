"""Cutting plain LaTeX without cutting its groups."""

import re

# Escaped characters are matched too, so that \{ is not taken for a brace.
_GROUPING = r"\\(?:begin|end|left|right)(?![A-Za-z])|\\.|[{}]"
_OPENERS = ("{", r"\begin", r"\left")
_CLOSERS = ("}", r"\end", r"\right")


def split_outside_groups(tex: str, separator: str) -> list[str]:
    """Split where `separator` occurs outside every group. Empty if a group closes that did not open in `tex`."""
    parts = []
    depth = start = 0
    for match in re.finditer(f"(?P<cut>{separator})|{_GROUPING}", tex):
        if match["cut"] and depth == 0:
            parts.append(tex[start : match.start()])
            start = match.end()
        depth += (match[0] in _OPENERS) - (match[0] in _CLOSERS)
        if depth < 0:
            return []
    return [*parts, tex[start:]]
