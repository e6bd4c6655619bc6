"""Solving first the tasks whose results later tasks take as parameters."""

from dataclasses import dataclass, field

from report_builder.core.errors import InputError, suggest
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task
from report_builder.project.borrowing import Source
from report_builder.project.loader import Project

# All that a double is sure to hold.
_DIGITS = 15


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
        project = project.given(source, _number(results[source.task], source))
    return Settled(project, results)


def _number(findings: TaskFindings, source: Source) -> str:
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
    return findings.exact_numbers().get(".".join(source.path)) or f"{value:#.{_DIGITS}g}"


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
