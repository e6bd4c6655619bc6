"""Where a formula begins and ends. Prices, escaped dollars and code are not formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from report_builder.core import limits

_ENVIRONMENT = r"(?:equation|displaymath|align|alignat|flalign|aligned|gather|multline|eqnarray)\*?"
_BLANK_LINE = r"\n[ \t]*\n"
_MARKER_LINE = r"\n[ ]*:::"
_LABEL = r"(?:[ \t]*\{\#(?P<label>[\w:-]+)\})?"
_WORDS_WITH_FORMULAS = r"\\(?:text[a-z]{0,6}|[mhf]box)\s*\{[^{}$\n]*+(?:(?<!\\)\$[^$\n]++\$[^{}$\n]*+)++\}"
_INLINE_CHARACTER = rf"(?>{_WORDS_WITH_FORMULAS}|\\.|(?!{_BLANK_LINE}|{_MARKER_LINE})[^$\\])"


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
_PARENTHESES = re.compile(rf"\\\((?P<tex>{_IN_PARENTHESES})\\\)", re.DOTALL)
# A closing dollar precedes no digit, which is how "$5 or $6" stays text.
_DOLLARS = re.compile(rf"\$(?P<tex>{_INLINE_CHARACTER}++)\$(?!\d)", re.DOTALL)
_DISPLAY_OPENING = re.compile(rf"\$\$|\\begin\{{{_ENVIRONMENT}\}}")
_SUBEQUATIONS = re.compile(r"\\begin\{subequations\}(?:\s*\\label\{(?P<label>[^{}]*)\})?|\\end\{subequations\}")
_DOLLARS_IN_VERBATIM = re.compile(r"\\verb([^\w\s])(?:(?!\1).)*\$\$")
_CODE_ESCAPE_OR_OPENING = re.compile(r"(?<!`)(`++)[^`\n]++\1|\\verb([^\w\s]).*?\2|\\[$\\]|(?P<opening>[$\\])")

_NAME = r"\s*(?:\{\s*\\[A-Za-z]+\s*\}|\\[A-Za-z]+)"
# Up to the text of the definition, which is in one pair of braces or in two.
_DEFINITION = re.compile(
    rf"""\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\*?{_NAME}(?:\s*\[[^\]\n]*\]){{0,2}}
    | \\g?def\s*\\[A-Za-z]+(?:\s*\#\d)*
    | (?P<pair>\\DeclarePairedDelimiter){_NAME}""",
    re.VERBOSE,
)
_ALIAS = re.compile(r"\\let\s*\\[A-Za-z]+[ =]*\\[A-Za-z]+")
_GROUP_OR_COMMAND = re.compile(r"\s*(?:\{|\\[A-Za-z]+)")
_BRACE = re.compile(rf"\\.|[{{}}]|{_MARKER_LINE}")

# "$750,000 at the rate$": a price, then words, with no operator to make it a formula.
_PRICE = re.compile(r"\d[\d,.]*[kM]?[\s,;)/-]+(?:[A-Za-z]{2,}[\s,;.(]+)+[^=\\^_]*")
_SIGN_OF_MATHEMATICS = re.compile(r"[\\^_=<>]")
_COMMAND_OR_GROUP = re.compile(r"\\[A-Za-z]+|\{[^{}]*\}")
_TWO_WORDS = re.compile(r"[A-Za-z]{2,}[,.;]?\s+[A-Za-z]{2,}")
# One that stands between spaces, unlike those of "dy/dx" and "sin(x)". Products such as "xy" have no such vowel.
_WORD = re.compile(r"(?<!\S)(?=[A-Za-z]*[aeiouAEIOU])(?:[A-Za-z]{3,}|a[nst]|i[fnst]|o[fnr]|[dst]o|[bhw]e)[,.;:]?(?!\S)")
_UNFINISHED = re.compile(r"[-+*/,;:(–—]$")
# Released prose may hold these as text: dollars that are spaced unevenly or before a digit, and the rarer displays.
_ONCE_TEXT = re.compile(r"\$(?!\$|\S(?:.*\S)?\$\Z| [^\s\d].* \$\Z)|\\begin\{(?:displaymath|alignat|flalign)", re.DOTALL)


@dataclass(frozen=True)
class Delimited:
    """A formula as it was typed. The offsets are those of its delimiters, and of its text."""

    style: Literal["inline", "display", "unclosed", "definition", "subequations"]
    start: int
    end: int
    tex: str = ""
    tex_start: int = 0
    label: str = ""
    environment: str = ""


def formula_at(text: str, start: int, limit: int) -> Delimited | None:
    """The formula or definition that opens at `start` and closes before `limit`."""
    for pattern in _DISPLAYS:
        if (match := pattern.match(text, start, limit)) and not _is_left_over(match):
            environment = match.groupdict().get("name", "")
            return Delimited(
                "display", start, match.end(), match["tex"], match.start("tex"), match["label"] or "", environment
            )
    if opening := _DISPLAY_OPENING.match(text, start, limit):
        return Delimited("unclosed", start, opening.end())
    if match := _SUBEQUATIONS.match(text, start, limit):
        return Delimited("subequations", start, match.end(), match[0], start, match["label"] or "")
    match = _PARENTHESES.match(text, start, limit) or _DOLLARS.match(text, start, limit)
    if match and (match.re is _PARENTHESES or not _is_money(match)):
        return Delimited("inline", start, match.end(), match["tex"], match.start("tex"))
    return definition_at(text, start, limit)


def may_be_text(typed: str, before: str) -> bool:
    """Whether a formula that cannot be read, given with its delimiters, is printed instead of stopping the build."""
    # In released prose, those of a \verb may have been its partner.
    if typed == "$$" and _DOLLARS_IN_VERBATIM.search(before):
        return True
    return _ONCE_TEXT.match(typed) is not None


def _is_left_over(display: re.Match[str]) -> bool:
    """Whether its opening dollars rather answer those of a \\verb on their line, and none in their paragraph."""
    if not display[0].startswith("$$") or not re.search(_BLANK_LINE, display["tex"]):
        return False
    text, start = display.string, display.start()
    return _DOLLARS_IN_VERBATIM.search(text, text.rfind("\n", 0, start) + 1, start) is not None


def _is_money(dollars: re.Match[str]) -> bool:
    """Whether what stands between two dollars is rather the words between two amounts."""
    tex = dollars["tex"]
    content = tex.strip()
    if _ends_at_a_display(dollars):
        return True
    if content == tex:
        return _PRICE.fullmatch(tex) is not None
    before = dollars.string[max(dollars.start() - 2, 0) : dollars.start()]
    after = dollars.string[dollars.end() : dollars.end() + 2]
    has_words = _WORD.search(_COMMAND_OR_GROUP.sub("#", content)) is not None
    is_amount = content[:1].isdigit()
    opens_another = tex[-1].isspace() and re.match(r"[\w\\]", after) is not None
    if _SIGN_OF_MATHEMATICS.search(content):
        reads_as_prose = has_words and (is_amount or _TWO_WORDS.search(_COMMAND_OR_GROUP.sub("#", content)))
        return opens_another and bool(reads_as_prose or (is_amount and content[-1] in "=<>"))
    if not content or _UNFINISHED.search(content) or (has_words and " " in content):
        return True
    follows_amount = before.strip()[-1:].isdigit() and re.search(r"\d$", content) is not None
    return follows_amount or (is_amount and (opens_another or after.strip().isdigit()))


def _ends_at_a_display(dollars: re.Match[str]) -> bool:
    """Whether the closing dollar is rather the first of a display's two, which follows a price or begins a line."""
    tex = dollars["tex"]
    if not dollars.string.startswith("$", dollars.end()):
        return False
    follows_price = tex[0].isdigit() and (tex[-1].isspace() or tex[-1] in ":,.")
    return follows_price or tex.rstrip(" \t>").endswith("\n")


def definition_at(text: str, start: int, limit: int) -> Delimited | None:
    """A \\newcommand or the like that stands in the prose."""
    match = _ALIAS.match(text, start, limit) or _DEFINITION.match(text, start, limit)
    if not match:
        return None
    end: int | None = match.end()
    if match.re is _DEFINITION:
        for _ in range(2 if match["pair"] else 1):
            end = end and _end_of_argument(text, end, min(limit, start + limits.FORMULA_CHARACTERS))
    return Delimited("definition", start, end, text[start:end], start) if end else None


def _end_of_argument(text: str, start: int, limit: int) -> int | None:
    opening = _GROUP_OR_COMMAND.match(text, start, limit)
    if not opening or not opening[0].endswith("{"):
        return opening.end() if opening else None
    depth = 1
    for brace in _BRACE.finditer(text, opening.end(), limit):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if depth == 0 or brace[0].endswith(":::"):
            return None if depth else brace.end()
    return None


def formulas_opening(text: str, start: int, stop: int, limit: int) -> Iterator[Delimited]:
    """The formulas that open between `start` and `stop`. The last may close later, but before `limit`."""
    while sign := _CODE_ESCAPE_OR_OPENING.search(text, start, stop):
        found = formula_at(text, sign.start(), limit) if sign["opening"] else None
        if found:
            yield found
        start = found.end if found else sign.end()
