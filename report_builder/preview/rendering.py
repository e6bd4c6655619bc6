"""A page and its files for the preview, either from the output folder's build or from memory alone."""

import gc
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from report_builder.core.errors import ReportBuilderError, explained
from report_builder.core.records import Record
from report_builder.pipeline.artifacts import produce, start_tasks, unanswered_warnings
from report_builder.pipeline.borrowing import settle
from report_builder.pipeline.cache import FOLDER, TrialCache
from report_builder.pipeline.tasks import cached_result
from report_builder.preview.discretion import counted, veiled
from report_builder.preview.sliders import Mark, marks, scanning_tasks
from report_builder.preview.trial import Trial
from report_builder.project.loader import Project

T = TypeVar("T")
_Entries = list[tuple[Path, Record, int]]

# Figures and syntax trees are full of cycles, and `tune_process` leaves those that outlive a collection for very long.
_JOBS_BETWEEN_COLLECTIONS = 20
# What these leave is mostly libraries, which would make every later collection take longer than a move.
_SETTLING_JOBS = (1, 10)
_jobs = count(1)


@dataclass(frozen=True)
class Rendered:
    """`files` were made with the page and never written. `tried` says that the output folder has other values.

    An `error` is one of another edition, and leaves this page good.
    """

    page: bytes
    edition: str
    tried: bool = False
    files: dict[str, bytes] = field(default_factory=dict)
    marks: dict[str, list[Mark]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    error: ReportBuilderError | None = None


@dataclass(frozen=True)
class Failed:
    """No page could be made. The `marks` are those of the tasks that succeeded all the same."""

    error: ReportBuilderError
    marks: dict[str, list[Mark]] = field(default_factory=dict)


def from_folder(trial: Trial, edition: str, out: Path, warnings: list[str]) -> Rendered:
    """The page that has just been built."""
    page = (out / f"{edition}.html").read_bytes()
    return Rendered(page, edition, marks=_known_marks(trial, edition, out), warnings=warnings)


def failed(error: Exception, trial: Trial, edition: str, out: Path) -> Failed:
    try:
        return Failed(explained(error), _known_marks(trial, edition, out))
    except Exception:
        # The values did not get as far as the tasks, and `error` says why.
        return Failed(explained(error))


def _known_marks(trial: Trial, edition: str, out: Path) -> dict[str, list[Mark]]:
    """From the results in the cache. A handout has no marks, since they are answers."""
    if edition == "handout" or not scanning_tasks(trial.baseline.project):
        return {}
    cache = TrialCache(out / FOLDER)
    project = settle(trial.project() if trial.values else trial.baseline.project, cache).project
    results = {key: found for key, task in scanning_tasks(project).items() if (found := cached_result(task, cache))}
    return marks(trial.baseline, project, results)


def in_memory(trial: Trial, edition: str, out: Path, helper: Executor) -> Rendered | Failed:
    project = trial.project()
    tried = bool(trial.values)
    cache = TrialCache(out / FOLDER)
    executor = _Sharing(helper, cache)
    try:
        if edition == "handout":
            return _handout(project, tried, cache, executor)
        product = produce(project, [edition], ["html"], cache, executor)
    finally:
        executor.gather()
    critical = marks(trial.baseline, project, product.results)
    return Rendered(product.files[f"{edition}.html"], edition, tried, product.files, critical, product.warnings)


def _handout(project: Project, tried: bool, cache: TrialCache, executor: Executor) -> Rendered | Failed:
    """The tasks and the claims are tested too, or the handout would hide that its values spoil the key."""
    from report_builder.pipeline.typesetting import proofread

    try:
        settled = settle(project, cache)
    except Exception as error:
        return Failed(veiled(explained(error)))
    finish_tasks = start_tasks(settled, cache, executor)
    product = produce(project, ["handout"], ["html"], cache, executor, solves=False)
    handout = Rendered(product.files["handout.html"], "handout", tried, warnings=product.warnings)
    try:
        results = finish_tasks()
        proofread(settled.project, results)
    except Exception as error:
        return replace(handout, error=veiled(explained(error)))
    return replace(handout, warnings=handout.warnings + counted(unanswered_warnings(settled.project, results)))


class _Sharing(Executor):
    """Brings back what the helpers add to the cache, which has no folder through which to reach this process."""

    def __init__(self, helper: Executor, cache: TrialCache) -> None:
        self._helper = helper
        self._cache = cache
        self._jobs: list[Future[tuple[Any, _Entries]]] = []

    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        outcome: Future[T] = Future()

        def pass_on(job: Future[tuple[T, _Entries]]) -> None:
            try:
                outcome.set_result(job.result()[0])
            except BaseException as error:
                outcome.set_exception(error)

        job = self._helper.submit(_with_entries, self._cache, function, args, kwargs)
        job.add_done_callback(pass_on)
        self._jobs.append(job)
        return outcome

    def gather(self) -> None:
        """After a failure, work that has not begun is dropped."""
        for job in self._jobs:
            if not job.cancel() and job.done() and not job.exception():
                self._cache.adopt(job.result()[1])


def _with_entries(
    cache: TrialCache, function: Callable[..., T], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> tuple[T, _Entries]:
    """`cache` is sent together with the arguments, and so arrives as the same object as the one among them."""
    collect_now_and_then()
    before = len(cache.added)
    return function(*args, **kwargs), cache.added[before:]


def collect_now_and_then() -> None:
    job = next(_jobs)
    if job % _JOBS_BETWEEN_COLLECTIONS == 0 or job in _SETTLING_JOBS:
        gc.collect()
    if job in _SETTLING_JOBS:
        gc.freeze()
