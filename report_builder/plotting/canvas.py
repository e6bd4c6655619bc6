"""A finished vector picture, as SVG and as PDF operators.

WeasyPrint takes longer to read an SVG than matplotlib takes to draw it, so each picture is written in both
languages at once and the PDF gets the operators as they are.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from report_builder.core.records import Interval, Record

Colour = Sequence[float]
# Left, top, width and height.
Box = tuple[float, float, float, float]
# A command (M, L, Q, C or Z) and its coordinates.
Segment = tuple[str, Sequence[float]]
# The six numbers of an affine transformation, in the order that SVG and PDF share.
Matrix = Sequence[float]

# Stands for the id of a shared SVG element until the picture is written.
_ID = "@"


class Drawing(Record):
    """In points, with y downwards. `depth` is how far a formula reaches below its baseline."""

    width: float
    height: float
    depth: float = 0
    svg: str = ""
    pdf: str
    # Where each panel's axes are.
    frames: list[Box] = []
    # The values at the edges of each frame: across, then up.
    windows: list[tuple[Interval, Interval]] = []


@dataclass(frozen=True)
class Outline:
    """The data of one path, in both languages."""

    svg: str
    pdf: str


def outline(segments: Iterable[Segment], places: int = 2) -> Outline:
    # By the number of coordinates, of which a cubic curve has most.
    formats = [" ".join([f"%.{places}f"] * count) for count in range(7)]
    svg = []
    pdf = []
    here: Sequence[float] = (0.0, 0.0)
    for command, points in segments:
        if command == "Q":
            command = "C"
            points = _as_cubic(here, control=points[:2], end=points[2:])
        text = formats[len(points)] % tuple(points)
        svg.append(command + text)
        if command == "Z":
            pdf.append("h")
        else:
            pdf.append(f"{text} {command.lower()}")
            here = points[-2:]
    return Outline("".join(svg), "\n".join(pdf))


def _as_cubic(start: Sequence[float], control: Sequence[float], end: Sequence[float]) -> list[float]:
    """PDF has no quadratic curves. The same curve as a cubic has its controls two thirds of the way to the one."""
    first = [(a + 2 * c) / 3 for a, c in zip(start, control, strict=True)]
    second = [(b + 2 * c) / 3 for b, c in zip(end, control, strict=True)]
    return [*first, *second, *end]


def _svg_colour(colour: Colour | None) -> str:
    if colour is None:
        return "none"
    return "#" + "".join(f"{round(255 * part):02x}" for part in colour[:3])


def _pdf_colour(colour: Colour) -> str:
    return " ".join(f"{part:.3g}" for part in colour[:3])


def _paint_operator(fill: Colour | None, stroke: Colour | None) -> str:
    if fill is None:
        return "S"
    return "f" if stroke is None else "B"


def _matrix_text(matrix: Matrix) -> str:
    # The first four numbers scale whole glyphs down, so they need more places than the position does.
    linear = [f"{value:.6f}".rstrip("0").rstrip(".") for value in matrix[:4]]
    position = [f"{value:.2f}" for value in matrix[4:]]
    return " ".join(linear + position)


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self._svg: list[str] = []
        self._pdf: list[str] = []
        self._definitions: dict[str, str] = {}

    def _defined(self, element: str) -> str:
        """The id of an SVG element that is written once, however often it is used."""
        return self._definitions.setdefault(element, f"d{len(self._definitions)}")

    def path(
        self,
        shape: Outline,
        fill: Colour | None = None,
        stroke: Colour | None = None,
        width: float = 1,
        dashes: Sequence[float] = (),
        clip: Box | None = None,
    ) -> None:
        if not shape.svg or (fill is None and stroke is None):
            return
        svg = f'<path d="{shape.svg}" fill="{_svg_colour(fill)}"'
        pdf = ["q"]
        if clip:
            x, y, w, h = clip
            rectangle = f'<rect x="{x:.2f}" y="{y:.2f}" width="{w:.2f}" height="{h:.2f}"/>'
            clip_id = self._defined(f'<clipPath id="{_ID}">{rectangle}</clipPath>')
            svg += f' clip-path="url(#{clip_id})"'
            pdf.append(f"{x:.2f} {y:.2f} {w:.2f} {h:.2f} re W n")
        if fill is not None:
            pdf.append(f"{_pdf_colour(fill)} rg")
        if stroke is not None:
            pattern = " ".join(f"{length:.2f}" for length in dashes)
            svg += f' stroke="{_svg_colour(stroke)}" stroke-width="{width:.2f}"'
            if dashes:
                svg += f' stroke-dasharray="{pattern}"'
            pdf.append(f"{_pdf_colour(stroke)} RG {width:.2f} w [{pattern}] 0 d 1 j")
        self._svg.append(svg + "/>")
        self._pdf += [*pdf, shape.pdf, _paint_operator(fill, stroke), "Q"]

    def glyphs(self, placed: Iterable[tuple[Outline, Matrix]], text: str = "") -> None:
        """Black outlines, each with its transformation. `text` is what they spell."""
        self._svg.append(f'<g aria-label="{escape(text)}">')
        for shape, matrix in placed:
            if not shape.svg:
                continue
            transformation = _matrix_text(matrix)
            glyph_id = self._defined(f'<path id="{_ID}" d="{shape.svg}"/>')
            self._svg.append(f'<use xlink:href="#{glyph_id}" transform="matrix({transformation})"/>')
            self._pdf.append(f"q 0 g {transformation} cm\n{shape.pdf}\nf Q")
        self._svg.append("</g>")

    def pdf(self) -> str:
        return "\n".join(self._pdf)

    def svg(self) -> str:
        definitions = "".join(element.replace(_ID, name) for element, name in self._definitions.items())
        body = "\n".join(self._svg)
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{self.width:g}pt" height="{self.height:g}pt" viewBox="0 0 {self.width:g} {self.height:g}" '
            f'stroke-linejoin="round">\n<defs>{definitions}</defs>\n{body}\n</svg>\n'
        )
