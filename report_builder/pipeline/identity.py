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


def folder_digest(folder: Path, suffix: str = "") -> str:
    """With plain strings for paths, since pathlib would take a fifth of an up-to-date build."""
    top = str(folder)
    contents = []
    for parent, folders, names in os.walk(top):
        folders[:] = [name for name in folders if name != "__pycache__"]
        paths = [os.path.join(parent, name) for name in names if name.endswith(suffix)]
        contents += [(path.removeprefix(top), _file_digest(path)) for path in paths if os.path.isfile(path)]
    return digest(sorted(contents))


def _file_digest(path: str) -> str:
    with open(path, "rb", buffering=0) as stream:
        return digest(stream.read())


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
    return digest((folder_digest(PACKAGE, ".py"), sys.version, platform.machine(), _installed_libraries()))


def inputs_digest(project: "Project") -> str:
    """Everything that a build reads, apart from the project's other files, which it lists as it consults them."""
    return digest((software(), folder_digest(TEMPLATES), project.document.data, project.prose, project.date))
