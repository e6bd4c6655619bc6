"""Finding and loading prose and templates, for one edition."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import jinja2

from report_builder.core.errors import InputError, Place, suggest
from report_builder.document.editions import for_edition
from report_builder.document.templating.beside_latex import prepare, without_comments
from report_builder.project.files import TEMPLATES, Files, inside, read_text, shown
from report_builder.project.front_matter import without_front_matter

# Prefixes of a template's name: a prose file of the project, and a bundled template even if it is overridden.
PROSE = "prose:"
BUNDLED = "bundled:"
_LONGEST_QUOTE = 200


def is_bundled(file: str) -> bool:
    return Path(file).resolve().is_relative_to(TEMPLATES)


class Sources(jinja2.BaseLoader):
    """Remembers the lines of what it loaded, so that a place can quote them."""

    def __init__(self, files: Files, edition: str) -> None:
        self.files = files
        self.edition = edition
        self.lines: dict[str, list[str]] = {}

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool] | None]:
        path = self._find(template)
        file, text = shown(path), read_text(path)
        self.lines[file] = text.split("\n")
        is_prose = template.startswith(PROSE)
        if not (is_prose or template.endswith(".md")):
            return text, file, None
        return _for_jinja(text, file, self.edition, is_prose, self._is_partial(path)), file, None

    def _find(self, template: str) -> Path:
        if template.startswith(PROSE):
            return self.files.path(template.removeprefix(PROSE))
        if template.startswith(BUNDLED):
            return _bundled(template.removeprefix(BUNDLED))
        beside_prose = self.files.find(template) if template.endswith(".md") else None
        return beside_prose or self.files.find(f"templates/{template}") or _bundled(template)

    def _is_partial(self, path: Path) -> bool:
        folders = [TEMPLATES, *(folder / "templates" for folder in self.files.folders)]
        return any(path.is_relative_to(folder) for folder in folders)

    def place(self, file: str, line: int) -> Place:
        lines = self.lines.get(file, [])
        quoted = lines[line - 1].strip()[:_LONGEST_QUOTE] if 0 < line <= len(lines) else ""
        return Place(file, line, quoted)

    @property
    def last_loaded(self) -> str:
        return next(reversed(self.lines), "")


@lru_cache(maxsize=256)
def _for_jinja(text: str, file: str, edition: str, is_prose: bool, is_partial: bool) -> str:
    text = without_comments(text if is_partial else without_front_matter(text))
    # A file of macros is not cut: the handout calls only those that need no results.
    if is_prose or ":::" in text or not is_partial:
        text = for_edition(text, edition, file)
    return prepare(text)


def _bundled(name: str) -> Path:
    path = inside(TEMPLATES, name)
    if not path.is_file():
        known = sorted(found.relative_to(TEMPLATES).as_posix() for found in TEMPLATES.rglob("*.*"))
        raise InputError(f"There is no template or file '{name}'.", suggest(name, known, "templates"))
    return path
