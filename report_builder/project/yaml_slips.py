"""What goes wrong when YAML is typed in a word processor or by a newcomer: mended if that is safe, else explained."""

import re

import yaml

from report_builder.core.errors import InputError, Place

_CURLY_VALUE = re.compile(
    r"(?P<before>^[ -]*|[:\[{] *|, +)"
    r"(?:“(?P<double>[^“”\n]*)”|‘(?P<single>[^‘’\n]*)’)"
    r"(?= *(?:$|[,:\]}#]))",
    re.MULTILINE,
)
# PyYAML's words for a bracket, a quote or a key that was opened and never finished.
_LEFT_OPEN = re.compile("flow|quoted|simple key")


def with_straight_quotes(text: str) -> str:
    """A word processor's quotes do not protect the colons and commas between them."""
    return _CURLY_VALUE.sub(_straightened, text)


def _straightened(match: re.Match[str]) -> str:
    value = match["double"] or match["single"] or ""
    escaped = value.replace("'", "''")
    return f"{match['before']}'{escaped}'"


def without_curly_quotes(value: str) -> str:
    """Without the pair of curly quotes around it, if it is one quotation."""
    for opening, closing in ("“”", "‘’"):
        if value.startswith(opening) and value.endswith(closing) and value.count(opening) == 1:
            return value[1:-1]
    return value


def syntax_error(error: yaml.YAMLError, text: str, file: str) -> InputError:
    problem = "unreadable text"
    line = 1
    if isinstance(error, yaml.MarkedYAMLError):
        problem = error.problem or problem
        line = _line_at_fault(error)
    if _indented_with_tab(text, line):
        remedy = "Indent with spaces, not tabs."
    else:
        remedy = "Check the indentation and the brackets, and put quotes around a value that holds ': ' or '#'."
    return InputError(f"This is not valid YAML: {problem}.", remedy, Place.in_text(file, text, line))


def _line_at_fault(error: yaml.MarkedYAMLError) -> int:
    """Something left open is noticed much later, so the line that opened it is the one to show."""
    mark = error.context_mark if _LEFT_OPEN.search(error.context or "") else error.problem_mark
    return mark.line + 1 if mark else 1


def _indented_with_tab(text: str, line: int) -> bool:
    """Whether this line or the next is."""
    nearby = text.split("\n")[line - 1 : line + 1]
    return any(row.lstrip(" ").startswith("\t") for row in nearby)
