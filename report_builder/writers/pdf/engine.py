"""WeasyPrint, loaded once with our fonts, and able to fetch nothing else."""

import shutil
from dataclasses import dataclass
from functools import cache
from multiprocessing.util import Finalize
from typing import TYPE_CHECKING

from report_builder.core.errors import InputError
from report_builder.writers import fonts
from report_builder.writers.pdf import system_libraries
from report_builder.writers.pdf.shortcuts.typefaces import forget_typefaces

if TYPE_CHECKING:
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher


class MissingLibraries(InputError):
    """The PDF cannot be made on this machine, although everything else can."""


@dataclass(frozen=True)
class Engine:
    fonts: "FontConfiguration"
    fetcher: "URLFetcher"


@cache
def load_engine() -> Engine:
    if not system_libraries.are_present():
        missing = MissingLibraries(
            "The PDF needs the system libraries Pango and HarfBuzz, which are missing. The other files were written.",
            f"Install them with: {system_libraries.install_command()}\n"
            "Or build with --format html, open the page in a browser, and print it to PDF from there.",
        )
        raise system_libraries.with_loader_errors(missing)
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: dict[str, str] | None = None) -> URLFetcherResponse:
            if url in fonts.BY_URL:
                return URLFetcherResponse(url, fonts.BY_URL[url].data())
            return super().fetch(url, headers)

    class Fonts(FontConfiguration):
        def add_font_face(self, *rule: object) -> None:
            # A project's own font may take the place of one in which texts have been measured.
            forget_typefaces()
            super().add_font_face(*rule)

    engine = Engine(Fonts(), Fetcher(allowed_protocols={"data"}))
    CSS(string=fonts.linked(), font_config=engine.fonts, url_fetcher=engine.fetcher)
    # WeasyPrint would delete its copies of the fonts too late in Python's shutdown, and never in a worker.
    Finalize(None, _remove_font_copies, [engine.fonts], exitpriority=0)
    return engine


def _remove_font_copies(configuration: "FontConfiguration") -> None:
    shutil.rmtree(configuration._folder, ignore_errors=True)
    configuration._folder = None
