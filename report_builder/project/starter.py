"""A new project folder: a copy of a bundled project, or a small commented one."""

import json
from pathlib import Path

from report_builder.core.errors import InputError, Place, suggest
from report_builder.project.files import CONTENT, TEMPLATES, bundled_projects
from report_builder.project.json_schema import json_schema
from report_builder.project.tasks import Kinds

SCHEMA_FILE = "report.schema.json"


def start_project(folder: Path, source: str | None, kinds: Kinds) -> None:
    if source is None:
        files = {"report.yaml": (TEMPLATES / "starter.yaml").read_bytes()}
    elif source in bundled_projects():
        paths = sorted(path for path in (CONTENT / source).rglob("*") if path.is_file())
        files = {path.relative_to(CONTENT / source).as_posix(): path.read_bytes() for path in paths}
    else:
        raise InputError(f"There is no bundled project '{source}'.", suggest(source, bundled_projects(), "projects"))
    files["report.yaml"] = f"# yaml-language-server: $schema={SCHEMA_FILE}\n".encode() + files["report.yaml"]
    files[SCHEMA_FILE] = (json.dumps(json_schema(kinds), indent=1) + "\n").encode()
    for name in files:
        if (folder / name).exists():
            raise InputError(
                "This file exists already, so nothing was written.", "Choose a new folder.", Place(str(folder / name))
            )
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
