"""Digests that tell whether anything a result depends on has changed."""

import os
import platform
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from report_builder.core.digest import digest
from report_builder.project.files import PACKAGE, TEMPLATES

if TYPE_CHECKING:
    from report_builder.project.loader import Project


def folder_digest(folder: Path, pattern: str = "*") -> str:
    files = sorted(path for path in folder.rglob(pattern) if path.is_file())
    contents = [(path.relative_to(folder).as_posix(), digest(path.read_bytes())) for path in files]
    return digest(contents)


def _installed_libraries() -> list[str]:
    """The names of their metadata folders, which hold their versions and are quicker to list than to read."""
    names: set[str] = set()
    for entry in sys.path:
        with suppress(OSError):
            names.update(os.listdir(entry))
    return sorted(name for name in names if name.endswith((".dist-info", ".egg-info")))


@cache
def software() -> str:
    """Our code, Python, and the version of every installed library."""
    return digest((folder_digest(PACKAGE, "*.py"), sys.version, platform.machine(), _installed_libraries()))


def inputs_digest(project: "Project") -> str:
    """Everything that a build reads, apart from the project's other files, which it lists as it consults them."""
    return digest((software(), folder_digest(TEMPLATES), project.document.data, project.prose, project.date))
