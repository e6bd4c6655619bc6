"""Printable HTML to a tagged PDF."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from report_builder.core.errors import InputError
from report_builder.writers.fonts import STAND_IN
from report_builder.writers.pdf.engine import load_engine
from report_builder.writers.pdf.printable import Printable

if TYPE_CHECKING:
    from weasyprint import CSS

# A project's copy of an earlier print.css makes figures footnotes, with no margin below.
_FIGURES_IN_FLOW = ".plot { float: none } .float { margin-bottom: 16px }"
# An image that clips its content, as by default, is painted and so copied after all the text of its page.
_IMAGES_IN_TURN = "img { overflow: visible }"
# A message may quote a whole data: URL.
_LONGEST_MESSAGE = 300
_NO_GLYPH = re.compile(r"\.notdef glyph rendered .*\(U\+([0-9A-F]+)\)$", re.DOTALL)


def write_pdf(printable: Printable) -> tuple[bytes, list[str]]:
    """The file, and WeasyPrint's warnings."""
    with _complaints() as levels:
        data = _printed(printable)
    missing = {chr(int(found[1], 16)) for found in map(_NO_GLYPH.match, levels) if found}
    if missing:
        # A font's own sign for these may be blank, and PDF/UA forbids it.
        html = printable.html.translate(dict.fromkeys(map(ord, missing), STAND_IN))
        with _complaints() as levels:
            data = _printed(replace(printable, html=html))
    for message, level in levels.items():
        # WeasyPrint only logs an image that it failed to draw, and a page with a hole must not be shipped.
        if level >= logging.ERROR:
            _stylesheet.cache_clear()
            remedy = "Check the project's images and templates; they can use only files inside the project."
            raise InputError(f"The PDF could not be made whole: {message.rstrip('.')}.", remedy)
    return data, [*printable.warnings_for(missing | printable.undrawn), *levels]


def _printed(printable: Printable) -> bytes:
    engine = load_engine()
    from weasyprint import HTML

    from report_builder.writers.pdf.contents import number_contents
    from report_builder.writers.pdf.item_marks import align_item_marks
    from report_builder.writers.pdf.pagination import lay_out
    from report_builder.writers.pdf.tags import tagged_pdf

    page = HTML(string=printable.html, url_fetcher=engine.fetcher)
    options: dict[str, object] = {"cache": dict(printable.pictures), "pdf_variant": "pdf/ua-1"}
    stylesheet = _stylesheet(printable.stylesheet + _FIGURES_IN_FLOW + _IMAGES_IN_TURN)
    document = lay_out(page, engine.fonts, options | {"stylesheets": [stylesheet]})
    number_contents(document)
    align_item_marks(document)
    return tagged_pdf(document, options)


@lru_cache(maxsize=4)
def _stylesheet(text: str) -> "CSS":
    from weasyprint import CSS

    engine = load_engine()
    return CSS(string=text, font_config=engine.fonts, url_fetcher=engine.fetcher)


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.levels: dict[str, int] = {}

    def emit(self, record: logging.LogRecord) -> None:
        self.levels[record.getMessage()[:_LONGEST_MESSAGE]] = record.levelno


@contextmanager
def _complaints() -> Iterator[dict[str, int]]:
    """Each message that WeasyPrint logs meanwhile, with its level."""
    collector = _Collector()
    logger = logging.getLogger("weasyprint")
    logger.addHandler(collector)
    logger.propagate = False
    try:
        yield collector.levels
    finally:
        logger.removeHandler(collector)
        logger.propagate = True
