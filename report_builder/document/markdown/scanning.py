"""Finding structure in a text without being misled by its formulas, its code or its escapes."""

import re
from collections.abc import Iterator
from functools import lru_cache

from report_builder.document.markdown.delimiters import formulas_opening
from report_builder.document.sourced import SourcedText

Span = tuple[int, int]
_FENCED = re.compile(r"^[ >]*(?P<fence>`{3,}+(?=[^`\n]*$)|~{3,}+)(?s:.*?)(?:\n[ >]*(?P=fence)|\Z)", re.MULTILINE)
# Two apostrophes mean that the backticks are LaTeX's quotation marks.
_CODE = re.compile(r"(?<!`)(`++)(?:(?!'')[^`\n])++\1|\\verb([^\w\s]).*?\2")
_BRACKET = re.compile(r"\\.|[{}\[\]]", re.DOTALL)
_OPENING_OF = {"}": "{", "]": "["}
_SPACES = re.compile(r"[ \t]*")


def _blotted(found: re.Match[str]) -> str:
    return "x" * len(found[0])


@lru_cache(maxsize=8)
def without_code(text: str) -> str:
    """`text` with a letter for each character of its code."""
    return _CODE.sub(_blotted, _FENCED.sub(_blotted, text))


@lru_cache(maxsize=8)
def masked(text: str) -> str:
    """`text` with a letter for each character of its code and formulas, their line ends included."""
    text = without_code(text)
    characters = list(text)
    for found in formulas_opening(text, 0, len(text), len(text)):
        characters[found.start : found.end] = "x" * (found.end - found.start)
    return "".join(characters)


@lru_cache(maxsize=8)
def closings(text: str) -> dict[int, int]:
    """Where each brace or square bracket closes, by where it opens."""
    found: dict[int, int] = {}
    waiting: dict[str, list[int]] = {"{": [], "[": []}
    for sign in _BRACKET.finditer(masked(text)):
        if sign[0] in waiting:
            waiting[sign[0]].append(sign.start())
        elif sign[0] in _OPENING_OF and (openings := waiting[_OPENING_OF[sign[0]]]):
            found[openings.pop()] = sign.start()
    return found


def group_at(text: str, position: int, opening: str) -> Span | None:
    """The inside of the group that opens at `position`, or after spaces there."""
    spaces = _SPACES.match(text, position)
    start = spaces.end() if spaces else position
    if text.startswith(opening, start) and start in closings(text):
        return start + 1, closings(text)[start]
    return None


def arguments_at(text: str, position: int, signature: str) -> tuple[list[Span], int] | None:
    """The arguments of a command and where they end. `signature` has [ for an optional one and { for any other."""
    spans = []
    for opening in signature:
        span = group_at(text, position, opening)
        if span is None and opening == "{":
            return None
        spans.append(span or (position, position))
        position = span[1] + 1 if span else position
    return spans, position


def separators(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """The matches of `pattern` that are in no group and no environment."""
    depth = 0
    signs = rf"(?P<separator>{pattern})|(?P<opens>\\begin\b|\{{)|(?P<closes>\\end\b|\}})|\\."
    for sign in re.finditer(signs, masked(text)):
        if sign["separator"] and depth == 0:
            yield sign
        depth = max(depth + bool(sign["opens"]) - bool(sign["closes"]), 0)


def split(text: SourcedText, pattern: str) -> list[SourcedText]:
    cuts = list(separators(text, pattern))
    starts = [0, *(cut.end() for cut in cuts)]
    ends = [*(cut.start() for cut in cuts), len(text)]
    return [text.part(start, end) for start, end in zip(starts, ends, strict=True)]
