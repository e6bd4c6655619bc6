"""Running templates: one environment for each edition, and errors that name the author's line."""

import math
import re
import traceback
from collections.abc import Callable
from functools import lru_cache
from types import CodeType
from typing import Any, TypeVar

import jinja2

from report_builder.core import guards, limits, numbers
from report_builder.core.errors import InputError, Place, ReportBuilderError, suggest
from report_builder.document.templating import phrases, released
from report_builder.document.templating.sandbox import Sandbox
from report_builder.document.templating.sources import Sources
from report_builder.project.files import TEMPLATES, Files, shown

T = TypeVar("T")


def _printable(value: Any) -> Any:
    if value is None:
        raise InputError("This value does not exist for the present results.", "Guard the sentence with {% if %}.")
    if isinstance(value, float):
        return numbers.plain(value, 6)
    if isinstance(value, str | int | jinja2.Undefined):
        return value
    raise InputError(
        "This is a whole list or object, not something to print.", "Pick one of its parts, or add a filter."
    )


def _printable_prose(value: Any) -> Any:
    """A macro's output loses its outer line ends, which would otherwise start a new paragraph."""
    return value.strip() if isinstance(value, str) and "\n" in value else _printable(value)


def _environment(flavour: str, **options: Any) -> Sandbox:
    # In Markdown {# opens a label or belongs to LaTeX, so comments are written as in HTML.
    comments = {"comment_start_string": "<!--", "comment_end_string": "-->"} if flavour == "md" else {}
    blocks = {"trim_blocks": flavour != "md", "lstrip_blocks": flavour != "md", "keep_trailing_newline": True}
    finalize = _printable_prose if flavour == "md" else _printable
    environment = _Remembering(autoescape=flavour == "html", finalize=finalize, **comments, **blocks, **options)
    environment.flavour = flavour
    environment.filters |= phrases.FILTERS
    environment.tests["finite"] = math.isfinite
    return environment


class _Remembering(Sandbox):
    """Compiles each text once in a process. Compiled templates are code, so they are never kept on disk."""

    flavour: str

    def getattr(self, obj: Any, attribute: str) -> Any:
        view = released.ATTRIBUTES.get((type(obj), attribute))
        return view(obj) if view else super().getattr(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        view = released.ATTRIBUTES.get((type(obj), argument)) if isinstance(argument, str) else None
        return view(obj) if view else super().getitem(obj, argument)

    def compile(self, source: Any, name: Any = None, filename: Any = None, *args: Any, **kwargs: Any) -> Any:
        if not isinstance(source, str):
            return super().compile(source, name, filename, *args, **kwargs)
        return _compiled(self.flavour, source, name, filename)


@lru_cache(maxsize=256)
def _compiled(flavour: str, source: str, name: str | None, filename: str | None) -> CodeType:
    return Sandbox.compile(_environment(flavour), source, name, filename)


class Templates:
    """`flavour` is md for prose, html for pages, and text for style sheets and scripts."""

    def __init__(self, files: Files, edition: str, flavour: str) -> None:
        self.sources = Sources(files, edition)
        self.environment = _environment(flavour, loader=self.sources, auto_reload=False)

    def load(self, name: str) -> jinja2.Template:
        return self.guarded(lambda: self.environment.get_template(name))

    def render(self, name: str, /, **context: Any) -> str:
        template = self.load(name)
        return self.guarded(lambda: template.render(context))

    def guarded(self, work: Callable[[], T]) -> T:
        self.environment.turns = 0
        try:
            return guards.within(limits.TEMPLATE_SECONDS, work)
        except TimeoutError:
            cause = f"The template ran for more than {limits.TEMPLATE_SECONDS:g} seconds."
            raise InputError(cause, "Make its loops smaller.", self._last_loaded()) from None
        except ReportBuilderError as error:
            error.place = error.place or self._place_of(error)
            raise
        except jinja2.TemplateSyntaxError as error:
            unknown = re.match(r"No filter named '(\w+)'", error.message or "")
            filters = [name for name in self.environment.filters if not name.startswith("_")]
            remedy = (
                suggest(unknown[1], filters, "filters") if unknown else "Check the {{ ... }} and {% ... %} tags here."
            )
            place = self.sources.place(error.filename or list(self.sources.texts)[-1], error.lineno)
            raise InputError(f"Template error: {(error.message or '').rstrip('.')}.", remedy, place) from None
        except (
            jinja2.TemplateError,
            ArithmeticError,
            TypeError,
            ValueError,
            LookupError,
            AttributeError,
            RecursionError,
            SyntaxError,
        ) as error:
            raise self._explained(error) from error

    def _explained(self, error: Exception) -> InputError:
        unknown = re.match(r"'(\w+)' is undefined", str(error))
        if unknown:
            remedy = suggest(unknown[1], sorted(self.environment.globals), "names")
            return InputError(f"Unknown name '{unknown[1]}'.", remedy, self._place_of(error))
        remedy = "Check the expression, and guard it with {% if %} where a result may be absent."
        return InputError(f"This cannot be worked out: {str(error)[:200].rstrip('.')}.", remedy, self._place_of(error))

    def _last_loaded(self) -> Place | None:
        return Place(list(self.sources.texts)[-1]) if self.sources.texts else None

    def _place_of(self, error: BaseException) -> Place | None:
        """The innermost line of the author's own files, or failing that of a bundled template."""
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in self.sources.texts]
        own = [frame for frame in frames if not frame.filename.startswith(shown(TEMPLATES))] or frames
        return self.sources.place(own[-1].filename, own[-1].lineno or 1) if own else self._last_loaded()
