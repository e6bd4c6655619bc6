"""Numeric questions as pools of variants, independent of any learning system's format."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import TYPE_CHECKING

from report_builder.model.expressions.latex import latex
from report_builder.project.tasks import AnyTask

if TYPE_CHECKING:
    from report_builder.classroom.student_set import Sheet


@dataclass(frozen=True)
class Item:
    html: str
    value: Decimal
    tolerance: Decimal


@dataclass(frozen=True)
class Pool:
    title: str
    items: list[Item]


def stem(task: AnyTask) -> str:
    """The model and its values, with LaTeX between \\( and \\), which both Moodle and Canvas typeset."""
    model = task.model
    rates = zip(model.variables, model.rates, strict=True)
    equations = [
        rf"\frac{{d{model.symbols[x]}}}{{d{model.symbols[model.time]}}} = {model.tex(rate.expanded())}"
        for x, rate in rates
    ]
    free = task.settings.free_parameters(model)
    fixed = [(name, value) for name, value in model.parameters if name not in free]
    values = [f"{model.symbols[name]} = {latex(value, inline=True)}" for name, value in fixed]
    given = " with " + ", ".join(rf"\({value}\)" for value in values) if values else ""
    return "Consider " + " and ".join(rf"\({equation}\)" for equation in equations) + given + "."


def pools(sheets: Iterable["Sheet"], tolerance: float) -> list[Pool]:
    """One pool for each answer, holding each distinct variant once. An answer of zero gets an absolute tolerance."""
    found: dict[tuple[str, str], tuple[str, dict[str, Item]]] = {}
    for sheet in sheets:
        for key, task in sheet.tasks.items():
            for answer in task.answers:
                ask = f"Find {answer.ask}. Answer to within {100 * tolerance:g}%."
                html = f"<p>{escape(task.stem)}</p><p>{escape(ask)}</p>"
                value, margin = Decimal(f"{answer.value:.8g}"), Decimal(f"{tolerance * (abs(answer.value) or 1):.3g}")
                found.setdefault((key, answer.name), (f"{task.title}: {answer.name}", {}))[1].setdefault(
                    html, Item(html, value, margin)
                )
    return [Pool(title, list(items.values())) for title, items in found.values()]
