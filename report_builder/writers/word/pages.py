"""The paper, its margins and running heads, and the document's settings and properties."""

import textwrap
from collections.abc import Sequence

from report_builder.writers.word.fields import field
from report_builder.writers.word.ooxml import NAMESPACES, SCHEMAS, TAB, escaped, run, tag, twips, w
from report_builder.writers.word.styles import LINE_WIDTH

# In points.
_PAPER_SIZES = {"letter": (612, 792), "a4": (595.3, 841.9)}
_MARGINS = {"top": 68, "bottom": 65, "header": 36, "footer": 32, "gutter": 0}
_RUNNING_HEAD_CHARACTERS = 55
# Without this, Word opens the file in its compatibility mode.
_WORD_2013 = 15


def section(paper: str) -> str:
    """The first page has the title block in place of a running head."""
    width, height = _PAPER_SIZES[paper.lower()]
    side = (width - LINE_WIDTH) / 2
    margins = {name: twips(size) for name, size in (_MARGINS | {"left": side, "right": side}).items()}
    references = [("header", "default"), ("footer", "default"), ("footer", "first")]
    return w(
        "sectPr",
        *(tag(f"w:{kind}Reference", **{"w:type": pages, "r:id": kind}) for kind, pages in references),
        w("pgSz", w=twips(width), h=twips(height)),
        w("pgMar", **margins),
        w("titlePg"),
    )


def header(left: str, right: str) -> str:
    left, right = (textwrap.shorten(text, _RUNNING_HEAD_CHARACTERS, placeholder="…") for text in (left, right))
    return tag("w:hdr", w("p", w("pPr", w("pStyle", val="Header")), run(left), TAB, run(right)), **NAMESPACES)


def footer() -> str:
    return tag("w:ftr", w("p", w("pPr", w("pStyle", val="Footer")), field("PAGE", "1")), **NAMESPACES)


def settings(has_contents: bool) -> str:
    """With contents, Word offers to fill in their page numbers as it opens the file."""
    mode = w("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=_WORD_2013)
    return tag(
        "w:settings",
        w("updateFields", val="true") if has_contents else "",
        w("footnotePr", w("footnote", id=-1), w("footnote", id=0)),
        # Or else a line that ends in a forced break is stretched across the page.
        w("compat", w("doNotExpandShiftReturn"), mode),
        tag("m:mathPr", tag("m:mathFont", **{"m:val": "Cambria Math"}), tag("m:dispDef")),
        **NAMESPACES,
    )


def core_properties(title: str, authors: Sequence[str], language: str) -> str:
    """No date is recorded, so that the same input gives the same bytes."""
    values = {"dc:title": title, "dc:creator": "; ".join(authors), "dc:language": language}
    namespaces = {
        "xmlns:cp": f"{SCHEMAS}/package/2006/metadata/core-properties",
        "xmlns:dc": "http://purl.org/dc/elements/1.1/",
    }
    return tag("cp:coreProperties", *(tag(name, escaped(text)) for name, text in values.items()), **namespaces)


def application_properties() -> str:
    """In place of pandoc's, which count the words of another document."""
    namespace = f"{SCHEMAS}/officeDocument/2006/extended-properties"
    return tag("Properties", tag("Application", "Report Builder"), xmlns=namespace)
