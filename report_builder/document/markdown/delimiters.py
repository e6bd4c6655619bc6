"""Where a formula begins and ends. Prices, escaped dollars and code are not formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

_ENVIRONMENT = r"(?:equation|align|aligned|gather|multline|eqnarray)\*?"
_BLANK_LINE = r"\n[ \t]*\n"
_MARKER_LINE = r"\n[ ]*:::"
_LABEL = r"(?:[ \t]*\{\#(?P<label>[\w:-]+)\})?"
_INLINE_CHARACTER = rf"(?:\\.|(?!{_BLANK_LINE}|{_MARKER_LINE})[^$\\])"


def _until(*stops: str) -> str:
    """A formula's text, which may not run over a stop. Each stops at its own opening, so reading stays linear."""
    return rf"(?:(?!{'|'.join((_MARKER_LINE, *stops))}).)+?"


_IN_BRACKETS = _until(_BLANK_LINE, r"(?<!\\)\\\[")
_IN_PARENTHESES = _until(_BLANK_LINE, r"(?<!\\)\\\(")
_IN_ENVIRONMENT = _until(r"\\begin\{(?P=name)\}")
_DISPLAYS = [
    re.compile(pattern + _LABEL, re.DOTALL)
    for pattern in (
        rf"\$\$(?P<tex>{_until()})\$\$",
        rf"\\\[(?P<tex>{_IN_BRACKETS})\\\]",
        rf"(?P<tex>\\begin\{{(?P<name>{_ENVIRONMENT})\}}(?:{_IN_ENVIRONMENT})??\\end\{{(?P=name)\}})",
    )
]
_INLINES = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rf"\\\((?P<tex>{_IN_PARENTHESES})\\\)",
        # A closing dollar follows no space and precedes no digit, which is how "$5 or $6" stays text.
        rf"\$(?P<tex>(?!\s){_INLINE_CHARACTER}+?(?<!\s))\$(?!\d)",
        rf"\$(?P<tex>[ ](?![\s\d]){_INLINE_CHARACTER}+?[ ])\$(?!\d)",
    )
]
_DISPLAY_OPENING = re.compile(rf"\$\$|\\begin\{{{_ENVIRONMENT}\}}")
# "$750,000 at the rate$": a price, then words, with no operator to make it a formula.
_PRICE = re.compile(r"\$\d[\d,.]*[kM]?[\s,;)/-]+(?:[A-Za-z]{2,}[\s,;.(]+)+[^=\\^_]*\$")
_CODE_ESCAPE_OR_OPENING = re.compile(r"(?<!`)(`++)[^`\n]++\1|\\[$\\]|(?P<opening>[$\\])")


@dataclass(frozen=True)
class Delimited:
    """A formula as it was typed. The offsets are those of its delimiters, and of its text."""

    style: Literal["inline", "display", "unclosed"]
    start: int
    end: int
    tex: str = ""
    tex_start: int = 0
    label: str = ""
    environment: str = ""


def formula_at(text: str, start: int, limit: int) -> Delimited | None:
    """The formula that opens at `start` and closes before `limit`."""
    for pattern in _DISPLAYS:
        if match := pattern.match(text, start, limit):
            environment = match.groupdict().get("name", "")
            return Delimited(
                "display", start, match.end(), match["tex"], match.start("tex"), match["label"] or "", environment
            )
    if opening := _DISPLAY_OPENING.match(text, start, limit):
        return Delimited("unclosed", start, opening.end())
    for pattern in _INLINES:
        match = pattern.match(text, start, limit)
        if match and not _PRICE.fullmatch(match[0]):
            return Delimited("inline", start, match.end(), match["tex"], match.start("tex"))
    return None


def formulas_opening(text: str, start: int, stop: int, limit: int) -> Iterator[Delimited]:
    """The formulas that open between `start` and `stop`. The last may close later, but before `limit`."""
    while sign := _CODE_ESCAPE_OR_OPENING.search(text, start, stop):
        found = formula_at(text, sign.start(), limit) if sign["opening"] else None
        if found:
            yield found
        start = found.end if found else sign.end()
