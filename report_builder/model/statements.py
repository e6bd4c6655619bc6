"""One text that holds several equations or conditions, to each of them."""

import re

# The = of <= and >= belongs to a comparison.
EQUALS = re.compile(r"(?<![<>])=")
_ENDS_WITH_VALUE = re.compile(r"[\w)']\s*$")
_SEPARATORS = ",;\n"


def statements(text: str) -> list[str]:
    """The parts between commas, semicolons and line ends. One without an = continues the part before it."""
    found: list[str] = []
    for part in split_outside_brackets(text.strip().rstrip(_SEPARATORS), _SEPARATORS):
        if found and not (EQUALS.search(part) and EQUALS.search(found[-1])):
            found[-1] += part
        else:
            found.append(part)
    return [part.lstrip(_SEPARATORS).strip() for part in found]


def as_factor(before: str, factor: str) -> str:
    """The two texts joined, with a * between them if `before` ends with a value."""
    return before + ("*" if _ENDS_WITH_VALUE.search(before) else "") + factor


def split_outside_brackets(text: str, separators: str) -> list[str]:
    """Each part but the first begins with its separator."""
    parts = [""]
    depth = 0
    for character in text:
        if character in "([{":
            depth += 1
        elif character in ")]}":
            depth -= 1
        elif character in separators and depth == 0:
            parts.append("")
        parts[-1] += character
    return parts
