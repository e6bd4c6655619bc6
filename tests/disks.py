"""Disks that misbehave."""

import errno
import io
import os
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def held(*paths, readable=True):
    """As on Windows, a file that another program has open cannot be replaced, renamed, deleted or written."""
    names = {os.path.abspath(path) for path in paths}

    def refuse(*touched):
        if any(not isinstance(path, int) and os.path.abspath(path) in names for path in touched):
            first, *rest = map(os.fspath, touched)
            raise PermissionError(errno.EACCES, "Access is denied", first, None, *rest)

    def guarded(function, count):
        def call(*arguments, **options):
            refuse(*arguments[:count])
            return function(*arguments, **options)

        return call

    def guarded_open(file, mode="r", *arguments, real=io.open, **options):
        if not readable or set(mode) & set("wax+"):
            refuse(file)
        return real(file, mode, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        for name, count in {"replace": 2, "rename": 2, "unlink": 1, "remove": 1}.items():
            patch.setattr(os, name, guarded(getattr(os, name), count))
        patch.setattr("io.open", guarded_open)
        patch.setattr("builtins.open", guarded_open)
        yield


class Killed(BaseException):
    """From then on nothing reaches the disk, so no clearing up can."""


class Mishap:
    """Counts the changes made to the disk, and spoils one of them, just before or just after it is made."""

    def __init__(self, kind, step, after=False):
        self.kind = kind
        self.steps_left = step
        self.after = after
        self.has_happened = False

    def _strike(self, path):
        self.has_happened = True
        raise OSError(errno.EIO, "Input/output error", str(path)) if self.kind is OSError else self.kind()

    def _spoilt(self, function, writes=False):
        def call(path, *arguments, **options):
            if self.has_happened and self.kind is Killed:
                raise Killed
            self.steps_left -= 1
            if self.steps_left != -1:
                return function(path, *arguments, **options)
            if self.after:
                function(path, *arguments, **options)
            elif writes:
                function(path, arguments[0][: len(arguments[0]) // 2])
            return self._strike(path)

        return call

    @contextmanager
    def waiting(self):
        with pytest.MonkeyPatch.context() as patch:
            for name in ("replace", "rename", "unlink", "mkdir", "rmdir"):
                patch.setattr(os, name, self._spoilt(getattr(os, name)))
            patch.setattr(Path, "write_bytes", self._spoilt(Path.write_bytes, writes=True))
            yield
