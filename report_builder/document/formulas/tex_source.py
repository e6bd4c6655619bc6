"""What can be told of a formula from its LaTeX alone: its groups, and the faults that stop it being read."""

import re

from latex2mathml import commands

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.document.armour import unarmour

# Commands that load, link, style or define things: a formula is only mathematics.
_REFUSED = re.compile(
    r"\\(href|url|style|class|cssId|def|(?:re)?newcommand|newenvironment|DeclareMathOperator"
    r"|let|unicode|verb|rule|includegraphics|input)(?![A-Za-z])"
)
_COMMENT_OR_NUMBERING = re.compile(r"(?<!\\)%.*|\\(?:nonumber|notag)\b")
# Escaped characters are matched too, so that \{ is not taken for a brace.
_GROUPING = r"\\(?:begin|end|left|right)(?![A-Za-z])|\\.|[{}]"
_OPENERS = ("{", r"\begin", r"\left")
_CLOSERS = ("}", r"\end", r"\right")
# latex2mathml keeps its symbols apart from its commands, so these are added to the suggestions.
_COMMON_SYMBOLS = r"\cdot \times \approx \infty \alpha \beta \gamma \delta \lambda \kappa \sigma \theta \omega \partial"
# The characters of a formula that an error quotes.
QUOTED_LENGTH = 60


class FormulaError(InputError):
    """`needle` is the text to look for in the sources, to find the line."""

    def __init__(self, cause: str, remedy: str, needle: str = "") -> None:
        super().__init__(cause, remedy)
        self.needle = needle


def screened(tex: str) -> str:
    """`tex` without its comments and numbering commands. Raises if it is too long or holds a refused command."""
    if len(tex) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"The formula has over {limits.FORMULA_CHARACTERS:,} characters.", "Split it.")
    if refused := _REFUSED.search(tex):
        command = refused[0]
        raise FormulaError(f"The LaTeX command {command} is not supported.", "Write the formula without it.", command)
    return _COMMENT_OR_NUMBERING.sub("", tex).strip()


def split_outside_groups(tex: str, separator: str) -> list[str]:
    """Split where `separator`, a pattern, occurs outside braces, environments and \\left ... \\right."""
    parts = []
    depth = 0
    start = 0
    for match in re.finditer(f"(?P<cut>{separator})|{_GROUPING}", tex, re.DOTALL):
        if match["cut"] and depth == 0:
            parts.append(tex[start : match.start()])
            start = match.end()
        if match[0] in _OPENERS:
            depth += 1
        elif match[0] in _CLOSERS:
            depth -= 1
        if not 0 <= depth <= limits.FORMULA_DEPTH:
            break
    if depth:
        raise _unbalanced(tex)
    return [*parts, tex[start:]]


def _unbalanced(tex: str) -> FormulaError:
    quoted = unarmour(tex).strip()[:QUOTED_LENGTH]
    remedy = rf"Pair every {{ with }}, \left with \right and \begin with \end, at most {limits.FORMULA_DEPTH} deep."
    return FormulaError(f"The formula '{quoted}' is not balanced.", remedy)


def unknown_command(text: str) -> FormulaError:
    """The error for the first command in `text`, which latex2mathml passed through unread."""
    command = re.search(r"\\([A-Za-z]+|.?)", text)
    typed = command[0] if command else text
    hint = suggest(typed, _known_commands())
    remedy = hint if hint.startswith("Did") else "Check its spelling."
    return FormulaError(f"Unknown LaTeX command {typed}.", remedy, typed)


def _known_commands() -> list[str]:
    known = set(_COMMON_SYMBOLS.split())
    for value in vars(commands).values():
        if isinstance(value, str) and re.fullmatch(r"\\[a-z]+", value):
            known.add(value)
    return sorted(known)
