"""One task from its settings to a checked result."""

from report_builder.kinds.registry import kind_of
from report_builder.kinds.runner import solve_and_check
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.pipeline.cache import Cache
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import AnyTask


def task_key(task: AnyTask) -> object:
    """All that a result depends on. Titles and labels are left out, so that rewording recomputes nothing."""
    settings = task.settings.model_dump(exclude={"title", "points"})
    models = [_model_key(described) for described in task.described_models]
    return settings, task.exact, models, task.prepared


def _model_key(described: DescribedModel) -> object:
    units = [(entry.unit, described.unit_size(variable)) for variable, entry in described.variables.items()]
    return described.name, described.model, described.populations, described.time_unit, units


def cached_result(task: AnyTask, cache: Cache) -> TaskFindings | None:
    return cache.get(task_key(task), kind_of(task).findings)


def run_task(task: AnyTask, cache: Cache) -> TaskFindings:
    return cache.memo(task_key(task), kind_of(task).findings, lambda: solve_and_check(task, cache.memo))
