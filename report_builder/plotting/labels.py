"""Axis labels and legend entries. Only our own symbols are mathematics; the author's words stay text."""

from report_builder.core import numbers
from report_builder.core.records import State
from report_builder.project.models import DescribedModel


def words(text: str, most: int = 48) -> str:
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def symbol(described: DescribedModel, name: str) -> str:
    return f"${described.model.symbols[name]}$"


def named(described: DescribedModel, variable: str) -> str:
    return f"{words(described.variables[variable].label, 30)} {symbol(described, variable)}".strip()


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({words(unit, 30)})" if unit else label


def axis(described: DescribedModel, name: str) -> str:
    if name == described.model.time:
        return with_unit(f"{'time ' if name == 't' else ''}{symbol(described, name)}", described.time_unit)
    if name in described.variables:
        return with_unit(named(described, name), described.variables[name].unit)
    return symbol(described, name)


def start(described: DescribedModel, state: State) -> str:
    if len(state) == 1 and (count := described.head_count(*next(iter(state.items())))):
        return f"from {words(count)}"
    values = ", ".join(numbers.tex(value) for value in list(state.values())[:3]) + (
        r", \ldots" if len(state) > 3 else ""
    )
    return (
        f"from ${described.model.symbols[next(iter(state))]} = {values}$" if len(state) == 1 else f"from $({values})$"
    )


def title(described: DescribedModel) -> str:
    return words(described.title or described.name.replace("_", " "), 40)
