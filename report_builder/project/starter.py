"""A new project folder: a copy of a bundled project, or a small commented one."""

import json
from pathlib import Path

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.files import CONTENT, TEMPLATES, bundled_projects
from report_builder.project.json_schema import json_schema
from report_builder.project.tasks import Kinds

SCHEMA_FILE = "report.schema.json"


def _source_files(source: str | None) -> dict[str, bytes]:
    """The content of each file, by its path in the new folder."""
    if source is None:
        return {"report.yaml": (TEMPLATES / "starter.yaml").read_bytes()}
    if source not in bundled_projects():
        raise InputError(f"There is no bundled project '{source}'.", suggest(source, bundled_projects(), "projects"))
    root = CONTENT / source
    paths = sorted(path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def start_project(folder: Path, source: str | None, kinds: Kinds) -> None:
    files = _source_files(source)
    # This comment is what makes an editor complete and check the keys.
    schema_comment = f"# yaml-language-server: $schema={SCHEMA_FILE}\n"
    files["report.yaml"] = schema_comment.encode() + files["report.yaml"]
    schema = json.dumps(json_schema(kinds), indent=1)
    files[SCHEMA_FILE] = f"{schema}\n".encode()

    for name in files:
        if (folder / name).exists():
            place = Place(str(folder / name))
            raise InputError("This file exists already, so nothing was written.", "Choose a new folder.", place)
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
