"""Every file of a build, made in memory. The executor computes and draws while this process typesets."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from typing import Any

from report_builder.kinds.shared.findings import TaskFindings
from report_builder.pipeline.borrowing import Settled, settle
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.partner import Partner
from report_builder.pipeline.product import Product
from report_builder.pipeline.tasks import cached_result, run_task
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project
from report_builder.writers.results import published


def start_tasks(settled: Settled, cache: Cache, executor: Executor) -> Callable[[], dict[str, TaskFindings]]:
    """Set the tasks going, and return the function that waits for their checked results."""
    pending: dict[str, TaskFindings | Future[TaskFindings]] = {}
    for key, task in settled.project.tasks.items():
        pending[key] = settled.results.get(key) or cached_result(task, cache) or executor.submit(run_task, task, cache)

    def finish() -> dict[str, TaskFindings]:
        return {key: found.result() if isinstance(found, Future) else found for key, found in pending.items()}

    return finish


def results_json(project: Project, results: dict[str, TaskFindings]) -> dict[str, Any]:
    parameters = {name: described.model.values for name, described in project.models.items()}
    return published(parameters, project.tasks, results)


def unanswered_warnings(project: Project, results: dict[str, TaskFindings]) -> list[str]:
    return [
        f"{task.place}: The task '{key}' is not fully answered: {'; '.join(reasons)}."
        for key, task in project.tasks.items()
        if (reasons := results[key].unanswered(task))
    ]


def produce(
    project: Project,
    editions: Sequence[str],
    formats: Sequence[str],
    cache: Cache,
    executor: Executor,
    solves: bool = True,
    student: str = "",
) -> Product:
    """Without `solves` only the tasks that others borrow from are computed, as for a handout that is built alone."""
    if set(formats) - {"json"} == {"docx"}:
        # No other document waits for the results, so a missing extra is reported before any work.
        from report_builder.pipeline.formats import require_word_extra

        require_word_extra()
    settled = settle(project, cache)
    project = settled.project
    finish_tasks = start_tasks(settled, cache, executor) if solves else dict
    if set(formats) - {"json"}:
        from report_builder.pipeline.drawing_queue import DrawingQueue
        from report_builder.pipeline.typesetting import Typesetter

        typesetter = Typesetter(project, editions, formats, student)
        if isinstance(executor, Partner):
            executor.help_out(meanwhile=typesetter.rehearse)
        product = Product(finish_tasks(), project.tasks)
        typesetter.add_pages(product, DrawingQueue(executor, cache), cache.memo)
    else:
        product = Product(finish_tasks(), project.tasks)
    if solves:
        product.warnings += unanswered_warnings(project, product.results)
        text = json.dumps(results_json(project, product.results), indent=1, ensure_ascii=False, allow_nan=False)
        product.files["results.json"] = (text + "\n").encode()
    return product


def check(project: Project, warn: Callable[[str], None] = lambda _: None) -> dict[str, TaskFindings]:
    """Compute every task and write every sentence, keeping nothing. `warn` is given the prose's warnings."""
    from report_builder.pipeline.typesetting import proofread

    settled = settle(project, Cache())
    results = start_tasks(settled, Cache(), InProcess())()
    for warning in proofread(settled.project, results):
        warn(warning)
    return results
