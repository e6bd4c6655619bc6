"""Pictures: their files, and the XML that places them in a line with their alternative text."""

import io
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace

from PIL import Image, ImageDraw, ImageFont, ImageOps

from report_builder.core.errors import InputError
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot
from report_builder.plotting.raster import as_png
from report_builder.writers.word.ooxml import SCHEMAS, legible, parse, tag, w

_EMUS_PER_POINT = 12700
_DOTS_PER_INCH = 300
# In points. A taller picture would leave its caption no room on the page.
_TALLEST = 580
_POINTS_PER_UNIT = {"": 0.75, "px": 0.75, "pt": 1, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
# What browsers give an SVG that states no size, in pixels.
_UNSTATED_SIZE = (300.0, 150.0)
_SVG_EXTENSION = "{96DAC541-7B7A-43D3-8B79-37D633B846F1}"
_SVG_NAMESPACE = "http://schemas.microsoft.com/office/drawing/2016/SVG/main"
_EXIF_ORIENTATION = 0x0112
_NOTICE_PIXELS = 900
_NOTICE_TYPE_SIZE = 30
_NOTICE_LINE_LENGTH = 52


@dataclass(frozen=True)
class _Picture:
    """A bitmap that every program can show, and perhaps an SVG that newer ones show instead. Sizes are in points."""

    bitmap: bytes
    extension: str
    width: float
    height: float
    svg: bytes = b""


class Pictures:
    def __init__(self, drawings: Callable[[Plot], Drawing]) -> None:
        self._drawings = drawings
        self._names: dict[bytes, str] = {}
        self._placed = 0

    @property
    def files(self) -> dict[str, bytes]:
        """By name, which is also how the text refers to each."""
        return {name: data for data, name in self._names.items()}

    def plot(self, figure: nodes.PlotFigure, room: float) -> str:
        drawing = self._drawings(figure.plot)
        picture = _Picture(as_png(drawing, _DOTS_PER_INCH), "png", drawing.width, drawing.height, drawing.svg.encode())
        description = plain_text(figure.description or figure.caption)
        return w("r", self._place(picture, min(picture.width, room), description, ""))

    def image(self, node: nodes.Image, room: float) -> str:
        description = plain_text(node.children)
        try:
            picture = _vector(node.data, description) if "svg" in node.media_type else _bitmap(node.data)
        except Exception:  # each decoder has exceptions of its own
            remedy = "Open it in an editor and save it again, as PNG, JPEG, GIF or SVG."
            raise InputError("This image cannot be read, so Word could not show it.", remedy, node.place) from None
        width = min(picture.width if node.width is None else node.width * room, room)
        placed = self._place(picture, width, description, node.title)
        if not picture.svg:
            return w("r", placed)
        # We have no true bitmap of an author's SVG. LibreOffice 7 would show the notice, but can read the SVG itself.
        bare = self._place(replace(picture, bitmap=picture.svg, extension="svg"), width, description, node.title)
        choices = tag("mc:Choice", placed, Requires="asvg") + tag("mc:Fallback", bare)
        namespaces = {"xmlns:mc": f"{SCHEMAS}/markup-compatibility/2006", "xmlns:asvg": _SVG_NAMESPACE}
        return w("r", tag("mc:AlternateContent", choices, **namespaces))

    def _file(self, data: bytes, extension: str) -> dict[str, str]:
        return {"r:embed": self._names.setdefault(data, f"picture{len(self._names) + 1}.{extension}")}

    def _place(self, picture: _Picture, width: float, description: str, title: str) -> str:
        self._placed += 1
        scale = _EMUS_PER_POINT * min(width / picture.width, _TALLEST / picture.height)
        size = {"cx": round(picture.width * scale), "cy": round(picture.height * scale)}
        identity = {"id": self._placed, "name": f"Picture {self._placed}", "descr": description}
        outline = tag("a:prstGeom", tag("a:avLst"), prst="rect")
        shape = tag(
            "pic:pic",
            tag("pic:nvPicPr", tag("pic:cNvPr", **identity), tag("pic:cNvPicPr")),
            tag("pic:blipFill", self._source(picture), tag("a:stretch", tag("a:fillRect"))),
            tag("pic:spPr", tag("a:xfrm", tag("a:off", x=0, y=0), tag("a:ext", **size)), outline),
        )
        inline = tag(
            "wp:inline",
            tag("wp:extent", **size),
            tag("wp:docPr", **identity, title=title),
            tag("wp:cNvGraphicFramePr", tag("a:graphicFrameLocks", noChangeAspect=1)),
            tag("a:graphic", tag("a:graphicData", shape, uri=f"{SCHEMAS}/drawingml/2006/picture")),
            distT=0,
            distB=0,
            distL=0,
            distR=0,
        )
        return w("drawing", inline)

    def _source(self, picture: _Picture) -> str:
        bitmap = self._file(picture.bitmap, picture.extension)
        if not picture.svg:
            return tag("a:blip", **bitmap)
        vector = tag("asvg:svgBlip", **{"xmlns:asvg": _SVG_NAMESPACE}, **self._file(picture.svg, "svg"))
        return tag("a:blip", tag("a:extLst", tag("a:ext", vector, uri=_SVG_EXTENSION)), **bitmap)


def _png(image: Image.Image) -> bytes:
    data = io.BytesIO()
    image.save(data, "PNG")
    return data.getvalue()


def _bitmap(data: bytes) -> _Picture:
    image: Image.Image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP"))
    extension = (image.format or "").lower()
    # A phone's photograph is often stored on its side, and not every program turns it.
    if image.getexif().get(_EXIF_ORIENTATION, 1) != 1 or extension not in ("png", "jpeg", "gif"):
        image = ImageOps.exif_transpose(image).convert("RGBA")
        data, extension = _png(image), "png"
    return _Picture(data, extension, image.width * _POINTS_PER_UNIT["px"], image.height * _POINTS_PER_UNIT["px"])


def _vector(data: bytes, description: str) -> _Picture:
    root = parse(data)
    box = [float(number) for number in root.get("viewBox", "").replace(",", " ").split()]
    across, down = box[2:] or _UNSTATED_SIZE
    stated_width, stated_height = _length(root.get("width", "")), _length(root.get("height", ""))
    width = stated_width or stated_height * across / down or across * _POINTS_PER_UNIT["px"]
    height = stated_height or width * down / across
    return _Picture(_notice(description, height / width), "png", width, height, data)


def _length(text: str) -> float:
    """In points, or 0 for one that depends on the surroundings."""
    found = re.fullmatch(r"\s*([\d.]+)\s*([a-z]*)\s*", text)
    return float(found[1]) * _POINTS_PER_UNIT.get(found[2], 0) if found else 0


def _notice(description: str, aspect: float) -> bytes:
    """What a program that cannot show an author's SVG shows in its place."""
    height = min(max(round(_NOTICE_PIXELS * aspect), 1), 4 * _NOTICE_PIXELS)
    image = Image.new("L", (_NOTICE_PIXELS, height), "whitesmoke")
    text = textwrap.fill(legible(f"This program cannot show the SVG picture: {description}"), _NOTICE_LINE_LENGTH)
    font = ImageFont.load_default(_NOTICE_TYPE_SIZE)
    ImageDraw.Draw(image).multiline_text((_NOTICE_PIXELS / 2, height / 2), text, "black", font, anchor="mm")
    return _png(image)
