"""A value that a template prints stays text, even where it looks like the mark of a list or a heading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from report_builder.core.errors import Place
from report_builder.document.armour import armour
from report_builder.document.markdown.scanning import masked
from report_builder.document.sourced import SourcedText

_WORD = re.compile(r"[^\W\d]{2}")
_NUMERAL = r"(?:\d+|[A-Za-z]|[ivx]+|[IVX]+)"
_MARK = re.compile(
    rf"""[ \t]*+(?P<mark>>
    | (?:\*\*)?\(?{_NUMERAL}[.)](?:\*\*)?(?!\S)  # an item's number
    | (?:[-+*_=]++|\#++)(?!\S))                   # a bullet, a rule, or a heading's mark or underline""",
    re.VERBOSE,
)
_LINE_START = re.compile("^", re.MULTILINE)
_NEGATIVE = re.compile(r"(?<![^\s(|=\[])-(?=\d)")
_PRODUCT_SIGN = re.compile(r"(?<=[\w)])\*\*?(?=[\w(])")


@dataclass(frozen=True)
class ValuePlace(Place):
    """The origin of text that is a value."""


def is_value(text: str) -> bool:
    """A number, a sign or one word. A macro's output, a phrase or a formula is rather Markdown that an author wrote."""
    if isinstance(text, SourcedText) or re.search(r"[\n$|]", text):
        return False
    return " " not in text or not _WORD.search(text)


def with_values_as_text(text: SourcedText) -> SourcedText:
    characters = list(text)
    prose = masked(text)
    for start, end in _syntax(prose):
        # A masked formula looks like a Roman numeral.
        if prose[start:end] != text[start:end]:
            continue
        if any(isinstance(text.place_at(offset), ValuePlace) for offset in range(start, end)):
            # Bold type around a mark is the author's own.
            stars = len("**") if re.fullmatch(r"\*\*[^*]+\*\*", text[start:end]) else 0
            characters[start + stars : end - stars] = armour(text[start + stars : end - stars])
    # A line may break after a hyphen, and the number would then look positive.
    for sign in _NEGATIVE.finditer(prose):
        if isinstance(text.place_at(sign.start()), ValuePlace):
            characters[sign.start()] = "−"
    return SourcedText("".join(characters), text.origins)


def _syntax(text: str) -> Iterator[tuple[int, int]]:
    """The marks that open each line, and the asterisks that may be taken for emphasis."""
    for line in _LINE_START.finditer(text):
        position = line.start()
        while found := _MARK.match(text, position):
            yield found.span("mark")
            position = found.end()
    yield from (sign.span() for sign in _PRODUCT_SIGN.finditer(text))
