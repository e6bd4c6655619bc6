"""An output folder: files replaced all at once, and a manifest of which ones are ours."""

import errno
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, Place
from report_builder.core.records import Record
from report_builder.pipeline.replacement import STAGING, is_inside, undo_unfinished
from report_builder.pipeline.replacement import replace_files as replace_files
from report_builder.project.files import Files

MANIFEST = ".report-builder.json"
_LOCK = ".report-builder.lock"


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
        return _is_as_written(folder, name, expected)
    except OSError:
        return False


def _is_as_written(folder: Path, name: str, expected: str) -> bool:
    path = folder / name
    return is_inside(folder, name) and os.path.isfile(path) and digest(path.read_bytes()) == expected


def unedited(folder: Path, listed: Mapping[str, str]) -> dict[str, str]:
    """Those that are still ours. One that cannot be read raises an error: passing over it would leave it for good."""
    return {name: expected for name, expected in listed.items() if _is_as_written(folder, name, expected)}


def is_current(folder: Path, manifest: Manifest, inputs: str, requests: Sequence[str], files: Files) -> bool:
    """Whether what `manifest` lists answers `requests`, was built from these inputs, and is untouched."""
    return (
        not _recover(folder)
        and manifest.inputs == inputs
        and set(requests) <= set(manifest.requests)
        and files.unchanged(manifest.consulted)
        and all(is_intact(folder, name, expected) for name, expected in manifest.files.items())
    )


def _recover(folder: Path) -> bool:
    """Put back what a killed build had replaced, and say whether there was any. A live build is waited for."""
    if not os.path.exists(folder / STAGING):
        return False
    with _held(folder, _LOCK):
        return undo_unfinished(folder)


@contextmanager
def locked(folder: Path, name: str = _LOCK) -> Iterator[None]:
    """Hold the folder against other builds, with no killed build's work left half done in it."""
    with _held(folder, name):
        if name == _LOCK:
            undo_unfinished(folder)
        else:
            _recover(folder)
        yield


@contextmanager
def _held(folder: Path, lock: str) -> Iterator[None]:
    """Take the lock, and turn the disk's refusals into errors that name the file."""
    from filelock import FileLock

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / lock):
            yield
    except OSError as error:
        refused = error.filename2 or error.filename or folder
        raise InputError(f"Cannot write here: {error.strerror}.", _remedy(error), Place(str(refused))) from None


def _remedy(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "Make room on the disk and build again, or choose another folder with --out."
    return "Close the file if it is open elsewhere and build again, or choose another folder with --out."


def publish(
    folder: Path, files: dict[str, bytes], manifest: Manifest, sources: Files, manifest_name: str = MANIFEST
) -> None:
    """Write `files`, and remove our earlier files unless they were built from the very same inputs."""
    with locked(folder):
        old = read_manifest(folder, manifest_name)
        written = {name: digest(data) for name, data in files.items()}
        leftovers = unedited(folder, {name: old.files[name] for name in old.files if name not in files})
        if old.inputs == manifest.inputs and sources.unchanged(old.consulted):
            manifest = _extended(old, manifest, leftovers | written)
            stale = []
        else:
            manifest = manifest.model_copy(update={"requests": sorted(set(manifest.requests)), "files": written})
            stale = list(leftovers)

        # The manifest goes last, so it never vouches for a file that is not yet there.
        listing = json.dumps(manifest.model_dump(), indent=1, sort_keys=True).encode()
        replace_files(folder, files | {manifest_name: listing}, stale)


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
