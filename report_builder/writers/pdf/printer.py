"""Printable HTML to a tagged PDF."""

import logging
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from multiprocessing.util import Finalize
from typing import Any

from report_builder.core.errors import InputError
from report_builder.plotting.canvas import Drawing
from report_builder.writers import fonts
from report_builder.writers.html.page import Printable
from report_builder.writers.pdf import system_libraries

_PIXELS_PER_POINT = 96 / 72


class MissingLibraries(InputError):
    """The PDF cannot be made on this machine, although everything else can."""


@dataclass
class _Picture:
    """Stands in WeasyPrint's image cache for one of our drawings, which is not needed until the page is painted."""

    width: float
    height: float
    drawing: Callable[[], Drawing]

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        return self.width * _PIXELS_PER_POINT, self.height * _PIXELS_PER_POINT, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        scale = f"{width / self.width:.5f} 0 0 {height / self.height:.5f} 0 0 cm"
        stream.stream.append(f"q {scale}\n{self.drawing().pdf}\nQ".encode())


class _Complaints(logging.Handler):
    """WeasyPrint only logs an image that it failed to draw, and a page with a hole must not be shipped."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@cache
def engine() -> tuple[Any, Any]:
    """WeasyPrint's font configuration with our fonts loaded, and a fetcher that reaches nothing else."""
    if not system_libraries.are_present():
        raise MissingLibraries(
            "The PDF needs the system libraries Pango and HarfBuzz, which are missing. The other files were written.",
            f"Install them with: {system_libraries.install_command()}",
        )
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("font:") and url[5:] in fonts.faces():
                return URLFetcherResponse(url, fonts.faces()[url[5:]][1].read_bytes())
            return super().fetch(url, headers)

    configuration, fetcher = FontConfiguration(), Fetcher(allowed_protocols={"data"})
    CSS(string=fonts.linked(), font_config=configuration, url_fetcher=fetcher)
    # WeasyPrint would delete its copies of the fonts too late in Python's shutdown, and never in a worker.
    Finalize(None, _remove_font_copies, [configuration], exitpriority=0)
    return configuration, fetcher


def _remove_font_copies(configuration: Any) -> None:
    shutil.rmtree(configuration._folder, ignore_errors=True)
    configuration._folder = None


@lru_cache(maxsize=4)
def _stylesheet(text: str) -> Any:
    from weasyprint import CSS

    configuration, fetcher = engine()
    return CSS(string=text, font_config=configuration, url_fetcher=fetcher)


def write_pdf(printable: Printable) -> tuple[bytes, list[str]]:
    """The file, and WeasyPrint's warnings."""
    configuration, fetcher = engine()
    from weasyprint import HTML

    from report_builder.writers.pdf.contents import number_contents
    from report_builder.writers.pdf.floats import lay_out, place_figures

    page = HTML(string=printable.html, url_fetcher=fetcher)
    pictures = {url: _Picture(*picture) for url, picture in printable.pictures.items()}
    options: dict[str, Any] = {"cache": pictures, "pdf_variant": "pdf/ua-1"}
    complaints, logger = _Complaints(), logging.getLogger("weasyprint")
    logger.addHandler(complaints)
    logger.propagate = False
    try:
        document = lay_out(page, configuration, options | {"stylesheets": [_stylesheet(printable.stylesheet)]})
        if not place_figures(document):
            anchored = _stylesheet(printable.stylesheet + ".plot { float: none; margin-bottom: 16px }")
            document = lay_out(page, configuration, options | {"stylesheets": [anchored]})
        number_contents(document)
        data = document.write_pdf(**options)
    finally:
        logger.removeHandler(complaints)
        logger.propagate = True
    messages = {record.getMessage()[:300]: record.levelno for record in complaints.records}
    for message, level in messages.items():
        if level >= logging.ERROR:
            _stylesheet.cache_clear()
            remedy = "Check the project's images and templates; they can use only files inside the project."
            raise InputError(f"The PDF could not be made whole: {message.rstrip('.')}.", remedy)
    return data, list(messages)
