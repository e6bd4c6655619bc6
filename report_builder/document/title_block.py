"""The title block is plain text, since it also serves for running heads and the files' metadata."""

import re

from report_builder.core.errors import Place
from report_builder.document.markdown.delimiters import formulas_opening
from report_builder.document.notices import Notices
from report_builder.project.files import read_text, shown
from report_builder.project.loader import Project


def warn_of_formulas_in_title(project: Project, notices: Notices) -> None:
    for name in ("title", "subtitle", "course"):
        text = getattr(project.settings, name) or ""
        if any(formulas_opening(text, 0, len(text), len(text))):
            cause = f"The {name} is plain text, so its formula is printed as it stands."
            notices.warn(_place(name, project), cause, "Write it in words or plain characters, as in exp(At).")


def _place(name: str, project: Project) -> Place:
    """In the YAML, or else in a file's front matter."""
    in_yaml = project.document.place(name)
    if in_yaml.source.lstrip().startswith(name):
        return in_yaml
    for path in map(project.files.path, project.prose):
        text = read_text(path)
        if found := re.search(rf"^{name}:", text, re.MULTILINE):
            return Place.in_text(shown(path), text, text.count("\n", 0, found.start()) + 1)
    return in_yaml
