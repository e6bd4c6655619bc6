"""Records kept by the digest of all they depend on. Entries are checksummed JSON, so reading one runs no code."""

import os
import re
import tempfile
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from report_builder.core import limits
from report_builder.core.digest import digest
from report_builder.core.records import Record
from report_builder.pipeline.identity import software

R = TypeVar("R", bound=Record)
FOLDER = ".cache"
_OURS = re.compile(r"[0-9a-f]{64}(\.\w+\.part)?")
_RECENT_BYTES = 8_000_000


class _Recent:
    """The entries last used in this process, which spares a preview from parsing them again."""

    def __init__(self) -> None:
        self.entries: OrderedDict[Path, tuple[Any, int]] = OrderedDict()
        self.size = 0

    def keep(self, path: Path, record: Record, size: int) -> None:
        self.size += size - self.entries.pop(path, (None, 0))[1]
        self.entries[path] = (record, size)
        while self.size > _RECENT_BYTES:
            self.size -= self.entries.popitem(last=False)[1][1]


_recent = _Recent()


@dataclass(frozen=True)
class Cache:
    """With no folder, nothing is kept."""

    folder: Path | None = None

    def _path(self, key: object, kind: type[Record]) -> Path | None:
        return self.folder and self.folder / digest((software(), kind.__module__, kind.__qualname__, key))

    def get(self, key: object, kind: type[R]) -> R | None:
        path = self._path(key, kind)
        if path is None:
            return None
        try:
            if path.is_symlink() or not path.is_file() or path.stat().st_size > limits.CACHE_BYTES:
                return None
            os.utime(path)
            if path in _recent.entries:
                _recent.entries.move_to_end(path)
                return _recent.entries[path][0]
            checksum, _, payload = path.read_bytes().partition(b"\n")
            if checksum.decode() != digest(path.name.encode() + payload):
                return None
            record = kind.model_validate_json(payload)
        except (OSError, ValueError):
            return None
        _recent.keep(path, record, len(payload))
        return record

    def put(self, key: object, record: Record) -> None:
        if (path := self._path(key, type(record))) is None:
            return
        payload = record.model_dump_json().encode()
        _recent.keep(path, record, len(payload))
        # A cache that cannot be written only makes the next build slower.
        with suppress(OSError):
            if path.parent.is_file():
                path.parent.unlink()
            path.parent.mkdir(parents=True, exist_ok=True)
            handle, partial = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".part", dir=path.parent)
            with os.fdopen(handle, "wb") as stream:
                stream.write(digest(path.name.encode() + payload).encode() + b"\n" + payload)
            os.replace(partial, path)

    def memo(self, key: object, kind: type[R], make: Callable[[], R]) -> R:
        record = self.get(key, kind)
        if record is None:
            record = make()
            self.put(key, record)
        return record

    def trim(self, most: int = limits.CACHE_BYTES) -> None:
        """Delete the entries unused for longest until the rest fit."""
        entries = []
        with suppress(OSError):
            for entry in os.scandir(self.folder) if self.folder else ():
                if _OURS.fullmatch(entry.name):
                    with suppress(OSError):
                        entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        for _, size, path in sorted(entries, reverse=True):
            most -= max(size, 4096)
            if most < 0:
                with suppress(OSError):
                    os.unlink(path)
