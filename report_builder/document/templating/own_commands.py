"""The LaTeX commands that an author defines, as far as a printed value needs to know them."""

import re
from typing import NamedTuple

_DEFINITION = re.compile(
    r"""\\(?:(?:re)?new|provide)command\*?\{?\\(?P<name>[A-Za-z]+)\}?(?:\[(?P<count>\d)\](?P<default>\[[^\]\n]*\])?)?\s*
    | \\g?def\\(?P<primitive>[A-Za-z]+)(?P<parameters>(?:\#\d)+)""",
    re.VERBOSE,
)
_ALIAS = re.compile(r"(?:\{\s*\\[A-Za-z]+\s*\})?")
_BRACE = re.compile(r"\\.|[{}]")


class OwnCommand(NamedTuple):
    """`required` holds the numbers of the parameters that take an argument in braces."""

    body: str
    required: range


def group_ends(text: str) -> dict[int, int]:
    ends, waiting = {}, []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            waiting.append(brace.start())
        elif brace[0] == "}" and waiting:
            ends[waiting.pop()] = brace.end()
    return ends


def commands_defined_in(text: str) -> dict[str, OwnCommand]:
    definitions = list(_DEFINITION.finditer(text))
    ends = group_ends(text) if definitions else {}
    commands = {}
    for found in definitions:
        count = int(found["count"] or 0) if found["name"] else found["parameters"].count("#")
        first = 2 if found["default"] else 1
        body = text[found.end() : ends.get(found.end(), found.end())]
        # One that stands for another command may pass arguments on to it.
        if count or not _ALIAS.fullmatch(body):
            commands[found["name"] or found["primitive"]] = OwnCommand(body, range(first, count + 1))
    return commands
