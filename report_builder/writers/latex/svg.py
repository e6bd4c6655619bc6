"""An author's SVG as a PDF of the same size, drawn by the engine that draws it in our own PDF."""

import base64
import logging
from logging.handlers import BufferingHandler
from typing import Any

from report_builder.core.errors import InputError
from report_builder.writers.pdf import system_libraries
from report_builder.writers.pdf.engine import MissingLibraries, load_engine

# In pixels: the width of the line, and more height than any page has.
_TRIAL_PAGE = (576, 20_000)
# pdflatex warns of any later one.
_PDF_VERSION = "1.5"
_MOST_MESSAGES = 10_000


def svg_as_pdf(data: bytes) -> tuple[bytes, tuple[float, float]]:
    """The file, and its size in pixels."""
    if not system_libraries.are_present():
        missing = MissingLibraries(
            "An SVG image reaches LaTeX only through the system libraries Pango and HarfBuzz, which are missing.",
            f"Use a PNG, or install them with: {system_libraries.install_command()}",
        )
        raise system_libraries.with_loader_errors(missing)
    # WeasyPrint only logs an image that it failed to draw.
    failures = BufferingHandler(_MOST_MESSAGES)
    failures.setLevel(logging.ERROR)
    logger = logging.getLogger("weasyprint")
    logger.addHandler(failures)
    try:
        left, top, right, bottom = _on_page(data, *_TRIAL_PAGE).pages[0].anchors.get("picture", (0, 0, 0, 0))
        size = (right - left, bottom - top)
        pdf = _on_page(data, *size).write_pdf(pdf_version=_PDF_VERSION) if min(size) > 0 else b""
    finally:
        logger.removeHandler(failures)
    if failures.buffer or not pdf:
        raise InputError("This SVG image cannot be drawn.", "Save it again as plain SVG, or as PNG.")
    return pdf, size


def _on_page(data: bytes, width: float, height: float) -> Any:
    engine = load_engine()
    from weasyprint import HTML

    style = f"@page {{ size: {width}px {height}px; margin: 0 }} body {{ margin: 0 }}"
    style += " img { display: block; max-width: 100% }"
    source = "data:image/svg+xml;base64," + base64.b64encode(data).decode()
    page = HTML(string=f'<style>{style}</style><img id="picture" src="{source}">', url_fetcher=engine.fetcher)
    return page.render(font_config=engine.fonts)
