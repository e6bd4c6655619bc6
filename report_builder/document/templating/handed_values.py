"""A value that is handed to a command of the author's lands wherever that command's text has its parameter."""

import re
from dataclasses import replace

from report_builder.document.sourced import SourcedText
from report_builder.document.templating.arguments import group_arguments
from report_builder.document.templating.revision import Revision
from report_builder.document.templating.surroundings import Surroundings

_PARAMETER = re.compile(r"(?<!\\)#\d")
# As long as a parameter, and read as a factor like the argument that it stands for.
_STAND_IN = "xx"


def landings(revision: Revision, start: int, end: int) -> list[Surroundings]:
    """What surrounds the value at each place where it is set."""
    if start not in revision.handed:
        return [Surroundings(revision, start, end)]
    name, number = revision.handed[start]
    body = f"${revision.commands[name].body}$"
    parameters = list(_PARAMETER.finditer(body))
    place = replace(revision.printed_at(start)[0], length=len(_STAND_IN))
    text = SourcedText(_PARAMETER.sub(_STAND_IN, body), [(parameter.start(), place) for parameter in parameters])
    inside = revision.of(text)
    group_arguments(inside)
    own = [parameter for parameter in parameters if parameter[0] == f"#{number}"]
    return [Surroundings(inside, *parameter.span()) for parameter in own]
