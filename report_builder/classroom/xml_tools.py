"""Building XML so that text is always escaped."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring


def add(parent: Element, path: str, text: object = None, **attributes: str) -> Element:
    """Nested elements a/b/c under `parent`. The innermost gets the text and attributes, and is returned."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.attrib |= attributes
    parent.text = None if text is None else str(text)
    return parent


def serialised(root: Element) -> bytes:
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"
