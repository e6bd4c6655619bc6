"""Template and prose files, prepared so that ordinary LaTeX can stand beside Jinja."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from pathlib import Path

import jinja2

from report_builder.core.errors import InputError, Place, suggest
from report_builder.document.armour import LITERAL_BRACE, unarmour
from report_builder.document.editions import for_edition
from report_builder.project.files import TEMPLATES, Files, inside, read_text, shown

PROSE = "prose:"
BUNDLED = "bundled:"
# No pattern reads past the next opening of its own kind, which keeps the time linear in the text.
_TAG = re.compile(
    r"""(?P<code>^[ ]*```.*\n(?s:.*?)^[ ]*```)
    | (?P<tag>\{%[-+]?\s*(?:end)?(?:if|elif|else|for|set|macro|call|filter|include|import|from|with|raw)\b
        (?s:(?!\{%).)*?%\}
      | \{%[-+]?[ ](?:(?!\{%).)*?%\}
      | \{\{-?\s(?s:(?!\{\{\s).)*?\}\}
      | (?<![}^_])(?<!\\frac)\{\{[A-Za-z_]\w[^{}\\^\n]*\}\})
    | \{(?=%|\{\S)""",
    re.VERBOSE | re.MULTILINE,
)
_TAGS_ALONE = re.compile(r"^[ \t]*((?:\{%(?:(?!%\}).)*%\}[ \t]*)*\{%(?:(?!%\}).)*?)(-?%\})[ \t]*\n", re.MULTILINE)
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: "<!-- " + "\n" * match[0].count("\n") + " -->", text)


def prepare(text: str) -> str:
    """Hide LaTeX's {{ and {% from Jinja, and let a line that holds only tags vanish with its line end."""

    def protect(match: re.Match[str]) -> str:
        if match["code"]:
            return re.sub(r"\{\{(?! )", LITERAL_BRACE + "{", match[0])
        return match[0] if match["tag"] else LITERAL_BRACE

    return _TAGS_ALONE.sub("\\1\n\\2", _TAG.sub(protect, text))


def find_template(files: Files, name: str) -> Path:
    """The project's own templates/NAME, or else the bundled one."""
    path = files.find(f"templates/{name}") or inside(TEMPLATES, name)
    if not path.is_file():
        known = sorted(found.relative_to(TEMPLATES).as_posix() for found in TEMPLATES.rglob("*.*"))
        raise InputError(f"There is no template or file '{name}'.", suggest(name, known, "templates"))
    return path


class Sources(jinja2.BaseLoader):
    """Loads for one edition, and remembers what it loaded so that errors can quote it."""

    def __init__(self, files: Files, edition: str) -> None:
        self.files, self.edition = files, edition
        self.texts: dict[str, str] = {}

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool] | None]:
        is_prose = template.startswith(PROSE)
        name = template.removeprefix(PROSE)
        path = self.files.path(name) if is_prose else self.files.find(name) if name.endswith(".md") else None
        if template.startswith(BUNDLED):
            path = inside(TEMPLATES, template.removeprefix(BUNDLED))
        path = path or find_template(self.files, name)
        text = self.texts[shown(path)] = read_text(path)
        if is_prose or name.endswith(".md"):
            text = without_comments(text)
            text = prepare(
                for_edition(text, self.edition, shown(path))
                if is_prose or ":::" in text or not self.is_partial(path)
                else text
            )
        return text, shown(path), None

    def is_partial(self, path: Path) -> bool:
        """A file of macros is not cut by edition: the handout calls only those that need no results."""
        return any(
            path.is_relative_to(folder) for folder in (TEMPLATES, *(f / "templates" for f in self.files.folders))
        )

    def place(self, file: str, line: int) -> Place:
        return Place.in_text(file, self.texts.get(file, ""), line)

    def search(self, needle: str, context: str) -> Place | None:
        """The source line that holds `needle` and looks most like `context`, which templates may have filled in."""
        context = " ".join(unarmour(context).split())[:300]
        best: tuple[int, Place] | None = None
        for file, text in self.texts.items():
            for number, line in enumerate(text.split("\n"), 1):
                if needle in line and line.strip():
                    score = SequenceMatcher(None, line[:2000], context, autojunk=False).find_longest_match().size
                    if best is None or score > best[0]:
                        best = score, self.place(file, number)
        return best[1] if best else None
