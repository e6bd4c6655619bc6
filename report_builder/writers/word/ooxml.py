"""Word's XML: small pieces written as text, and whole parts read into trees."""

import re
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
SCHEMAS = "http://schemas.openxmlformats.org"
NAMESPACES = {"xmlns:w": f"{SCHEMAS}/wordprocessingml/2006/main", "xmlns:m": f"{SCHEMAS}/officeDocument/2006/math"}
TWIPS_PER_POINT = 20
ZERO_WIDTH_SPACE = "\u200b"

_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# Unicode has a picture of each control character, in the same order, from here.
_CONTROL_PICTURES = 0x2400


def legible(text: str) -> str:
    """`text` with a visible stand-in for each character that XML cannot hold."""
    return _FORBIDDEN.sub(lambda found: chr(_CONTROL_PICTURES + ord(found[0])) if found[0] < " " else "\ufffd", text)


def escaped(text: str) -> str:
    return escape(legible(text))


def tag(name: str, /, *content: str, **attributes: object) -> str:
    """An element around `content`, which is XML already. Its attributes are escaped."""
    listed = "".join(f" {key}={quoteattr(legible(str(value)))}" for key, value in attributes.items())
    inside = "".join(content)
    return f"<{name}{listed}>{inside}</{name}>" if inside else f"<{name}{listed}/>"


def w(name: str, /, *content: str, **attributes: object) -> str:
    """An element of the text's vocabulary, whose attributes take its prefix too."""
    return tag(f"w:{name}", *content, **{f"w:{key}": value for key, value in attributes.items()})


def run(text: str, style: str = "") -> str:
    return styled_run(tag("w:t", escaped(text), **{"xml:space": "preserve"}), style)


def styled_run(content: str, style: str = "") -> str:
    return w("r", w("rPr", w("rStyle", val=style)) if style else "", content)


def twips(points: float) -> int:
    return round(points * TWIPS_PER_POINT)


def parse(source: bytes | str) -> Element:
    """Names keep their prefixes, as in 'w:p', which is how they are written back."""
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(source, True)
    return builder.close()


def serialised(root: Element) -> bytes:
    return (DECLARATION + tostring(root, encoding="unicode")).encode()


TAB = w("r", w("tab"))
KEEP_WITH_NEXT = w("keepNext")
