"""What a screen reader is told: the laid-out boxes as a tree of PDF's structure types.

WeasyPrint's own tree has an element for each box, so a table or a paragraph starts again on every page. This one has
an element for each HTML element that means something, however many lines and pages it is spread over.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from weasyprint.document import Document
from weasyprint.formatting_structure import boxes
from weasyprint.formatting_structure.boxes import Box
from weasyprint.layout.absolute import AbsolutePlaceholder

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_ROLES = {
    "a": "Link",
    "blockquote": "BlockQuote",
    "caption": "Caption",
    "code": "Code",
    "dd": "LI",
    "div": "Div",
    "dl": "L",
    "dt": "LI",
    "figcaption": "Caption",
    "figure": "Div",
    "img": "Figure",
    "li": "LI",
    "nav": "TOC",
    "ol": "L",
    "p": "P",
    "pre": "P",
    "section": "Sect",
    "table": "Table",
    "tbody": "TBody",
    "td": "TD",
    "tfoot": "TFoot",
    "th": "TH",
    "thead": "THead",
    "tr": "TR",
    "ul": "L",
    "{http://www.w3.org/2000/svg}svg": "Figure",
}
_TABLE_PARTS = {"Table", "THead", "TBody", "TFoot", "TR", "TH", "TD"}
# These hold only blocks, so a paragraph is put round anything else.
_GROUPS = {"Document", "Sect", "Div", "BlockQuote", "TOC"}
_INLINE = {"Link", "Code", "Formula", "Reference"}


@dataclass(frozen=True)
class Content:
    """A run of text or a picture."""

    page: int
    box: Box


@dataclass(frozen=True)
class LinkArea:
    page: int
    box: Box


@dataclass(eq=False)
class Tag:
    role: str
    parent: "Tag | None" = None
    # The first box of the element. A tag that only wraps others has none.
    box: Box | None = None
    kids: list["Tag | Content | LinkArea"] = field(default_factory=list)

    def add(self, role: str, box: Box | None = None) -> "Tag":
        tag = Tag(role, self, box)
        self.kids.append(tag)
        return tag

    def wrapper(self, role: str) -> "Tag":
        """The last kid if it is a wrapper with this role, or else a new one."""
        last = self.kids[-1] if self.kids else None
        return last if isinstance(last, Tag) and last.role == role and last.box is None else self.add(role)

    def walk(self) -> Iterator["Tag"]:
        yield self
        for kid in self.kids:
            if isinstance(kid, Tag):
                yield from kid.walk()

    def attribute(self, name: str) -> str:
        return "" if self.box is None else self.box.element.get(name, "")


class Structure:
    """`artifacts` are the boxes that are printed but not read: running heads, repeated table heads, leaders."""

    def __init__(self, document: Document) -> None:
        self.root = Tag("Document")
        self.artifacts: dict[Box, str] = {}
        self._tags: dict[Element, Tag] = {}
        self._first_pages: dict[Element, int] = {}
        # The levels, as written, of the headings above the present place.
        self._open_headings: list[int] = []
        self._page = 0
        self._links = {box for page in document.pages for *_, box in page.links}
        for self._page, page in enumerate(document.pages):
            for area in page._page_box.children:
                if isinstance(area, boxes.MarginBox):
                    self._set_aside(area, "Footer" if area.at_keyword.startswith("@bottom") else "Header")
                else:
                    self._visit(area, self.root)

    def _set_aside(self, box: Box, kind: str) -> None:
        self.artifacts.update(dict.fromkeys(box.descendants(placeholders=True), kind))

    def _visit(self, box: Box, tag: Tag) -> None:
        if isinstance(box, AbsolutePlaceholder):
            box = box._box
        if box.is_leader or self._is_repeated(box) or _is_hidden(box):
            self._set_aside(box, "Layout")
            return
        if not isinstance(box, boxes.TextBox | boxes.LineBox) and box.element is not None:
            tag = self._tag_of(box, tag)
        if box in self._links:
            tag.kids.append(LinkArea(self._page, box))
        if isinstance(box, boxes.TextBox | boxes.ReplacedBox):
            _holder(tag, is_inline=True).kids.append(Content(self._page, box))
        for child in box.children:
            self._visit(child, tag)

    def _is_repeated(self, box: Box) -> bool:
        if box.element_tag not in ("thead", "tfoot"):
            return False
        return self._first_pages.setdefault(box.element, self._page) != self._page

    def _tag_of(self, box: Box, around: Tag) -> Tag:
        """The tag that takes the content of `box`."""
        element = box.element
        pseudo = box.element_tag.partition("::")[2]
        if pseudo == "footnote-call":
            # The note is read where it is called for, although it is met later.
            self._tags[element] = _holder(around, is_inline=True).add("Note", box)
            return around
        if pseudo in ("marker", "footnote-marker") and element in self._tags:
            return self._tags[element].wrapper("Lbl")
        if element not in self._tags:
            role = self._role(box, around)
            if not role:
                return around
            self._tags[element] = _new_tag(role, box, around)
        return self._tags[element]

    def _role(self, box: Box, around: Tag) -> str:
        element = box.element
        if around.role == "Formula":
            return ""
        if element.get("data-speech") is not None:
            return "Formula"
        if "note-mark" in element.get("class", "").split():
            return "Lbl" if around.role == "Note" else "Reference"
        if element.tag in _HEADINGS:
            return self._heading(box)
        role = _ROLES.get(element.tag, "")
        if element.get("role") in ("presentation", "none") or (role in _TABLE_PARTS and not _fits(role, around)):
            return ""
        if role == "Link" and not element.get("href"):
            return ""
        return "TOCI" if role == "P" and around.role == "TOC" else role

    def _heading(self, box: Box) -> str:
        """One level below the nearest heading that outranks it, as among the bookmarks."""
        level = box.style["bookmark_level"]
        if level == "none":
            level = _HEADINGS.index(box.element.tag) + 1
        self._open_headings = [*(above for above in self._open_headings if above < level), level]
        return f"H{min(len(self._open_headings), len(_HEADINGS))}"


def _is_hidden(box: Box) -> bool:
    return box.element is not None and box.element.get("aria-hidden") == "true"


def _fits(role: str, around: Tag) -> bool:
    """False for the rows and cells of a table that only arranges things."""
    return role == "Table" or around.role in _TABLE_PARTS - {"TH", "TD"}


def _new_tag(role: str, box: Box, around: Tag) -> Tag:
    if around.role == "TOC" and role != "TOCI" and around.parent:
        # A table of contents holds only its entries, so its heading goes before it.
        tag = Tag(role, around.parent, box)
        around.parent.kids.insert(around.parent.kids.index(around), tag)
        return tag
    return _holder(around, is_inline=role in _INLINE).add(role, box)


def _holder(tag: Tag, is_inline: bool) -> Tag:
    if tag.role == "LI":
        return tag.wrapper("LBody")
    if tag.role == "TOCI":
        return tag.wrapper("Reference")
    if tag.role in _GROUPS and is_inline:
        return tag.wrapper("TOCI").wrapper("P") if tag.role == "TOC" else tag.wrapper("P")
    return tag
