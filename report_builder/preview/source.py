"""A project's YAML file as its bytes, changed in single values and in nothing else."""

import os
import re
import shutil
import stat
import tempfile
from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from report_builder.core import limits
from report_builder.core.errors import InputError, Place
from report_builder.core.text import decode
from report_builder.preview.yaml_edit import edit_for
from report_builder.project.files import read_bytes, shown
from report_builder.project.strict_yaml import read_yaml

# Those that `decode` reads. Each of these keeps a byte-order mark as a character, and so writes it back.
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")
_LINE_END = re.compile("\r*\n|\r")
# Accents that were composed with the letter before them when the file was read.
_LOOSE_ACCENTS = re.compile("[\u0300-\u036f]*")


class FileChanged(InputError):
    """Someone else has written the file."""


@dataclass(frozen=True)
class Source:
    path: Path
    content: bytes

    @classmethod
    def read(cls, path: Path) -> "Source":
        return cls(path, read_bytes(path, limits.TEXT_BYTES))

    @cached_property
    def text(self) -> str:
        return decode(self.content, shown(self.path))

    @cached_property
    def data(self) -> object:
        return read_yaml(self.text, shown(self.path)).data

    def with_value(self, path: tuple[str, ...], value: str) -> "Source":
        edit = edit_for(self.text, path, value)
        encoding = next(filter(self._is_in, _ENCODINGS))
        raw = self.content.decode(encoding)
        end = _raw_end(raw, edit.end)
        start = end if edit.start == edit.end else _raw_end(raw, edit.start + 1) - 1
        line_end = _LINE_END.search(raw)
        new = edit.text.replace("\n", line_end[0] if line_end else "\n")
        try:
            return replace(self, content=(raw[:start] + new + raw[end:]).encode(encoding))
        except UnicodeEncodeError:
            remedy = "Spell the value in plain letters, or save the file as UTF-8."
            raise InputError(f"The file's encoding cannot hold '{value}'.", remedy, Place(shown(self.path))) from None

    def _is_in(self, encoding: str) -> bool:
        try:
            raw = self.content.decode(encoding)
            return "\0" not in raw and _as_read(raw) == self.text
        except (UnicodeError, InputError):
            return False

    def write_over(self, expected: "Source") -> None:
        """In one step, so that a full disk or a crash leaves the old file whole."""
        if not (os.access(self.path, os.W_OK) and self.path.stat().st_mode & stat.S_IWUSR):
            raise InputError("The file is read-only.", "Allow writing to it.", Place(shown(self.path)))
        handle, partial = tempfile.mkstemp(prefix=f".{self.path.name}.", suffix=".part", dir=self.path.parent)
        try:
            with os.fdopen(handle, "wb") as stream:
                stream.write(self.content)
                stream.flush()
                os.fsync(stream.fileno())
            _copy_permissions(self.path, partial)
            expected.require_unchanged()
            os.replace(partial, self.path)
        finally:
            Path(partial).unlink(missing_ok=True)

    def require_unchanged(self) -> None:
        if not self.path.is_file() or Source.read(self.path) != self:
            remedy = "The page follows the edited file. Look over its values, and press Save again."
            raise FileChanged(f"{self.path.name} changed while you were trying values, so nothing was written.", remedy)


def _as_read(raw: str) -> str:
    return decode(raw.encode(), "")


def _raw_end(raw: str, count: int) -> int:
    """How much of the file's own text reads as `count` characters: reading drops marks and shortens line ends."""
    # Returns at the cut may yet turn out to be part of one line end.
    end = bisect_left(range(len(raw)), count, key=lambda cut: len(_as_read(raw[:cut].rstrip("\r"))))
    accents = _LOOSE_ACCENTS.match(raw, end)
    return accents.end() if accents else end


def _copy_permissions(original: Path, copy: str) -> None:
    shutil.copymode(original, copy)
    if hasattr(os, "chown"):
        status = original.stat()
        with suppress(OSError):
            os.chown(copy, status.st_uid, status.st_gid)
