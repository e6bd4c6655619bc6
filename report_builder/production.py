"""Every file of a build, made in memory. The executor computes and draws while this process typesets."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from .errors import ReportBuilderError
from .output.cache import Cache
from .project.loader import Project
from .tasks.base import Result
from .tasks.runner import cached_result, published, run_task
from .workers import InProcess


@dataclass
class Product:
    """`failure` is an error that spoils only the PDF, to be raised after the rest has been written."""

    results: dict[str, Result]
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    failure: ReportBuilderError | None = None


def start_tasks(project: Project, cache: Cache, executor: Executor) -> Callable[[], dict[str, Result]]:
    """Set the tasks going, and return the function that waits for their checked results."""
    pending: dict[str, Result | Future[Result]] = {
        key: cached_result(task, cache) or executor.submit(run_task, task, cache) for key, task in project.tasks.items()
    }
    return lambda: {key: found if isinstance(found, Result) else found.result() for key, found in pending.items()}


def results_json(project: Project, results: dict[str, Result]) -> dict[str, Any]:
    return published({name: subject.model.values for name, subject in project.subjects.items()}, project.tasks, results)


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
    finish_tasks: Callable[[], dict[str, Result]],
    student: str,
) -> Product:
    from .figures.queue import DrawingQueue
    from .render import pdf
    from .render.document import Document
    from .render.prose import Prose
    from .render.scripts import write_scripts

    proses = [Prose(project, edition) for edition in editions]
    for prose in proses:
        prose.compile_templates()
    if "pdf" in formats:
        with suppress(pdf.MissingLibraries):
            pdf.engine()
    product = Product(finish_tasks())
    scripts = write_scripts(project, product.results) if product.results else {}
    documents = [Document(prose, product.results, scripts, student) for prose in proses]
    drawings = DrawingQueue(executor, cache)
    figures = {placed.request.name: placed.request.plot for document in documents for placed in document.figures}
    for plot in figures.values():
        drawings.request(plot)
    for document in documents if "pdf" in formats else ():
        try:
            product.files[f"{document.edition}.pdf"], warnings = pdf.write_pdf(document.for_print(drawings, cache))
            product.warnings += warnings
        except pdf.MissingLibraries as error:
            product.failure = error
    for document in documents if "html" in formats else ():
        product.files[f"{document.edition}.html"] = document.for_screen(drawings).encode()
    product.files |= {f"figures/{name}.svg": drawings(plot).svg.encode() for name, plot in figures.items()}
    product.files |= {f"code/{name}": text.encode() for name, text in scripts.items()}
    return product


def check(project: Project) -> dict[str, Result]:
    """Compute every task and write every sentence of the report and the key, keeping nothing."""
    from .classroom.plan import read_plan
    from .render.document import Document
    from .render.prose import Prose
    from .render.scripts import write_scripts

    if project.settings.classroom:
        read_plan(project)
    results = start_tasks(project, Cache(), InProcess())()
    scripts = write_scripts(project, results)
    for edition in ("report", "key"):
        has_questions = Document(Prose(project, edition), results, scripts).body.questions
    if has_questions:
        Document(Prose(project, "handout"), {}, {})
    return results
