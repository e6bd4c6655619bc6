"""Finding a student's next variant that meets the requirements with room to spare."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import islice

from report_builder.classroom.plan import Plan, Variant, value_of
from report_builder.core.errors import CheckFailed, InputError
from report_builder.core.records import Record
from report_builder.kinds.registry import kind_of
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task, task_key
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask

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
    parts = ((path.rpartition("."), value) for path, value in variant.items())
    return project.changed((f"models.{model}.parameters.{name}", value) for (model, _, name), value in parts)


def search(
    project: Project, plan: Plan, seed: int, student: str, first: int, most: int, taken: set[Fingerprint], cache: Cache
) -> Search:
    found = Search()
    for attempt, variant in islice(plan.draws(seed, student, first), most):
        reason = (
            "it repeats another student's"
            if fingerprint(variant) in taken
            else objection(project, plan, variant, cache)
        )
        if reason is None:
            return Search(attempt, variant, found.rejections)
        found.rejections[reason] += 1
    return found


def broken_requirement(varied: Project, plan: Plan, cache: Cache) -> str | None:
    for requirement in plan.requirements:
        if not requirement.holds(varied, lambda key: run_task(varied.tasks[key], cache)):
            return f"'{requirement}' is not met"
    return None


def objection(project: Project, plan: Plan, variant: Variant, cache: Cache) -> str | None:
    """Why a variant will not do, or None."""
    try:
        varied = with_variant(project, variant)
        if broken := broken_requirement(varied, plan, cache):
            return broken
        required = {key for requirement in plan.requirements for key in requirement.tasks}
        for key, task in varied.tasks.items():
            if (key in required or task.settings.needs_margin) and _is_fragile(task, variant, plan.margin, cache):
                return f"'{key}' is within {plan.margin:.1%} of changing its verdict"
    except CheckFailed:
        return "a check fails"
    except InputError as error:
        if any(error.place == requirement.place for requirement in plan.requirements):
            raise
        return error.cause.rstrip(".")
    return None


def _is_fragile(task: AnyTask, variant: Variant, margin: float, cache: Cache) -> bool:
    def verdicts(candidate: AnyTask) -> dict[str, str]:
        solve = kind_of(candidate).solve
        return cache.memo(
            task_key(candidate), _Verdicts, lambda: _Verdicts(found=solve(candidate, cache.memo).verdicts())
        ).found

    # By name and value, which also catches a model that takes the parameter from the one it is like.
    varied = {(path.rpartition(".")[2], value_of(text)) for path, text in variant.items()}
    for name, value in task.model.values.items():
        for side in (-1, 1) if margin and (name, value) in varied else ():
            nudged = task.described.with_parameters({name: f"{value * (1 + side * margin):.12g}"})
            if verdicts(replace(task, described_models=(nudged, *task.described_models[1:]))) != verdicts(task):
                return True
    return False
