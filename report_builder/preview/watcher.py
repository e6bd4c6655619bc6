"""Noticing that the project's files have been edited."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import watchfiles

from report_builder.project.files import TEMPLATES

# In milliseconds. An editor's save is a burst of changes: it is over after a short quiet, or at the latest after
# the longest burst. With no changes, the watcher still takes a turn, and its first one starts the first build.
_QUIET = 15
_LONGEST_BURST = 200
_IDLE_TURN = 100
_IGNORED_FOLDERS = {".git", ".venv"}


class Watcher:
    """Watches in a thread of its own, and wakes those who wait on `changed`."""

    def __init__(self, folder: Path, out: Path, changed: threading.Condition) -> None:
        self.has_news = False
        self._folder = folder
        self._out = out
        self._changed = changed
        self._failure: Exception | None = None
        self._stop = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._watch, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stop.set()
            thread.join()

    def take_news(self) -> bool:
        """Whether a build is due."""
        with self._changed:
            had_news, self.has_news = self.has_news, False
        if self._failure:
            raise self._failure
        return had_news

    def _is_input(self, file: Path) -> bool:
        # A build also changes the folders that hold its output.
        if file.is_relative_to(self._out) or self._out.is_relative_to(file):
            return False
        return not file.name.startswith(".") and _IGNORED_FOLDERS.isdisjoint(file.parts)

    def _watch(self) -> None:
        turns = watchfiles.watch(
            self._folder,
            TEMPLATES,
            watch_filter=lambda _, changed: self._is_input(Path(changed)),
            debounce=_LONGEST_BURST,
            step=_QUIET,
            stop_event=self._stop,
            rust_timeout=_IDLE_TURN,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
        try:
            for number, changes in enumerate(turns):
                # The first build waits for the first turn, so that no save during it is missed.
                if number == 0 or changes:
                    self._tell()
        except Exception as error:
            self._failure = error
            self._tell()

    def _tell(self) -> None:
        with self._changed:
            self.has_news = True
            self._changed.notify_all()
