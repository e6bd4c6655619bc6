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

FORMATS = ("pdf", "html", "json")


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
    inputs, before = inputs_digest(project), read_manifest(out)
    requests = [f"{edition}.{suffix}" for edition in editions for suffix in formats if suffix != "json"]
    # Nothing that holds an answer is written beside a handout that is built alone, not even the cache.
    solves = set(editions) != {"handout"} or not requests
    requests += ["results.json"] * solves
    paths = [out / name for name in requests]
    if use_cache and is_current(out, before, inputs, requests, project.files):
        return Built(paths, up_to_date=True)

    from report_builder.pipeline.artifacts import produce

    cache = Cache(out / FOLDER if use_cache and solves else None)
    product = produce(project, editions, formats, cache, executor or InProcess(), solves)
    findings = changes.findings(project.tasks, product.results)
    made = [name for name in requests if name in product.files]
    publish(
        out,
        product.files,
        Manifest(inputs=inputs, consulted=project.files.consulted, requests=made, findings=findings),
        project.files,
    )
    cache.trim()
    if product.failure:
        raise product.failure
    return Built(paths, changes.changes(before.findings, findings), product.warnings)
