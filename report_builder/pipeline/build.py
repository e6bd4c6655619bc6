"""The whole build: project -> tasks -> prose -> figures -> pages -> folder."""

import operator
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from report_builder.core.errors import ReportBuilderError
from report_builder.pipeline import changes
from report_builder.pipeline.cache import FOLDER, Cache
from report_builder.pipeline.folder import Manifest, is_current, publish, read_manifest
from report_builder.pipeline.identity import inputs_digest
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project

# Those that are written unless others are asked for.
FORMATS = ("pdf", "html", "json")
ALL_FORMATS = (*FORMATS, "tex", "docx")


@dataclass(frozen=True)
class Built:
    """`files` are the documents and results.json; `changes` the answers and verdicts that moved."""

    files: list[Path]
    changes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    up_to_date: bool = False


@dataclass(frozen=True)
class _Made:
    files: dict[str, bytes]
    manifest: Manifest
    failure: ReportBuilderError | None


def build(
    project: Project,
    out: Path,
    editions: Sequence[str] = ("report",),
    formats: Sequence[str] = FORMATS,
    use_cache: bool = True,
    executor: Executor | None = None,
    run: Callable[[Callable[[], _Made]], _Made] = operator.call,
) -> Built:
    """`run` is handed all the work but the publishing, and may do it in another process."""
    inputs = inputs_digest(project)
    before = read_manifest(out)
    requests = _document_names(editions, formats)
    # Nothing that holds an answer is written beside a handout that is built alone, not even the cache.
    solves = set(editions) != {"handout"} or not requests
    if solves:
        requests.append("results.json")
    paths = [out / name for name in requests]
    if use_cache and is_current(out, before, inputs, requests, project.files):
        return Built(paths, warnings=before.warnings, up_to_date=True)

    cache = Cache(out / FOLDER) if use_cache and solves else Cache()
    made = run(partial(_make, project, editions, formats, cache, executor or InProcess(), solves))
    answered = [name for name in requests if name in made.files]
    manifest = made.manifest.model_copy(update={"inputs": inputs, "requests": answered})
    publish(out, made.files, manifest, project.files)
    cache.trim()
    if made.failure:
        raise made.failure
    return Built(paths, changes.changes(before.findings, manifest.findings), manifest.warnings)


def _make(
    project: Project, editions: Sequence[str], formats: Sequence[str], cache: Cache, executor: Executor, solves: bool
) -> _Made:
    # Imported late, so that an up-to-date build does not pay for it.
    from report_builder.pipeline.artifacts import produce

    product = produce(project, editions, formats, cache, executor, solves)
    findings = changes.findings(product.tasks, product.results)
    manifest = Manifest(consulted=project.files.consulted, findings=findings, warnings=product.warnings)
    return _Made(product.files, manifest, product.failure)


def _document_names(editions: Sequence[str], formats: Sequence[str]) -> list[str]:
    suffixes = [suffix for suffix in formats if suffix != "json"]
    return [f"{edition}.{suffix}" for edition in editions for suffix in suffixes]
