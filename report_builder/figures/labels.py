"""Axis labels and legend entries. Only our own symbols are mathematics; the author's words stay text."""

from .. import numbers
from ..project.models import Subject
from ..record import State


def words(text: str, most: int = 48) -> str:
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def symbol(subject: Subject, name: str) -> str:
    return f"${subject.model.symbols[name]}$"


def named(subject: Subject, variable: str) -> str:
    return f"{words(subject.variables[variable].label, 30)} {symbol(subject, variable)}".strip()


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({words(unit, 30)})" if unit else label


def axis(subject: Subject, name: str) -> str:
    if name == subject.model.time:
        return with_unit(f"{'time ' if name == 't' else ''}{symbol(subject, name)}", subject.time_unit)
    if name in subject.variables:
        return with_unit(named(subject, name), subject.variables[name].unit)
    return symbol(subject, name)


def start(subject: Subject, state: State) -> str:
    if len(state) == 1 and (count := subject.head_count(*next(iter(state.items())))):
        return f"from {words(count)}"
    values = ", ".join(numbers.tex(value) for value in list(state.values())[:3]) + (
        r", \ldots" if len(state) > 3 else ""
    )
    return f"from ${subject.model.symbols[next(iter(state))]} = {values}$" if len(state) == 1 else f"from $({values})$"


def title(subject: Subject) -> str:
    return words(subject.title or subject.name.replace("_", " "), 40)
