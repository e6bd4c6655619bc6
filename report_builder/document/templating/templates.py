"""Running templates within their time limit, with errors that name the author's line."""

import inspect
import re
import traceback
from collections.abc import Callable
from typing import TypeVar

import jinja2

from report_builder.core import guards, limits
from report_builder.core.errors import InputError, Place, ReportBuilderError, suggest
from report_builder.document.templating.environment import Environment, Flavour
from report_builder.document.templating.sources import Sources, is_bundled
from report_builder.project.files import Files

T = TypeVar("T")
# What a mistaken expression can raise.
_MISTAKES = (
    jinja2.TemplateError,
    ArithmeticError,
    TypeError,
    ValueError,
    LookupError,
    AttributeError,
    RecursionError,
    SyntaxError,
)
_LONGEST_REASON = 200


class Templates:
    def __init__(self, files: Files, edition: str, flavour: Flavour) -> None:
        self.sources = Sources(files, edition)
        self.environment = Environment(flavour, self.sources)
        self._loaded: dict[str, jinja2.Template] = {}

    def load(self, name: str) -> jinja2.Template:
        if name not in self._loaded:
            self._loaded[name] = self.guarded(lambda: self.environment.get_template(name))
        return self._loaded[name]

    def render(self, name: str, /, **context: object) -> str:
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
            raise self._syntax_error(error) from None
        except _MISTAKES as error:
            raise self._mistake(error) from error

    def running_line(self) -> Place | None:
        """The line of the author's that is being run, unless a bundled template is."""
        frame = inspect.currentframe()
        while frame and "__jinja_template__" not in frame.f_globals:
            frame = frame.f_back
        if frame is None:
            return None
        template = frame.f_globals["__jinja_template__"]
        line = template.get_corresponding_lineno(frame.f_lineno)
        return None if is_bundled(template.filename) else self.sources.place(template.filename, line)

    def _syntax_error(self, error: jinja2.TemplateSyntaxError) -> InputError:
        message = error.message or ""
        remedy = "Check the {{ ... }} and {% ... %} tags here."
        if unknown := re.match(r"No filter named '(\w+)'", message):
            filters = [name for name in self.environment.filters if not name.startswith("_")]
            remedy = suggest(unknown[1], filters, "filters")
        place = self.sources.place(error.filename or self.sources.last_loaded, error.lineno)
        return InputError(f"Template error: {message.rstrip('.')}.", remedy, place)

    def _mistake(self, error: Exception) -> InputError:
        if unknown := re.match(r"'(\w+)' is undefined", str(error)):
            remedy = suggest(unknown[1], sorted(self.environment.globals), "names")
            place = self._place_of(error)
            if place and re.search(r"\\[A-Za-z]+\{\{", place.source):
                remedy += " If the two braces are LaTeX's, put a space between them."
            return InputError(f"Unknown name '{unknown[1]}'.", remedy, place)
        reason = str(error)[:_LONGEST_REASON].rstrip(".")
        remedy = "Check the expression, and guard it with {% if %} where a result may be absent."
        return InputError(f"This cannot be worked out: {reason}.", remedy, self._place_of(error))

    def _last_loaded(self) -> Place | None:
        return Place(self.sources.last_loaded) if self.sources.last_loaded else None

    def _place_of(self, error: BaseException) -> Place | None:
        """The innermost line of the author's own files, or failing that of a bundled template."""
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in self.sources.lines]
        if not frames:
            return self._last_loaded()
        own = [frame for frame in frames if not is_bundled(frame.filename)]
        innermost = (own or frames)[-1]
        return self.sources.place(innermost.filename, innermost.lineno or 1)
