"""The only door to the disk for a project: its own folder and the bundled content."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from report_builder.core import limits
from report_builder.core.digest import digest
from report_builder.core.errors import InputError, Place, suggest
from report_builder.core.text import decode

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the content and templates inside the package; a checkout has them beside it.
_BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
CONTENT = _BUNDLED / "content"
TEMPLATES = _BUNDLED / "templates"
MAIN_FILES = ("report.yaml", "report.yml")

_MEGABYTE = 1_000_000
# How much of an unusable file name an error repeats.
_QUOTED_NAME = 80


def bundled_projects() -> list[str]:
    return sorted(path.parent.name for path in CONTENT.glob("*/report.yaml"))


def shown(path: Path) -> str:
    """A path as short as it can be while still leading to the file."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def read_bytes(path: Path, limit: int) -> bytes:
    place = Place(shown(path))
    try:
        if not path.is_file():
            raise InputError("There is no such file.", "Check the path.", place)
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}.", "Check its permissions.", place) from None
    if len(data) > limit:
        raise InputError(f"The file is larger than the limit of {limit // _MEGABYTE} MB.", "Make it smaller.", place)
    return data


def inside(folder: Path, name: str) -> Path:
    """The file `name` of `folder`, refused if it, or a link on the way, leads out."""
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        # Only asking the system shows whether it accepts the name.
        path.exists()
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"'{name[:_QUOTED_NAME]}' is not a usable file name.", "Rename the file.") from None
    if "://" in name or not path.is_relative_to(folder):
        raise InputError(
            f"'{name}' is outside the project folder, and a project reads nothing from elsewhere.",
            "Copy the file into the project folder.",
        )
    return path


@dataclass
class Files:
    """The folders of a project and of those it extends, nearest first."""

    folders: list[Path]
    # What was looked up, and the digest of what was found: the evidence that earlier output is still current.
    consulted: dict[str, str] = field(default_factory=dict)

    def find(self, name: str) -> Path | None:
        """The nearest file called `name`. Its absence is recorded too, since adding it would change the output."""
        self.consulted[name] = ""
        for folder in self.folders:
            path = inside(folder, name)
            if path.is_file():
                self.consulted[name] = digest(read_bytes(path, limits.DATA_BYTES))
                return path
        return None

    def path(self, name: str) -> Path:
        if found := self.find(name):
            return found
        folder = inside(self.folders[0], name).parent
        nearby = sorted(str(Path(name).parent / path.name) for path in folder.glob("*.*"))
        raise InputError(f"The project has no file '{name}'.", suggest(name, nearby, "files there"))

    def unchanged(self, consulted: dict[str, str]) -> bool:
        """Whether looking the same names up would find the same content."""
        fresh = Files(self.folders)
        try:
            for name in consulted:
                fresh.find(name)
        except InputError:
            return False
        return fresh.consulted == consulted


def read_text(path: Path) -> str:
    return _decoded(read_bytes(path, limits.TEXT_BYTES), shown(path))


@lru_cache(maxsize=128)
def _decoded(data: bytes, file: str) -> str:
    return decode(data, file)
