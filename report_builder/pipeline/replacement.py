"""Several files replaced as one: all of them, or none.

New contents and copies of the old wait in a staging folder, with a journal of the steps. A failure undoes the steps at
once. After a kill the journal is still there, and the next build undoes them. Hold the folder's lock around all this.
"""

import errno
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from report_builder.core.digest import digest
from report_builder.core.records import Record

STAGING = ".report-builder.new"
_JOURNAL = "journal"


class _Step(Record):
    number: int
    name: str
    # The digest of the new content, or None if the file is to be removed.
    written: str | None
    existed: bool

    def new(self, folder: Path) -> Path:
        return folder / STAGING / f"{self.number}.new"

    def old(self, folder: Path) -> Path:
        return folder / STAGING / f"{self.number}.old"


class _Journal(Record):
    steps: list[_Step] = []


def replace_files(folder: Path, files: Mapping[str, bytes], stale: Sequence[str] = ()) -> None:
    """Remove `stale`, then write those of `files` that differ, in order. An error names the file that refused."""
    changes: dict[str, bytes | None] = dict.fromkeys(stale)
    # Where case is ignored, removing A.svg takes a.svg with it.
    removed = {name.casefold() for name in stale}
    for name, data in files.items():
        with _naming(folder / name):
            if name.casefold() in removed or _present_digest(folder / name) != digest(data):
                changes[name] = data
    if not changes:
        return

    steps: list[_Step] = []
    try:
        steps = _stage(folder, changes)
        for step in steps:
            _take(folder, step)
        (folder / STAGING / _JOURNAL).unlink()
    except BaseException:
        # If this fails too, the journal stays for the next build.
        with suppress(OSError):
            _undo(folder, steps)
        raise
    shutil.rmtree(folder / STAGING, ignore_errors=True)


def undo_unfinished(folder: Path) -> bool:
    """Clear up after a build that was cut short. Returns whether it had begun to replace files."""
    if not (folder / STAGING).exists():
        return False
    try:
        journal = _Journal.model_validate_json((folder / STAGING / _JOURNAL).read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        # No step is taken before the journal is whole, and it is removed after the last.
        journal = _Journal()
    _undo(folder, [step for step in journal.steps if is_inside(folder, step.name)])
    return bool(journal.steps)


def is_inside(folder: Path, name: str) -> bool:
    try:
        return (folder / name).resolve().is_relative_to(folder.resolve())
    except (OSError, ValueError, RuntimeError):
        return False


def _present_digest(path: Path) -> str | None:
    return digest(path.read_bytes()) if path.is_file() else None


@contextmanager
def _naming(target: Path) -> Iterator[None]:
    """The system's error may name a staged copy, which means nothing to the user."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(target)) from error


def _stage(folder: Path, changes: Mapping[str, bytes | None]) -> list[_Step]:
    """All the slow writing, before any file is touched."""
    (folder / STAGING).mkdir(exist_ok=True)
    steps = []
    for number, (name, data) in enumerate(changes.items()):
        target = folder / name
        with _naming(target):
            if target.is_dir():
                raise IsADirectoryError(errno.EISDIR, "a folder has this file's name")
            written = None if data is None else digest(data)
            step = _Step(number=number, name=name, written=written, existed=target.exists())
            if step.existed:
                _keep_copy(target, step.old(folder))
            if data is not None:
                step.new(folder).write_bytes(data)
        steps.append(step)
    (folder / STAGING / _JOURNAL).write_bytes(_Journal(steps=steps).model_dump_json().encode())
    return steps


def _keep_copy(target: Path, copy: Path) -> None:
    """Moving it aside would leave a moment without the file. The copy is writable, or Windows could not delete it."""
    copy.write_bytes(target.read_bytes())
    status = target.stat()
    # Some network drives keep no times.
    with suppress(OSError):
        os.utime(copy, ns=(status.st_atime_ns, status.st_mtime_ns))


def _take(folder: Path, step: _Step) -> None:
    target = folder / step.name
    with _naming(target):
        if step.written is None:
            _remove(folder, target)
        else:
            _move(step.new(folder), target)


def _undo(folder: Path, steps: Sequence[_Step]) -> None:
    """It can be cut short and run again. A file that refuses does not keep the others from being put back."""
    refusals = []
    for step in reversed(steps):
        try:
            with _naming(folder / step.name):
                _put_back(folder, step)
        except OSError as error:
            refusals.append(error)
    if refusals:
        raise refusals[0]
    (folder / STAGING / _JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(folder / STAGING, ignore_errors=True)


def _put_back(folder: Path, step: _Step) -> None:
    target = folder / step.name
    if step.written and step.new(folder).exists():
        # The step was not taken, though its folder may have been made.
        _remove_empty_parents(folder, target)
    elif _present_digest(target) not in (step.written, None):
        # It was not removed, is back already, or has been edited since.
        return
    elif not step.existed:
        _remove(folder, target)
    elif step.old(folder).exists():
        _move(step.old(folder), target)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    os.replace(source, target)


def _remove(folder: Path, target: Path) -> None:
    target.unlink(missing_ok=True)
    _remove_empty_parents(folder, target)


def _remove_empty_parents(folder: Path, target: Path) -> None:
    for parent in target.parents:
        if parent == folder:
            return
        with suppress(OSError):
            parent.rmdir()
