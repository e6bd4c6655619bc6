"""Numeric questions as pools of variants, independent of any learning system's format."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from html import escape
from typing import TYPE_CHECKING

from report_builder.classroom.names import by_name
from report_builder.classroom.zero_margins import zero_scales
from report_builder.core import numbers
from report_builder.document.templating.given import WithConditions, given_tex
from report_builder.document.templating.in_numbers import in_numbers
from report_builder.kinds.shared.findings import Answer, QuizData
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model
from report_builder.project.tasks import AnyTask

if TYPE_CHECKING:
    from report_builder.classroom.student_set import Sheet, TaskSheet

# A longer table would bury the question, and is repeated in every variant.
MOST_DATA_ROWS = 100

# Significant digits. An answer has at least the first many, and the second many more than its tolerance asks for.
_ANSWER_DIGITS = 8
_SPARE_DIGITS = 3
_TOLERANCE_DIGITS = 3
# A decimal that an earlier task found is printed to so many.
_BORROWED_DIGITS = 8
# Both systems hold numbers as doubles, whose own rounding would decide a tighter comparison.
_TIGHTEST_TOLERANCE = 1e-12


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
    """The model, its conditions and its values. LaTeX is between \\( and \\), which Moodle and Canvas typeset."""
    task = in_numbers(task)
    if len(task.described_models) == 1:
        return f"Consider {_problem(task)}."
    problems = []
    for described in task.described_models:
        title = described.title or described.name.replace("_", " ")
        problems.append(f"“{title}”, {_problem(replace(task, described_models=(described,)))}")
    return f"Consider these models: {'; '.join(problems)}."


def _problem(task: AnyTask) -> str:
    text = " and ".join(_equations(task.model))
    if given := [*_conditions(task), *_given_values(task)]:
        text += " with " + ", ".join(given)
    return text


def _conditions(task: AnyTask) -> list[str]:
    """A start is not among them, since the question about its run names it."""
    if not (isinstance(task.prepared, WithConditions) and task.prepared.conditions):
        return []
    (conditions,) = given_tex(task)
    return [rf"\({tex}\)" for tex in conditions]


def _equations(model: Model) -> list[str]:
    return [rf"\({left} = {right}\)" for left, right in model.equations_tex(expanded=True)]


def _given_values(task: AnyTask) -> list[str]:
    model = task.model
    free = task.settings.free_parameters(model)
    values = []
    for name, value in model.parameters:
        if name not in free:
            shown = _shortened(value) if name in task.described.borrowed else value
            values.append(rf"\({model.symbols[name]} = {latex(shown, inline=True)}\)")
    return values


def _shortened(value: Node) -> Node:
    """A formula stays exact."""
    is_decimal = all(part.op in ("number", "neg") for part in value.walk())
    return number(numbers.to_figures(evaluate(value), _BORROWED_DIGITS)) if is_decimal else value


def left_out(sheets: Iterable["Sheet"]) -> list[str]:
    """The tasks that have answers, but more data than a question can show."""
    tasks = (pair for sheet in sheets for pair in sheet.tasks.items())
    return list(dict.fromkeys(task_id for task_id, task in tasks if task.answers and task.has_too_much_data))


def pools(sheets: Iterable["Sheet"], tolerance: float) -> list[Pool]:
    """One pool for each answer, holding each distinct variant once."""
    variants: dict[str, list[TaskSheet]] = defaultdict(list)
    for sheet in sheets:
        for task_id, task in sheet.tasks.items():
            if not task.has_too_much_data:
                variants[task_id].append(task)
    return [pool for tasks in variants.values() for pool in _pools_of(tasks, tolerance)]


def _pools_of(variants: list["TaskSheet"], tolerance: float) -> list[Pool]:
    # Both by the answer's name.
    titles: dict[str, str] = {}
    items: dict[str, dict[str, Item]] = defaultdict(dict)
    for task, zero_scale in zip(variants, zero_scales([task.answers for task in variants]), strict=True):
        given = f"<p>{escape(task.stem)}</p>{_data_html(task.data) if task.data else ''}"
        for name, answer in by_name(task.answers).items():
            titles.setdefault(name, f"{task.title}: {name}")
            item = _item(given, answer, tolerance, zero_scale)
            items[name].setdefault(item.html, item)
    return [Pool(title, list(items[name].values())) for name, title in titles.items()]


def _data_html(data: QuizData) -> str:
    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in data.headings)
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in data.rows)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    table = f'<table border="1" cellpadding="4"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    return f"<p>{escape(data.lead)}</p>{table}"


def _item(given: str, answer: Answer, tolerance: float, zero_scale: Decimal | None) -> Item:
    tolerance = max(tolerance, _TIGHTEST_TOLERANCE)
    digits = max(_ANSWER_DIGITS, math.ceil(-math.log10(tolerance)) + _SPARE_DIGITS)
    share = Decimal(repr(tolerance))
    margin = share * Decimal(abs(answer.value))
    within = f"{100 * tolerance:g}%"
    # Said in each of the task's questions, or it would give the zero away.
    if zero_scale:
        at_zero = (share * zero_scale).normalize()
        within += f", or to within {at_zero:g} if the answer is zero"
        margin = margin or at_zero
    ask = f"Find {answer.ask}. Answer to within {within}."
    return Item(
        html=f"{given}<p>{escape(ask)}</p>",
        value=Decimal(f"{answer.value:.{digits}g}"),
        tolerance=Decimal(f"{margin:.{_TOLERANCE_DIGITS}g}").normalize(),
    )
