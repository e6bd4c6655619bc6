"""An output folder: files replaced all at once, and a manifest of which ones are ours."""

import errno
import json
import os
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, Place
from report_builder.core.records import Record
from report_builder.project.files import Files

MANIFEST = ".report-builder.json"
_LOCK = ".report-builder.lock"
_STAGING = ".report-builder.new"


class Manifest(Record):
    """`inputs` and `consulted` say what the files were built from; `requests` what they were built for."""

    inputs: str = ""
    consulted: dict[str, str] = {}
    requests: list[str] = []
    # The digest of each file that we wrote.
    files: dict[str, str] = {}
    # The answers and verdicts, by task, so that the next build can say which moved.
    findings: dict[str, dict[str, str]] = {}
    # Repeated by a build that finds nothing to do, so that --strict does not pass the second time.
    warnings: list[str] = []


def read_manifest(folder: Path, name: str = MANIFEST) -> Manifest:
    try:
        return Manifest.model_validate_json((folder / name).read_bytes())
    except (OSError, ValueError):
        return Manifest()


def is_intact(folder: Path, name: str, expected: str) -> bool:
    """Whether a listed file is inside the folder and still as we wrote it."""
    try:
        path = (folder / name).resolve()
        return path.is_relative_to(folder.resolve()) and path.is_file() and digest(path.read_bytes()) == expected
    except (OSError, ValueError):
        return False


def is_current(folder: Path, manifest: Manifest, inputs: str, requests: Sequence[str], files: Files) -> bool:
    """Whether what `manifest` lists answers `requests`, was built from these inputs, and is untouched."""
    return (
        manifest.inputs == inputs
        and set(requests) <= set(manifest.requests)
        and files.unchanged(manifest.consulted)
        and all(is_intact(folder, name, expected) for name, expected in manifest.files.items())
    )


@contextmanager
def locked(folder: Path, name: str = _LOCK) -> Iterator[None]:
    """Hold the folder against other builds, and turn the disk's refusals into errors that name it."""
    from filelock import FileLock

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / name):
            yield
    except OSError as error:
        remedy = "Close the file if it is open elsewhere, or choose another folder with --out."
        refused = error.filename2 or error.filename or folder
        raise InputError(f"Cannot write here: {error.strerror}.", remedy, Place(str(refused))) from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and termination until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []

    def put_off(number: int, frame: FrameType | None) -> None:
        received.append(number)

    previous = {number: signal.signal(number, put_off) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


def publish(
    folder: Path, files: dict[str, bytes], manifest: Manifest, sources: Files, manifest_name: str = MANIFEST
) -> None:
    """Write `files`, and remove our earlier files unless they were built from the very same inputs."""
    with locked(folder):
        old = read_manifest(folder, manifest_name)
        written = {name: digest(data) for name, data in files.items()}
        leftovers = _leftovers(folder, old, files)
        if old.inputs == manifest.inputs and sources.unchanged(old.consulted):
            manifest = _extended(old, manifest, leftovers | written)
            stale = []
        else:
            manifest = manifest.model_copy(update={"requests": sorted(set(manifest.requests)), "files": written})
            stale = list(leftovers)

        changed = {name: data for name, data in files.items() if not is_intact(folder, name, written[name])}
        changed[manifest_name] = json.dumps(manifest.model_dump(), indent=1, sort_keys=True).encode()
        replace_files(folder, changed, stale)


def _leftovers(folder: Path, old: Manifest, files: dict[str, bytes]) -> dict[str, str]:
    """Our earlier files that `files` does not replace. One that the user has edited is no longer ours."""
    leftovers = {}
    for name, expected in old.files.items():
        if name not in files and is_intact(folder, name, expected):
            leftovers[name] = expected
    return leftovers


def _extended(old: Manifest, new: Manifest, files: dict[str, str]) -> Manifest:
    """The manifest of two builds from the same inputs, whose `files` stand side by side."""
    requests = set(new.requests)
    if old.files.keys() <= files.keys():
        requests.update(old.requests)
    return Manifest(
        inputs=new.inputs,
        consulted=old.consulted | new.consulted,
        requests=sorted(requests),
        files=files,
        findings=new.findings or old.findings,
        warnings=list(dict.fromkeys([*old.warnings, *new.warnings])),
    )


def replace_files(folder: Path, files: dict[str, bytes], stale: Sequence[str] = ()) -> None:
    """Write `files` and remove `stale` in one short step, after all the slow writing. Hold the lock around it."""
    staging = folder / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir()
    try:
        moves = _stage(files, staging, folder)
        with _uninterrupted():
            for staged, target in moves:
                os.replace(staged, target)
            for name in stale:
                _remove(folder / name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _stage(files: dict[str, bytes], staging: Path, folder: Path) -> list[tuple[Path, Path]]:
    """Write each file into `staging` and prepare its place. Returns where each is and where it belongs."""
    moves = []
    for index, (name, data) in enumerate(files.items()):
        staged = staging / str(index)
        staged.write_bytes(data)
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "a folder has this file's name", str(target))
        moves.append((staged, target))
    return moves


def _remove(path: Path) -> None:
    """Remove a file, and its folder if that leaves it empty."""
    path.unlink()
    with suppress(OSError):
        path.parent.rmdir()
