"""A finished vector picture, as SVG and as PDF operators.

WeasyPrint takes longer to read an SVG than matplotlib takes to draw it, so each picture is written in both
languages at once and the PDF gets the operators as they are.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from report_builder.core.records import Record

Colour = Sequence[float]
Box = tuple[float, float, float, float]
# A command (M, L, Q, C or Z) and its coordinates.
Segment = tuple[str, Sequence[float]]


class Drawing(Record):
    """In points, with y downwards. `depth` is how far a formula reaches below its baseline."""

    width: float
    height: float
    depth: float = 0
    svg: str = ""
    pdf: str
    # Left, top, width and height of each panel's axes.
    frames: list[Box] = []


@dataclass(frozen=True)
class Outline:
    svg: str
    pdf: str


def outline(segments: Iterable[Segment], places: int = 2) -> Outline:
    svg, pdf = [], []
    here: Sequence[float] = (0.0, 0.0)
    for command, points in segments:
        if command == "Q":
            control, end = points[:2], points[2:]
            near = [(a + 2 * c) / 3 for pair in (here, end) for a, c in zip(pair, control, strict=True)]
            command, points = "C", [*near, *end]
        text = " ".join([f"{value:.{places}f}" for value in points])
        svg.append(command + text)
        pdf.append("h" if command == "Z" else f"{text} {command.lower()}")
        here = points[-2:] or here
    return Outline("".join(svg), "\n".join(pdf))


def _hex(colour: Colour | None) -> str:
    return "none" if colour is None else "#" + "".join(f"{round(255 * part):02x}" for part in colour[:3])


def _rgb(colour: Colour) -> str:
    return " ".join(f"{part:.3g}" for part in colour[:3])


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._svg: list[str] = []
        self._pdf: list[str] = []
        self._definitions: dict[str, int] = {}

    def _defined(self, element: str) -> str:
        return f"d{self._definitions.setdefault(element, len(self._definitions))}"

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
        svg, pdf = f'<path d="{shape.svg}" fill="{_hex(fill)}"', ["q"]
        if clip:
            x, y, w, h = (f"{value:.2f}" for value in clip)
            rectangle = f'<clipPath id="@"><rect x="{x}" y="{y}" width="{w}" height="{h}"/></clipPath>'
            svg += f' clip-path="url(#{self._defined(rectangle)})"'
            pdf.append(f"{x} {y} {w} {h} re W n")
        if fill is not None:
            pdf.append(f"{_rgb(fill)} rg")
        if stroke is not None:
            pattern = " ".join(f"{length:.2f}" for length in dashes)
            svg += f' stroke="{_hex(stroke)}" stroke-width="{width:.2f}"' + (
                f' stroke-dasharray="{pattern}"' * bool(dashes)
            )
            pdf.append(f"{_rgb(stroke)} RG {width:.2f} w [{pattern}] 0 d 1 j")
        self._svg.append(svg + "/>")
        self._pdf += [*pdf, shape.pdf, "S" if fill is None else "f" if stroke is None else "B", "Q"]

    def glyphs(self, placed: Iterable[tuple[Outline, Sequence[float]]], text: str = "") -> None:
        """Black outlines, each with its transformation matrix. `text` is what they spell."""
        self._svg.append(f'<g aria-label="{escape(text)}">')
        for shape, matrix in placed:
            if shape.svg:
                numbers = " ".join(
                    [
                        *(f"{value:.6f}".rstrip("0").rstrip(".") for value in matrix[:4]),
                        f"{matrix[4]:.2f} {matrix[5]:.2f}",
                    ]
                )
                glyph = self._defined(f'<path id="@" d="{shape.svg}"/>')
                self._svg.append(f'<use xlink:href="#{glyph}" transform="matrix({numbers})"/>')
                self._pdf.append(f"q 0 g {numbers} cm\n{shape.pdf}\nf Q")
        self._svg.append("</g>")

    def pdf(self) -> str:
        return "\n".join(self._pdf)

    def svg(self) -> str:
        definitions = "".join(element.replace("@", f"d{index}") for element, index in self._definitions.items())
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{self.width:g}pt" height="{self.height:g}pt" viewBox="0 0 {self.width:g} {self.height:g}" '
            f'stroke-linejoin="round">\n<defs>{definitions}</defs>\n' + "\n".join(self._svg) + "\n</svg>\n"
        )
