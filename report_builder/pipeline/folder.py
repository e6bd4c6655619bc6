"""An output folder: files replaced all at once, and a manifest of which ones are ours."""

import json
import os
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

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
    files: dict[str, str] = {}
    # The answers and verdicts, by task, so that the next build can say which moved.
    findings: dict[str, dict[str, str]] = {}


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
        raise InputError(
            f"Cannot write here: {error.strerror}.", remedy, Place(str(error.filename2 or error.filename or folder))
        ) from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and termination until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    previous = {s: signal.signal(s, lambda number, _: received.append(number)) for s in (signal.SIGINT, signal.SIGTERM)}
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
        same = old.inputs == manifest.inputs and sources.unchanged(old.consulted)
        ours = {
            name: found for name, found in old.files.items() if name not in files and is_intact(folder, name, found)
        }
        whole = all(name in files or name in ours for name in old.files)
        listed = {name: digest(data) for name, data in files.items()}
        manifest = Manifest(
            inputs=manifest.inputs,
            consulted=(old.consulted if same else {}) | manifest.consulted,
            requests=sorted({*(old.requests if same and whole else []), *manifest.requests}),
            files=(ours if same else {}) | listed,
            findings=manifest.findings or (old.findings if same else {}),
        )
        changed = {name: data for name, data in files.items() if not is_intact(folder, name, listed[name])}
        changed[manifest_name] = json.dumps(manifest.model_dump(), indent=1, sort_keys=True).encode()
        replace_files(folder, changed, [] if same else list(ours))


def replace_files(folder: Path, files: dict[str, bytes], stale: Sequence[str] = ()) -> None:
    """Write `files` and remove `stale` in one short step, after all the slow writing. Hold the lock around it."""
    staging = folder / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir()
    try:
        for index, (name, data) in enumerate(files.items()):
            (staging / str(index)).write_bytes(data)
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if (folder / name).is_dir():
                raise IsADirectoryError(21, "a folder has this file's name", str(folder / name))
        with _uninterrupted():
            for index, name in enumerate(files):
                os.replace(staging / str(index), folder / name)
            for name in stale:
                (folder / name).unlink()
                with suppress(OSError):
                    (folder / name).parent.rmdir()
    finally:
        shutil.rmtree(staging, ignore_errors=True)
