"""Axis labels and legend entries. Only our own symbols are mathematics; the author's words stay text."""

import re

from report_builder.core import numbers
from report_builder.core.records import State
from report_builder.project.models import DescribedModel

# The characters that fit in a legend entry, in a part of an axis label and above a panel.
_LONGEST_ENTRY = 48
_LONGEST_PART = 30
_LONGEST_TITLE = 40
_MOST_COORDINATES = 3
_NOT_PRINTED = re.compile(r"\\[a-z]+|[{}_^ ]")
_SHORT_RELATION = re.compile(r"\\[lg]e\b")
# The power in cm^3, s^-1, m^(1/2) or m**2.
_POWER = re.compile(r"(?:\^|\*\*)(?:(-?\d+(?:\.\d+)?)|[({](-?\d+(?:[/.]\d+)?)[)}])")


def words(text: str, most: int = _LONGEST_ENTRY) -> str:
    """The author's text, cut to fit, with no dollar sign that matplotlib would take for mathematics."""
    if len(text) > most:
        text = text[: most - 1] + "…"
    return text.replace("$", r"\$")


def symbol(described: DescribedModel, name: str) -> str:
    return f"${described.model.symbol_of(name)}$"


def formula(tex: str) -> str:
    """Our own LaTeX in the form that matplotlib reads, or nothing if it has cases or is too long for a label."""
    if r"\begin" in tex or len(_NOT_PRINTED.sub("", tex)) > _LONGEST_PART:
        return ""
    return "$" + _SHORT_RELATION.sub(r"\g<0>q", tex) + "$"


def named(described: DescribedModel, variable: str) -> str:
    label = words(described.entry(variable).label, _LONGEST_PART)
    return f"{label} {symbol(described, variable)}".strip()


def with_unit(label: str, unit: str) -> str:
    if not unit:
        return label
    raised = _POWER.sub(lambda power: f"$^{{{power[1] or power[2]}}}$", words(unit, _LONGEST_PART))
    return f"{label} ({raised})"


def axis(described: DescribedModel, name: str) -> str:
    label = symbol(described, name)
    if name == described.model.time:
        if name == "t":
            label = f"time {label}"
        return with_unit(label, described.time_unit)
    return with_unit(named(described, name), described.entry(name).unit)


def start(described: DescribedModel, state: State) -> str:
    if len(state) == 1:
        [(variable, value)] = state.items()
        if count := described.head_count(variable, value):
            return f"from {words(count)}"
        return f"from ${described.model.symbols[variable]} = {numbers.tex(value)}$"

    coordinates = [numbers.tex(value) for value in state.values()]
    if len(coordinates) > _MOST_COORDINATES:
        coordinates[_MOST_COORDINATES:] = [r"\ldots"]
    return f"from $({', '.join(coordinates)})$"


def title(described: DescribedModel) -> str:
    return words(described.title or described.name.replace("_", " "), _LONGEST_TITLE)
