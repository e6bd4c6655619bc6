"""The files of a document's figures and images, in the formats that pdflatex reads."""

import io
import re
from collections.abc import Callable
from typing import NamedTuple

from PIL import Image, ImageOps
from pypdf import PdfWriter
from pypdf.generic import ContentStream

from report_builder.core.errors import InputError, located
from report_builder.document import nodes
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot
from report_builder.writers.latex.svg import svg_as_pdf

_POINTS_PER_PIXEL = 72 / 96
_ORIENTATION_TAG = 0x0112


class Picture(NamedTuple):
    """Its path from the document, and its own size in points."""

    path: str
    width: float
    height: float


class Pictures:
    """Each edition has a folder of its own, so that sharing a handout never shares the figures of a key."""

    def __init__(self, edition: str, drawings: Callable[[Plot], Drawing]) -> None:
        self._folder = f"{edition}-figures"
        self._drawings = drawings
        self._images: dict[bytes, Picture] = {}
        self.files: dict[str, bytes] = {}

    def plot(self, figure: nodes.PlotFigure) -> Picture:
        drawing = self._drawings(figure.plot)
        return Picture(self._keep(figure.name, "pdf", _one_page(drawing)), drawing.width, drawing.height)

    def image(self, image: nodes.Image) -> Picture:
        if image.data not in self._images:
            with located(image.place):
                suffix, data, (width, height) = _converted(image)
            path = self._keep(f"image-{len(self._images) + 1}", suffix, data)
            self._images[image.data] = Picture(path, width * _POINTS_PER_PIXEL, height * _POINTS_PER_PIXEL)
        return self._images[image.data]

    def _keep(self, name: str, suffix: str, data: bytes) -> str:
        """Under a name that LaTeX reads as it is, and that is new even where capitals make no difference."""
        stem = re.sub(r"[^a-z0-9_-]", "-", name.lower())
        path = f"{self._folder}/{stem}.{suffix}"
        copies = 1
        while path in self.files:
            copies += 1
            path = f"{self._folder}/{stem}-{copies}.{suffix}"
        self.files[path] = data
        return path


def _one_page(drawing: Drawing) -> bytes:
    writer = PdfWriter()
    page = writer.add_blank_page(drawing.width, drawing.height)
    content = ContentStream(None, writer)
    # A drawing's y runs downwards, and a page's upwards.
    content.set_data(f"1 0 0 -1 0 {drawing.height:g} cm\n{drawing.pdf}\n".encode())
    page.replace_contents(content)
    page.compress_content_streams()
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def _converted(image: nodes.Image) -> tuple[str, bytes, tuple[float, float]]:
    """The suffix, the data, and the size in pixels."""
    if image.media_type == "image/svg+xml":
        return "pdf", *svg_as_pdf(image.data)
    try:
        return _raster(image.data)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError("This image cannot be read.", "Save it again as PNG, JPEG, GIF or SVG.") from None


def _raster(data: bytes) -> tuple[str, bytes, tuple[float, float]]:
    """By what the file holds, which its name may belie."""
    with Image.open(io.BytesIO(data)) as opened:
        opened.load()
        suffix = "jpg" if opened.format in ("JPEG", "MPO") else "png"
        # pdflatex ignores a camera's note that the picture is to be turned.
        is_upright = opened.getexif().get(_ORIENTATION_TAG, 1) == 1
        if is_upright and opened.format in ("JPEG", "PNG"):
            return suffix, data, opened.size
        upright = ImageOps.exif_transpose(opened)
    stream = io.BytesIO()
    if suffix == "jpg":
        upright.convert("RGB").save(stream, "JPEG", quality=95)
    else:
        upright.convert("RGBA").save(stream, "PNG")
    return suffix, stream.getvalue(), upright.size
