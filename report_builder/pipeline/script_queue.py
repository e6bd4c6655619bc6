"""The scripts, written by an executor while the prose is composed."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from functools import cached_property

from report_builder.core.watchdog import one_watchdog
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.loader import Project
from report_builder.writers.scripts.scripts import write_scripts


def _write(project: Project, results: Mapping[str, TaskFindings]) -> tuple[dict[str, str], dict[str, str]]:
    """Also the files that were looked for."""
    with one_watchdog():
        return write_scripts(project, results), project.files.consulted


class ScriptQueue(Mapping[str, str]):
    """By file name. Reading it waits for them, which most prose never does."""

    def __init__(self, project: Project, results: Mapping[str, TaskFindings], executor: Executor) -> None:
        self._project = project
        # The project is sent from another thread, while the prose goes on noting files in this one.
        self._written = executor.submit(_write, project.apart(), results)

    @cached_property
    def _texts(self) -> dict[str, str]:
        texts, consulted = self._written.result()
        self._project.files.consulted.update(consulted)
        return texts

    def __getitem__(self, name: str) -> str:
        return self._texts[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)
