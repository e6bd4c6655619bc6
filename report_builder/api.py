"""The public Python interface."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from report_builder.core.errors import InputError, suggest
from report_builder.document.editions import EDITIONS
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.build import ALL_FORMATS, FORMATS
from report_builder.pipeline.build import build as build_project
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.isolation import isolated
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project, load_project


def load(project: str | Path) -> Project:
    """Read and validate a folder, a YAML file or a bundled project."""
    return isolated(partial(load_project, os.fspath(project), KINDS))


def override(project: Project, changes: Mapping[str, object]) -> Project:
    """A copy with values replaced. Keys are paths as for `--set`, such as "deer.p"."""
    typed = [(path, _as_typed(value)) for path, value in changes.items()]
    return isolated(partial(project.changed, typed))


def compute(project: Project) -> dict[str, Any]:
    """Solve and check every task. Returns what results.json would hold, and writes nothing."""
    return isolated(partial(_compute, project))


def _compute(project: Project) -> dict[str, Any]:
    from report_builder.pipeline.artifacts import results_json, start_tasks
    from report_builder.pipeline.borrowing import settle

    settled = settle(_reloaded(project), Cache())
    finish_tasks = start_tasks(settled, Cache(), InProcess())
    return results_json(settled.project, finish_tasks())


def build(
    project: Project,
    out: str | Path | None = None,
    *,
    editions: Sequence[str] = ("report",),
    formats: Sequence[str] = FORMATS,
    cache: bool = True,
) -> list[Path]:
    """Write the documents into `out`, by default build/<project>. Returns their paths and that of results.json."""
    editions = _chosen(editions, EDITIONS)
    formats = _chosen(formats, ALL_FORMATS)
    folder = Path(out or Path("build", project.name))
    return build_project(isolated(partial(_reloaded, project)), folder, editions, formats, cache, run=isolated).files


def _reloaded(project: Project) -> Project:
    """Validated again, because in a notebook the data files may have changed since `load`."""
    return project.changed([])


def _chosen(given: Sequence[str], known: Sequence[str]) -> list[str]:
    """One name or several, as a list. Choosing none is refused as an empty name is."""
    names = [given] if isinstance(given, str) else list(given)
    for name in names or [""]:
        if name not in known:
            raise InputError(f"'{name}' is not an edition or a format that exists.", suggest(name, known))
    return names


def _as_typed(value: object) -> object:
    """A Python value as the YAML reader would have given it."""
    if isinstance(value, Mapping):
        return {str(key): _as_typed(item) for key, item in value.items()}
    # NumPy's arrays and numbers, recognised without importing it.
    if hasattr(value, "tolist"):
        return _as_typed(value.tolist())
    if isinstance(value, list | tuple | range):
        return [_as_typed(item) for item in value]
    return value if value is None else str(value)
