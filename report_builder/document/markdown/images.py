"""The image files that prose shows, however it asks for them."""

import re
from collections.abc import Mapping
from io import BytesIO

from PIL import Image as Pillow

from report_builder.core import limits
from report_builder.core.errors import InputError, Place, located
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.attributes import Attributes
from report_builder.document.markdown.lengths import LINE_WIDTH, in_points
from report_builder.document.markdown.reading import Attachments
from report_builder.document.nodes import Node
from report_builder.document.notices import Notices
from report_builder.document.plain_text import plain_text
from report_builder.project.files import read_bytes

_IMAGE_TYPES = {"png": "png", "jpg": "jpeg", "jpeg": "jpeg", "gif": "gif", "svg": "svg+xml"}
_VIEW_BOX = re.compile(rb"""viewBox=["'][-\d.]+[ ,]+[-\d.]+[ ,]+([\d.]+)[ ,]+([\d.]+)""")


def read_image(name: str, description: list[Node], place: Place, attachments: Attachments) -> nodes.Image:
    with located(place):
        path = attachments.files.path(name)
    extension = name.rpartition(".")[2].lower()
    if extension == "pdf":
        remedy = f"Convert it to SVG or PNG, as with: pdftocairo -svg {name}"
        raise InputError(f"'{name}' is a PDF, which a page cannot show as an image.", remedy, place)
    if extension not in _IMAGE_TYPES:
        raise InputError(f"'{name}' is not of a known type of image.", "Save it as PNG, JPEG, GIF or SVG.", place)
    with located(place):
        data = read_bytes(path, limits.DATA_BYTES)
    if extension == "svg" and re.search(rb"<(?:\w+:)?foreignObject\b", data):
        cause = f"'{name}' keeps text in foreignObject elements, which only a browser draws, so a PDF may lack it."
        remedy = "Export it with plain SVG text (in draw.io, turn off Formatted Text and Word Wrap), or as PNG."
        attachments.notices.warn(place, cause, remedy)
    return nodes.Image(place, description, f"image/{_IMAGE_TYPES[extension]}", data, "")


def image_or_source(name: str, options: Mapping[str, str], typed: nodes.Text, attachments: Attachments) -> Node:
    """For \\includegraphics and <img>, which stay as they were `typed` if their file cannot be shown."""
    place = typed.place
    description: list[Node] = [nodes.Text(place, options["alt"])] if options.get("alt") else []
    try:
        # LaTeX lets the extension be left out.
        names = (name, *(f"{name}.{extension}" for extension in (*_IMAGE_TYPES, "pdf")))
        image = read_image(next(filter(attachments.files.find, names), name), description, place, attachments)
    except InputError as error:
        attachments.notices.warn(place, error.cause, error.remedy)
        return typed
    resize(image, options, attachments.notices)
    return image


def resize(image: nodes.Image, options: Mapping[str, str], notices: Notices) -> None:
    key = next((key for key in ("width", "height", "scale") if key in options), None)
    if key is None:
        return
    length = in_points(options[key])
    own_width, own_height = _own_size(image)
    if length is None or length <= 0 or (key != "width" and not own_height):
        remedy = "Give a width such as 50%, 8cm, 3in or 300px."
        notices.warn(image.place, f"The image's {key}, '{options[key]}', cannot be used.", remedy)
        return
    # A scale has no unit, so it was read as a number of pixels.
    factor = 1.0 if key == "width" else own_width / (own_height if key == "height" else 1)
    image.width = min(length * factor / LINE_WIDTH, 1.0)


def _own_size(image: nodes.Image) -> tuple[float, float]:
    """In pixels, or zeros if the file does not say."""
    try:
        if box := _VIEW_BOX.search(image.data):
            return float(box[1]), float(box[2])
        return Pillow.open(BytesIO(image.data)).size
    except (OSError, ValueError, Pillow.DecompressionBombError):
        return 0, 0


def described_by(attributes: Attributes, image: nodes.Image) -> list[Node]:
    """The description that Quarto's attributes give, if any."""
    text = attributes.values.get("fig-alt") or attributes.values.get("alt")
    return [nodes.Text(image.place, unarmour(text))] if text else []


def describe_images(blocks: list[nodes.Block], notices: Notices) -> None:
    for image in nodes.find_all(blocks, nodes.Image):
        if not plain_text(image.children):
            remedy = 'Write ![what it shows](file.png), or add alt="..." or alt={...}.'
            notices.warn(image.place, "This image has no description for those who cannot see it.", remedy)
            image.children = [nodes.Text(image.place, "Image")]
