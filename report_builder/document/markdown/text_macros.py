"""The author's own commands, where they are used outside formulas."""

import re
from collections.abc import Sequence

from report_builder.core.errors import InputError, Place
from report_builder.document.formulas.macros import Macro
from report_builder.document.formulas.tokens import joined
from report_builder.document.sourced import SourcedText, written_at

# The key of markdown-it's environment that holds a document's `TextMacros`.
TEXT_MACROS = "text_macros"
_HEAD = re.compile(
    r"""\\(?:(?:re)?newcommand|providecommand|g?def)\*?\s*\{?\s*\\(?P<name>[A-Za-z]+)\s*\}?
    (?:\s*\[(?P<count>\d)\](?P<default>\s*\[)?|(?P<parameters>(?:\s*\#\d)*))""",
    re.VERBOSE,
)
# In one document. Macros that use one another can multiply their text without end.
_MOST_EXPANDED = 500_000


class TextMacros:
    """The parser must know what arguments a macro takes before its definition is read as a formula."""

    def __init__(self) -> None:
        self.signatures: dict[str, str] = {}
        self._expanded = 0

    def note(self, definition: str) -> None:
        if head := _HEAD.match(definition):
            count = int(head["count"]) if head["count"] else head["parameters"].count("#")
            self.signatures[head["name"]] = "[" + "{" * (count - 1) if head["default"] else "{" * count

    def expansion(self, macro: Macro, arguments: Sequence[str], place: Place) -> SourcedText:
        values = list(arguments)
        if macro.default is not None and not values[0]:
            values[0] = joined(macro.default)
        by_number = {f"#{number}": value for number, value in enumerate(values, 1)}
        parts = [by_number.get(part, part) for part in re.split(r"((?<!\\)#\d)", joined(macro.body))]
        self._expanded += sum(map(len, parts))
        if self._expanded > _MOST_EXPANDED:
            cause = f"The macros in the text expand to over {_MOST_EXPANDED:,} characters."
            raise InputError(cause, "Check that no macro uses itself.", place)
        return written_at("".join(parts), place)
