"""Records kept by the digest of all they depend on. Entries are checksummed JSON, so reading one runs no code."""

import os
import re
import tempfile
import time
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from report_builder.core import limits
from report_builder.core.digest import digest
from report_builder.core.records import Record
from report_builder.pipeline.identity import software

R = TypeVar("R", bound=Record)
FOLDER = ".cache"
# An entry, or one that is still being written. Nothing else in the folder is ever deleted.
_OURS = re.compile(r"[0-9a-f]{64}(\.\w+\.part)?")
# Of JSON. Parsed records take several times as much memory.
_RECENT_BYTES = 8_000_000
# The least that a file takes up on a usual disk.
_BLOCK_BYTES = 4096
# Writing an entry takes a moment, so a part this old was left by a build that was killed.
_ABANDONED_NANOSECONDS = 60 * 10**9


class _Recent:
    """The entries last used in this process, which spares a preview from parsing them again."""

    def __init__(self) -> None:
        self.records: OrderedDict[Path, Record] = OrderedDict()
        self.sizes: dict[Path, int] = {}
        self.total_size = 0

    def get(self, path: Path) -> Record | None:
        if path not in self.records:
            return None
        self.records.move_to_end(path)
        return self.records[path]

    def keep(self, path: Path, record: Record, size: int) -> None:
        self._forget(path)
        self.records[path] = record
        self.sizes[path] = size
        self.total_size += size
        while self.total_size > _RECENT_BYTES:
            oldest = next(iter(self.records))
            self._forget(oldest)

    def _forget(self, path: Path) -> None:
        self.records.pop(path, None)
        self.total_size -= self.sizes.pop(path, 0)


_recent = _Recent()


class _Entry(NamedTuple):
    last_used: int
    size: int
    path: str

    @property
    def is_abandoned(self) -> bool:
        return self.path.endswith(".part") and time.time_ns() - self.last_used > _ABANDONED_NANOSECONDS


def _checksum(path: Path, payload: bytes) -> bytes:
    """It covers the name too, so that an entry copied over another is refused."""
    return digest(path.name.encode() + payload).encode()


def _read(path: Path, kind: type[R], touch: bool = True) -> R | None:
    if path.is_symlink() or not path.is_file() or path.stat().st_size > limits.CACHE_BYTES:
        return None
    if touch:
        # `trim` takes the time of modification for that of last use.
        os.utime(path)
    remembered = _recent.get(path)
    if isinstance(remembered, kind):
        return remembered

    checksum, _, payload = path.read_bytes().partition(b"\n")
    if checksum != _checksum(path, payload):
        return None
    record = kind.model_validate_json(payload)
    _recent.keep(path, record, len(payload))
    return record


def _write(path: Path, payload: bytes) -> None:
    """By way of a temporary file, so that another process never reads half an entry."""
    folder = path.parent
    if folder.is_file():
        folder.unlink()
    folder.mkdir(parents=True, exist_ok=True)
    handle, partial = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".part", dir=folder)
    try:
        with os.fdopen(handle, "wb") as stream:
            stream.write(_checksum(path, payload) + b"\n" + payload)
        os.replace(partial, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(partial)
        raise


def _entries(folder: Path) -> list[_Entry]:
    entries = []
    with suppress(OSError):
        for file in os.scandir(folder):
            if not _OURS.fullmatch(file.name):
                continue
            # Another build may delete it meanwhile.
            with suppress(OSError):
                status = file.stat()
                entries.append(_Entry(status.st_mtime_ns, status.st_size, file.path))
    return entries


@dataclass(frozen=True)
class Cache:
    """With no folder, nothing is kept."""

    folder: Path | None = None

    def _path(self, key: object, kind: type[Record]) -> Path | None:
        if self.folder is None:
            return None
        return self.folder / digest((software(), kind.__module__, kind.__qualname__, key))

    def get(self, key: object, kind: type[R]) -> R | None:
        """An entry that is unreadable or damaged counts as missing."""
        path = self._path(key, kind)
        if path is None:
            return None
        try:
            return self._entry(path, kind)
        except (OSError, ValueError):
            return None

    def _entry(self, path: Path, kind: type[R]) -> R | None:
        return _read(path, kind)

    def put(self, key: object, record: Record) -> None:
        path = self._path(key, type(record))
        if path is None:
            return
        payload = record.model_dump_json().encode()
        _recent.keep(path, record, len(payload))
        # A cache that cannot be written only makes the next build slower.
        with suppress(OSError):
            _write(path, payload)

    def memo(self, key: object, kind: type[R], make: Callable[[], R]) -> R:
        record = self.get(key, kind)
        if record is None:
            record = make()
            self.put(key, record)
        return record

    def trim(self, most: int = limits.CACHE_BYTES) -> None:
        """Delete the entries unused for longest until the rest fit."""
        if self.folder is None:
            return
        used = 0
        for entry in sorted(_entries(self.folder), reverse=True):
            used += max(entry.size, _BLOCK_BYTES)
            if used > most or entry.is_abandoned:
                with suppress(OSError):
                    os.unlink(entry.path)


@dataclass(frozen=True)
class TrialCache(Cache):
    """Reads the folder and never changes it. New entries stay among this process's recent ones, which are bounded."""

    # Each with its size, so that a worker can hand them back.
    added: list[tuple[Path, Record, int]] = field(default_factory=list, compare=False, repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        return TrialCache, (self.folder,)

    def _entry(self, path: Path, kind: type[R]) -> R | None:
        remembered = _recent.get(path)
        return remembered if isinstance(remembered, kind) else _read(path, kind, touch=False)

    def put(self, key: object, record: Record) -> None:
        if path := self._path(key, type(record)):
            self.adopt([(path, record, len(record.model_dump_json()))])

    def adopt(self, entries: list[tuple[Path, Record, int]]) -> None:
        for entry in entries:
            _recent.keep(*entry)
        self.added.extend(entries)

    def trim(self, most: int = limits.CACHE_BYTES) -> None:
        """The folder is left as it is."""
