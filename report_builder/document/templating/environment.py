"""The sandbox, set up for each flavour of template."""

import math
from collections.abc import Iterable
from functools import lru_cache, partial
from types import CodeType
from typing import Any, Literal

import jinja2
from jinja2 import nodes

from report_builder.core import limits
from report_builder.document.armour import LITERAL_BRACE, armour
from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText
from report_builder.document.templating import compiled, costs, phrases, printing, released
from report_builder.document.templating.arguments import group_arguments
from report_builder.document.templating.expressions_in_formulas import bracket_expressions
from report_builder.document.templating.numbers_in_formulas import set_numbers_as_mathematics
from report_builder.document.templating.own_commands import OwnCommand, commands_defined_in
from report_builder.document.templating.revision import Revision
from report_builder.document.templating.sandbox import Sandbox, allows
from report_builder.document.templating.sources import is_bundled
from report_builder.document.templating.thinned_paths import OfferedPaths
from report_builder.kinds.shared.runs.path import Path

# Prose, pages, and the style sheets and scripts.
Flavour = Literal["md", "html", "text"]
_LINE_BY_LINE = {"trim_blocks": True, "lstrip_blocks": True, "finalize": printing.printable}
_OPTIONS: dict[Flavour, dict[str, object]] = {
    # In Markdown {# opens a label or belongs to LaTeX, so comments are written as in HTML.
    "md": {"comment_start_string": "<!--", "comment_end_string": "-->", "finalize": printing.printable_prose},
    "html": {"autoescape": True, **_LINE_BY_LINE},
    "text": {**_LINE_BY_LINE},
}


class Environment(Sandbox):
    def __init__(self, flavour: Flavour, loader: jinja2.BaseLoader | None = None) -> None:
        super().__init__(loader=loader, auto_reload=False, keep_trailing_newline=True, **_OPTIONS[flavour])
        self.flavour = flavour
        self.paths = OfferedPaths()
        self.notices = Notices()
        self._commands: dict[str, OwnCommand] = {}
        if flavour == "html":
            self.concat = partial(costs.joined, most=limits.PAGE_CHARACTERS)
        if flavour == "md":
            self.concat = self._joined_prose
        self.filters.update(phrases.FILTERS)
        self.filters.update(printing.FILTERS)
        self.filters["as_text"] = armour
        self.tests["finite"] = math.isfinite

    def _joined_prose(
        self, parts: Iterable[object], separator: str = "", most: int = limits.TEMPLATE_CHARACTERS
    ) -> str:
        """Here, so that it is done for a macro or a caption too, before a filter can lose the origins."""
        text = costs.joined(parts, separator, most)
        if not isinstance(text, SourcedText):
            return text
        self._commands |= commands_defined_in(text)
        revision = Revision(text, self.notices, self._commands)
        if revision.values:
            # First, since the others ask what it finds.
            group_arguments(revision)
            bracket_expressions(revision)
            set_numbers_as_mathematics(revision)
        return revision.revised()

    def rewritten(self, tree: nodes.Template, source: str, file: str) -> nodes.Template:
        if self.flavour != "md":
            return tree
        if LITERAL_BRACE in source:
            tree = printing.RestoreBraces().visit(tree)
        # What a bundled template prints takes the line that asked for it, since that is what an author can change.
        return tree if is_bundled(file) else printing.TrackOrigins(file).visit(tree)

    def getattr(self, obj: object, attribute: str) -> object:
        # An author may call a measure or a variable by the name of a method that templates cannot use, such as pop.
        if isinstance(obj, dict) and attribute in obj and not allows(obj, attribute):
            return obj[attribute]
        view = released.ATTRIBUTES.get((type(obj), attribute))
        return view(obj) if view else self._offered(super().getattr(obj, attribute), obj)

    def getitem(self, obj: object, argument: Any) -> object:
        view = released.ATTRIBUTES.get((type(obj), argument)) if isinstance(argument, str) else None
        return view(obj) if view else self._offered(super().getitem(obj, argument), obj)

    def _offered(self, value: object, owner: object) -> object:
        return self.paths.offer(value, owner) if type(value) is Path else value

    def compile(self, source: Any, name: Any = None, filename: Any = None, *args: Any, **kwargs: Any) -> Any:
        if isinstance(source, str):
            return _compiled(self.flavour, source, name, filename)
        return super().compile(source, name, filename, *args, **kwargs)


@lru_cache(maxsize=512)
def _compiled(flavour: Flavour, source: str, name: str | None, filename: str | None) -> CodeType:
    def compile_it() -> CodeType:
        return Sandbox.compile(environment, source, name, filename)

    environment = Environment(flavour)
    if filename and is_bundled(filename):
        return compiled.kept(environment, (flavour, source, name), filename, compile_it)
    return compile_it()
