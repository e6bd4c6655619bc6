"""Finding a student's next variant that meets the requirements with room to spare."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from report_builder.classroom.plan import Plan, Variant, value_of
from report_builder.core.errors import CheckFailed, InputError
from report_builder.core.records import Record
from report_builder.kinds.registry import kind_of
from report_builder.pipeline.borrowing import settle
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task, task_key
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask

# A variant by its values, so that 0.5 and 1/2 are the same.
Fingerprint = tuple[tuple[str, float], ...]


class _Verdicts(Record):
    found: dict[str, str]


@dataclass
class Search:
    """The variant found, if any, and how often each reason rejected the ones before it."""

    attempt: int = 0
    variant: Variant | None = None
    rejections: Counter[str] = field(default_factory=Counter)


def fingerprint(variant: Variant) -> Fingerprint:
    return tuple(sorted((path, value_of(text)) for path, text in variant.items()))


def with_variant(project: Project, variant: Variant) -> Project:
    changes = []
    for path, value in variant.items():
        owner, _, name = path.rpartition(".")
        group = "models" if owner in project.settings.models else "tasks"
        changes.append((f"{group}.{owner}.parameters.{name}", value))
    return project.changed(changes)


def search(
    project: Project, plan: Plan, seed: int, student: str, first: int, most: int, taken: set[Fingerprint], cache: Cache
) -> Search:
    """Try up to `most` of a student's draws, starting at attempt `first`."""
    rejections: Counter[str] = Counter()
    for attempt, variant in islice(plan.draws(seed, student, first), most):
        if fingerprint(variant) in taken:
            rejections["it repeats another student's"] += 1
        elif (reason := objection(project, plan, variant, cache)) is not None:
            rejections[reason] += 1
        else:
            return Search(attempt, variant, rejections)
    return Search(rejections=rejections)


def broken_requirement(varied: Project, plan: Plan, cache: Cache) -> str | None:
    for requirement in plan.requirements:
        if not requirement.holds(varied, lambda key: run_task(varied.tasks[key], cache)):
            return f"'{requirement}' is not met"
    return None


def objection(project: Project, plan: Plan, variant: Variant, cache: Cache) -> str | None:
    """Why a variant will not do, or None."""
    try:
        varied = settle(with_variant(project, variant), cache).project
        return broken_requirement(varied, plan, cache) or _narrow_margin(varied, plan, variant, cache)
    except CheckFailed:
        return "a check fails"
    except InputError as error:
        # A fault in a requirement itself is the author's to mend: no other variant would do better.
        if any(error.place == requirement.place for requirement in plan.requirements):
            raise
        return error.cause.rstrip(".")


def _narrow_margin(varied: Project, plan: Plan, variant: Variant, cache: Cache) -> str | None:
    if not plan.margin:
        return None
    for key, task in varied.tasks.items():
        is_required = any(key in requirement.tasks for requirement in plan.requirements)
        if not (is_required or task.settings.needs_margin):
            continue
        for nudged in _nudged(task, variant, plan.margin):
            if _verdicts(nudged, cache) != _verdicts(task, cache):
                return f"'{key}' is within {plan.margin:.1%} of changing its verdict"
    return None


def _nudged(task: AnyTask, variant: Variant, margin: float) -> Iterator[AnyTask]:
    """The task with each varied parameter in turn moved down and then up by the margin."""
    # By name and value, which also catches a model that takes the parameter from the one it is like.
    varied = {(path.rpartition(".")[2], value_of(text)) for path, text in variant.items()}
    for name, value in task.model.values.items():
        if (name, value) not in varied:
            continue
        for factor in (1 - margin, 1 + margin):
            # Twelve digits drop the product's rounding, which would make a needlessly long exact fraction.
            described = task.described.with_parameters({name: f"{value * factor:.12g}"})
            yield replace(task, described_models=(described, *task.described_models[1:]))


def _verdicts(task: AnyTask, cache: Cache) -> dict[str, str]:
    """Solved but not checked, since nobody is shown these."""

    def solve() -> _Verdicts:
        findings = kind_of(task).solve(task, cache.memo)
        return _Verdicts(found=findings.verdicts())

    return cache.memo(task_key(task), _Verdicts, solve).found
