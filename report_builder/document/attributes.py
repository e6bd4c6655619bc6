"""Pandoc's attributes, as in {#fig-tank .wide width=50%}."""

import re
from dataclasses import dataclass, field

_VALUE = r"""(?:"[^"\n]*+"|'[^'\n]*+'|[^\s}"']++)"""
_ONE = rf"(?:\#[\w:.-]++|\.[^\W\d][\w:-]*+|[\w-]++ *= *{_VALUE}|-)"
ATTRIBUTES = re.compile(rf"\{{\s*+(?:{_ONE}[\s,]*+)++\}}")


@dataclass(frozen=True)
class Attributes:
    labels: list[str] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)


def read_attributes(text: str) -> Attributes:
    found = Attributes()
    for word in re.findall(_ONE, text):
        if word == "-":
            found.classes.append("unnumbered")
        elif word.startswith("#"):
            found.labels.append(word[1:])
        elif word.startswith("."):
            found.classes.append(word[1:])
        else:
            key, _, value = word.partition("=")
            found.values[key.strip()] = value.strip(" ,").strip("\"'")
    return found
