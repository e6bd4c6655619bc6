"""The whole build: project -> tasks -> prose -> figures -> pages -> folder."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path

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


def build(
    project: Project,
    out: Path,
    editions: Sequence[str] = ("report",),
    formats: Sequence[str] = FORMATS,
    use_cache: bool = True,
    executor: Executor | None = None,
) -> Built:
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

    # Imported late, so that an up-to-date build does not pay for it.
    from report_builder.pipeline.artifacts import produce

    cache = Cache(out / FOLDER) if use_cache and solves else Cache()
    product = produce(project, editions, formats, cache, executor or InProcess(), solves)
    findings = changes.findings(product.tasks, product.results)
    manifest = Manifest(
        inputs=inputs,
        consulted=project.files.consulted,
        requests=[name for name in requests if name in product.files],
        findings=findings,
        warnings=product.warnings,
    )
    publish(out, product.files, manifest, project.files)
    cache.trim()
    if product.failure:
        raise product.failure
    return Built(paths, changes.changes(before.findings, findings), product.warnings)


def _document_names(editions: Sequence[str], formats: Sequence[str]) -> list[str]:
    suffixes = [suffix for suffix in formats if suffix != "json"]
    return [f"{edition}.{suffix}" for edition in editions for suffix in suffixes]
