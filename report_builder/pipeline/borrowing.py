"""Solving first the tasks whose results later tasks take as parameters."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from report_builder.core.errors import InputError, suggest
from report_builder.core.records import Record
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task
from report_builder.project.borrowing import Found, Source
from report_builder.project.fields import Invalid, constant
from report_builder.project.loader import Project

# A formula among the findings is that of a result if their values agree to this share: what a search can tell.
_SAME_VALUE = 1e-10
# A computed 3.99999999998 is the 4 of a textbook, and 0.83333333333 is 5/6.
_SAME_IF_COMPUTED = 1e-10
_LARGEST_DENOMINATOR = 1000
# With a larger product of its two parts, some fraction would come that near by chance.
_SIMPLE_FRACTION = 10**6
# A longer numeral was computed, not typed.
_LONGEST_NUMERAL = 12


@dataclass(frozen=True)
class Settled:
    """A project in which every parameter has its value, and the results that it took to get there."""

    project: Project
    results: dict[str, TaskFindings] = field(default_factory=dict)


def settle(project: Project, cache: Cache) -> Settled:
    results: dict[str, TaskFindings] = {}
    # Sources stand above the tasks that use them, so the first that is awaited awaits nothing itself.
    while source := project.awaited:
        if source.task not in results:
            results[source.task] = run_task(project.tasks[source.task], cache)
        project = project.given(source, _found(results[source.task], source, project.tasks[source.task].model))
    return Settled(project, results)


def _found(findings: TaskFindings, source: Source, model: Model) -> Found:
    value = _field(findings.published(), source)
    if value is None:
        cause = f"{source} has no value: the task '{source.task}' found none, or more than one."
        raise InputError(
            cause, f"Build without this line to read what '{source.task}' found, and change it.", source.place
        )
    if isinstance(value, bool) or not isinstance(value, int | float):
        names = list(_members(value))
        remedy = f"Go on to one of its parts: {', '.join(names)}." if names else "Name a result that is a number."
        raise InputError(f"{source} is not a number.", remedy, source.place)
    if findings.is_on_a_brink(source.path):
        cause = f"{source} lies at a jump, near {value:.6g}, so a later answer would depend on how it is rounded."
        raise InputError(cause, "Type a value that lies clearly on the side that you mean.", source.place)
    if findings.is_arbitrary(source.path):
        cause = f"{source} is not determined: very different values would do as well."
        raise InputError(cause, f"Type a value, or change the task '{source.task}' so that it is.", source.place)
    return Found(value, _formula(value, findings, model))


def _formula(value: float, findings: TaskFindings, model: Model) -> str | None:
    """Rounded, a resonant frequency would give beats, and a critical value would not be critical.

    The formula is sought by its value among all that the findings hold, so no kind has to list its own.
    """
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    is_simple = abs(fraction.numerator) * fraction.denominator <= _SIMPLE_FRACTION
    if is_simple and math.isclose(fraction, value, rel_tol=_SAME_IF_COMPUTED):
        is_decimal = _LARGEST_DENOMINATOR % fraction.denominator == 0
        return repr(float(fraction)).removesuffix(".0") if is_decimal else str(fraction)
    constants = {node for node in _nodes(findings) if set(node.names()) <= model.values.keys()}
    same = [node for node in constants if math.isclose(evaluate(node, model.values), value, rel_tol=_SAME_VALUE)]
    texts = [formula_text(node.expanded().replace(dict(model.parameters))) for node in same if _is_exact(node)]
    return min(filter(_can_be_typed, texts), key=lambda text: (len(text), text), default=None)


def _nodes(part: object) -> Iterator[Node]:
    if isinstance(part, Node):
        yield part
    elif isinstance(part, Record | dict):
        yield from _nodes(list(dict(part).values()))
    elif isinstance(part, list | tuple):
        for item in part:
            yield from _nodes(item)


def _is_exact(node: Node) -> bool:
    return all(len(part.text) <= _LONGEST_NUMERAL for part in node.walk() if part.op == "number")


def _can_be_typed(text: str) -> bool:
    try:
        constant(text)
    except Invalid:
        return False
    return True


def _field(value: object, source: Source) -> object:
    for name in source.path:
        if value is None:
            break
        members = _members(value)
        if name not in members:
            remedy = suggest(name, members, "results there") if members else "Shorten the name."
            raise InputError(f"{source} names no result: there is no '{name}'.", remedy, source.place)
        value = members[name]
    return value


def _members(value: object) -> dict[str, object]:
    """A task with a single run offers that run's fields as its own."""
    if isinstance(value, list | tuple):
        return {str(index): item for index, item in enumerate(value)}
    if not isinstance(value, dict):
        return {}
    runs = value.get("runs")
    return (runs[0] if isinstance(runs, list) and len(runs) == 1 else {}) | value
