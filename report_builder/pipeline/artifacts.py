"""Every file of a build, made in memory. The executor computes and draws while this process typesets."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from report_builder.core.errors import ReportBuilderError
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import cached_result, run_task
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project
from report_builder.writers.results import published


@dataclass
class Product:
    """`failure` is an error that spoils only the PDF, to be raised after the rest has been written."""

    results: dict[str, TaskFindings]
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    failure: ReportBuilderError | None = None


def start_tasks(project: Project, cache: Cache, executor: Executor) -> Callable[[], dict[str, TaskFindings]]:
    """Set the tasks going, and return the function that waits for their checked results."""
    pending: dict[str, TaskFindings | Future[TaskFindings]] = {
        key: cached_result(task, cache) or executor.submit(run_task, task, cache) for key, task in project.tasks.items()
    }
    return lambda: {key: found if isinstance(found, TaskFindings) else found.result() for key, found in pending.items()}


def results_json(project: Project, results: dict[str, TaskFindings]) -> dict[str, Any]:
    return published(
        {name: described.model.values for name, described in project.models.items()}, project.tasks, results
    )


def produce(
    project: Project,
    editions: Sequence[str],
    formats: Sequence[str],
    cache: Cache,
    executor: Executor,
    solves: bool = True,
    student: str = "",
) -> Product:
    finish_tasks = start_tasks(project, cache, executor) if solves else dict
    if {"pdf", "html"} & set(formats):
        product = _typeset(project, editions, formats, cache, executor, finish_tasks, student)
    else:
        product = Product(finish_tasks())
    if solves:
        text = json.dumps(results_json(project, product.results), indent=1, ensure_ascii=False, allow_nan=False)
        product.files["results.json"] = (text + "\n").encode()
    return product


def _typeset(
    project: Project,
    editions: Sequence[str],
    formats: Sequence[str],
    cache: Cache,
    executor: Executor,
    finish_tasks: Callable[[], dict[str, TaskFindings]],
    student: str,
) -> Product:
    from report_builder.document.templating.prose import Prose
    from report_builder.pipeline.drawing_queue import DrawingQueue
    from report_builder.writers.html.page import Document
    from report_builder.writers.pdf.printer import MissingLibraries, engine, write_pdf
    from report_builder.writers.scripts.scripts import write_scripts

    proses = [Prose(project, edition) for edition in editions]
    for prose in proses:
        prose.compile_templates()
    if "pdf" in formats:
        with suppress(MissingLibraries):
            engine()
    product = Product(finish_tasks())
    scripts = write_scripts(project, product.results) if product.results else {}
    documents = [Document(prose, product.results, scripts, student) for prose in proses]
    drawings = DrawingQueue(executor, cache)
    figures = {placed.request.name: placed.request.plot for document in documents for placed in document.figures}
    for plot in figures.values():
        drawings.request(plot)
    for document in documents if "pdf" in formats else ():
        try:
            product.files[f"{document.edition}.pdf"], warnings = write_pdf(document.for_print(drawings, cache.memo))
            product.warnings += warnings
        except MissingLibraries as error:
            product.failure = error
    for document in documents if "html" in formats else ():
        product.files[f"{document.edition}.html"] = document.for_screen(drawings).encode()
    product.files |= {f"figures/{name}.svg": drawings(plot).svg.encode() for name, plot in figures.items()}
    product.files |= {f"code/{name}": text.encode() for name, text in scripts.items()}
    return product


def check(project: Project) -> dict[str, TaskFindings]:
    """Compute every task and write every sentence of the report and the key, keeping nothing."""
    from report_builder.document.templating.prose import Prose
    from report_builder.writers.html.page import Document
    from report_builder.writers.scripts.scripts import write_scripts

    results = start_tasks(project, Cache(), InProcess())()
    scripts = write_scripts(project, results)
    for edition in ("report", "key"):
        has_questions = Document(Prose(project, edition), results, scripts).body.questions
    if has_questions:
        Document(Prose(project, "handout"), {}, {})
    return results
