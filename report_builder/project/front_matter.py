"""The YAML between two lines of dashes at the top of a prose file."""

import re
from collections.abc import Iterable

import yaml

from report_builder.project.schema import Settings

# It must open with a key in lower case, since a rule, a sentence and an underline are Markdown too.
_FRONT_MATTER = re.compile(
    r"\s*---[ \t]*\n(?P<yaml>(?:#.*\n|\n)*+[a-z][\w-]*:(?:[ \t].*)?\n(?:.*\n)*?)(?:---|\.\.\.)[ \t]*$", re.MULTILINE
)
# Pandoc's older form: the title, the authors and the date, a line each.
_TITLE_BLOCK = re.compile(r"% (?P<title>.+)\n% (?P<authors>.+)\n% (?P<date>.*\d{4}.*)$(?!\n%)", re.MULTILINE)
_SETTINGS = {"title": "title", "subtitle": "subtitle", "author": "authors", "authors": "authors", "date": "date"}
# How Quarto, R Markdown and LaTeX ask for the day of the build.
_TODAY = re.compile(r"now|last-modified|\\today|`r .*Sys\.(?:Date|time).*")
_MOST_READ = 20_000


def without_front_matter(text: str) -> str:
    """No line moves."""
    found = _FRONT_MATTER.match(text) or _TITLE_BLOCK.match(text)
    return "\n" * found[0].count("\n") + text[found.end() :] if found else text


def with_front_matter(settings: Settings, texts: Iterable[str]) -> Settings:
    """`settings`, with what they lack of the title block taken from the first of the `texts` that gives it."""
    added: dict[str, object] = {}
    for text in texts:
        for key, node in _entries(text):
            name = _SETTINGS.get(key)
            if name and name not in settings.model_fields_set and (value := _value(name, node)):
                added.setdefault(name, value)
    return settings.model_copy(update=added)


def _entries(text: str) -> list[tuple[str, yaml.Node]]:
    if block := _TITLE_BLOCK.match(text):
        return [(key, yaml.ScalarNode("", words)) for key, words in block.groupdict().items()]
    found = _FRONT_MATTER.match(text)
    try:
        root = yaml.compose(found["yaml"][:_MOST_READ], yaml.BaseLoader) if found else None
    except (yaml.YAMLError, RecursionError):
        # It was written for another program, which may be more lenient.
        return []
    return _pairs(root)


def _pairs(node: yaml.Node | None) -> list[tuple[str, yaml.Node]]:
    return [(_words(key), value) for key, value in node.value] if isinstance(node, yaml.MappingNode) else []


def _value(name: str, node: yaml.Node) -> str | list[str]:
    if name == "authors":
        people = node.value if isinstance(node, yaml.SequenceNode) else [node]
        names = (_words(dict(_pairs(person)).get("name", person)) for person in people)
        return [name for name in names if name]
    words = _words(node)
    return "today" if name == "date" and _TODAY.fullmatch(words) else words


def _words(node: yaml.Node) -> str:
    if not isinstance(node, yaml.ScalarNode):
        return ""
    # YAML's escapes can spell characters that no input file may hold.
    return "".join(filter(str.isprintable, " ".join(node.value.split())))
