"""A project's YAML file laid over the files that it extends."""

import re
from dataclasses import dataclass
from pathlib import Path

from report_builder.core import limits
from report_builder.core.errors import InputError, located, suggest
from report_builder.project.files import CONTENT, MAIN_FILES, bundled_projects, inside, read_text, shown
from report_builder.project.layers import overlay
from report_builder.project.strict_yaml import Document, read_yaml
from report_builder.project.task_likes import sparing_orphans
from report_builder.project.tasks import Kinds

# Markdown files that are about the folder rather than part of the report, and editors' backups.
_NOT_PROSE = re.compile(r"(readme|license|licence|changelog|notes?|todo)\b|[._~#]", re.IGNORECASE)


@dataclass(frozen=True)
class Sources:
    """The merged document, the folders of its files (nearest first) and the nearest prose."""

    document: Document
    folders: list[Path]
    prose: tuple[str, ...]


def read_sources(path: Path, kinds: Kinds) -> Sources:
    return _read(path, kinds, root=path.parent, descendants=())


def _read(path: Path, kinds: Kinds, root: Path, descendants: tuple[Path, ...]) -> Sources:
    """`root` is the folder that `extends` may not leave, and `descendants` are the files that led here."""
    document = read_yaml(read_text(path), shown(path))
    if not isinstance(document.data, dict):
        raise InputError("The file holds no settings.", "It needs the keys models and tasks.", document.place())
    prose = _prose_beside(path)
    parent = document.data.get("extends")
    if not isinstance(parent, str):
        return Sources(document, [path.parent], prose)

    chain = (*descendants, path)
    with located(document.place("extends")):
        parent_path, parent_root = _find_parent(parent, path, root)
        if parent_path in chain or len(chain) > limits.EXTENDS_DEPTH:
            raise InputError("These files extend each other in a circle, or too deeply.", "Remove one 'extends'.")
    base = _read(parent_path, kinds, parent_root, chain)
    data = overlay(base.document.data, document.data)
    places = base.document.places | document.places
    folders = list(dict.fromkeys([path.parent, *base.folders]))
    return Sources(sparing_orphans(base.document, Document(data, places), kinds), folders, prose or base.prose)


def _prose_beside(path: Path) -> tuple[str, ...]:
    pattern = "*.md" if path.name in MAIN_FILES else f"{path.stem}.md"
    names = [file.name for file in path.parent.glob(pattern)]
    return tuple(sorted(name for name in names if not _NOT_PROSE.match(name)))


def _find_parent(parent: str, child: Path, root: Path) -> tuple[Path, Path]:
    """The file that `extends: parent` names, and the folder that its own `extends` may not leave."""
    if parent in bundled_projects():
        return CONTENT / parent / "report.yaml", CONTENT / parent
    path = inside(root, str(child.parent.relative_to(root) / parent))
    if not path.is_file():
        remedy = suggest(parent, bundled_projects(), "bundled projects")
        raise InputError(f"There is no '{parent}' to extend.", remedy)
    return path, root
