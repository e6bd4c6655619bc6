"""A laid-out document as a PDF whose content is tagged by its `Structure`."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import pydyf
from weasyprint import LOGGER
from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import Box
from weasyprint.pdf import generate_pdf
from weasyprint.pdf.stream import Stream

from report_builder.writers.pdf.links import Descriptions, drop_inner_links
from report_builder.writers.pdf.paint_order import paint_in_reading_order
from report_builder.writers.pdf.rebinding import rebound
from report_builder.writers.pdf.structure import Content, LinkArea, Structure, Tag
from report_builder.writers.pdf.text_layer import TextLayer

_POINTS_PER_PIXEL = 0.75
# The flag of an annotation that is there on paper as on screen.
_PRINTED = 4
# An empty cell keeps its place in the row.
_KEPT_WHEN_EMPTY = ("TD", "TH")
# pydyf's level 9 takes three times as long, for pages that are a twelfth smaller.
_COMPRESSION = 4


def tagged_pdf(document: Document, options: dict[str, Any]) -> bytes:
    drop_inner_links(document)
    structure = Structure(document)
    paint_in_reading_order(document)
    text_layer = TextLayer()

    def add_tags(pdf: pydyf.PDF, document: Document, version: str, streams: list[Stream]) -> None:
        _TreeWriter(pdf, document, streams).write(structure.root)
        fonts = pdf.objects[int(streams[0]._resources["Font"].split()[0])]
        fonts.update(text_layer.fonts(pdf))

    generate = rebound(generate_pdf, Stream=partial(_PageStream, structure.artifacts, text_layer), add_tags=add_tags)
    return rebound(Document.write_pdf, generate_pdf=generate)(document, **options)


class _PageStream(Stream):
    def __init__(self, artifacts: dict[Box, str], text_layer: TextLayer, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._artifacts = artifacts
        self.text_layer = text_layer

    @property
    def data(self) -> bytes:
        operators = b"\n".join(map(_as_bytes, self.stream))
        return pydyf.Stream([zlib.compress(operators, _COMPRESSION)], self.extra | {"Filter": "/FlateDecode"}).data

    @contextmanager
    def marked(self, box: Box, tag: str) -> Iterator[None]:
        kind = self._artifacts.get(box)
        if kind is None:
            is_drawn_formula = tag == "Figure" and box.element.get("data-speech")
            with super().marked(box, "Formula" if is_drawn_formula else tag):
                yield
            return
        properties = {"Type": "/Layout"} if kind == "Layout" else {"Type": "/Pagination", "Subtype": f"/{kind}"}
        self.begin_marked_content("Artifact", pydyf.Dictionary(properties))
        yield
        self.end_marked_content()


def _as_bytes(item: bytes | str | pydyf.Object) -> bytes:
    if isinstance(item, bytes):
        return item
    return item.encode() if isinstance(item, str) else item.data


class _TreeWriter:
    def __init__(self, pdf: pydyf.PDF, document: Document, streams: list[Stream]) -> None:
        self._pdf = pdf
        self._pages = document.pages
        self._page_references = pdf.page_references
        self._marks = [stream._tags for stream in streams]
        # For each page, the owner of each piece of its marked content; then the owner of each link.
        self._content_owners = [pydyf.Array(["null"] * len(marks)) for marks in self._marks]
        self._link_owners: list[bytes] = []
        self._descriptions = Descriptions(document._html.etree_element)
        self._named: dict[str, bytes] = {}

    def write(self, document: Tag) -> None:
        self._tidy(document)
        root = self._added(Type="/StructTreeRoot")
        root["K"] = pydyf.Array([self._element(document, root).reference])
        owners = enumerate([*self._content_owners, *self._link_owners])
        root["ParentTree"] = self._added(Nums=pydyf.Array(item for pair in owners for item in pair)).reference
        if self._named:
            names = (item for name in sorted(self._named) for item in (pydyf.String(name), self._named[name]))
            root["IDTree"] = self._added(Names=pydyf.Array(names)).reference
        catalog = self._pdf.catalog
        catalog["StructTreeRoot"] = root.reference
        catalog["ViewerPreferences"] = pydyf.Dictionary({"DisplayDocTitle": "true"})
        catalog["MarkInfo"] = pydyf.Dictionary({"Marked": "true"})
        if "Lang" not in catalog:
            LOGGER.error('Missing required "lang" attribute at the root of the document')

    def _added(self, **entries: object) -> pydyf.Dictionary:
        dictionary = pydyf.Dictionary(entries)
        self._pdf.add_object(dictionary)
        return dictionary

    def _tidy(self, tag: Tag) -> None:
        for kid in tag.kids:
            if isinstance(kid, Tag):
                self._tidy(kid)
        tag.kids = [kid for kid in tag.kids if self._is_present(kid)]
        if any(isinstance(kid, Tag) for kid in tag.kids):
            _wrap_text(tag)

    def _is_present(self, kid: Tag | Content | LinkArea) -> bool:
        match kid:
            case Content():
                return kid.box in self._marks[kid.page]
            case LinkArea():
                return kid.box.link_annotation is not None
        return bool(kid.kids) or kid.role in _KEPT_WHEN_EMPTY

    def _element(self, tag: Tag, parent: pydyf.Dictionary) -> pydyf.Dictionary:
        element = self._added(Type="/StructElem", S=f"/{tag.role}", P=parent.reference, K=pydyf.Array())
        self._describe(tag, element)
        for kid in tag.kids:
            match kid:
                case Tag():
                    element["K"].append(self._element(kid, element).reference)
                case Content():
                    element["K"].append(self._content(kid, element))
                case LinkArea():
                    element["K"].append(self._link(kid, element))
        return element

    def _content(self, content: Content, owner: pydyf.Dictionary) -> int | pydyf.Dictionary:
        number = self._marks[content.page][content.box]["mcid"]
        self._content_owners[content.page][number] = owner.reference
        page = self._page_references[content.page]
        if owner.setdefault("Pg", page) == page:
            return number
        return pydyf.Dictionary({"Type": "/MCR", "Pg": page, "MCID": number})

    def _link(self, area: LinkArea, owner: pydyf.Dictionary) -> pydyf.Dictionary:
        annotation = area.box.link_annotation
        annotation["Contents"] = pydyf.String(self._descriptions.of(area.box.element))
        annotation["F"] = _PRINTED
        annotation["StructParent"] = len(self._content_owners) + len(self._link_owners)
        self._link_owners.append(owner.reference)
        return pydyf.Dictionary({"Type": "/OBJR", "Obj": annotation.reference, "Pg": self._page_references[area.page]})

    def _describe(self, tag: Tag, element: pydyf.Dictionary) -> None:
        match tag.role:
            case "Formula":
                element["Alt"] = pydyf.String(tag.attribute("data-speech"))
            case "Figure":
                self._describe_figure(tag, element)
            case "Note":
                name = f"note-{len(self._named) + 1}"
                element["ID"] = pydyf.String(name)
                self._named[name] = element.reference
            case "TH" | "TD":
                element["A"] = _cell_attributes(tag)

    def _describe_figure(self, tag: Tag, element: pydyf.Dictionary) -> None:
        picture = next(kid for kid in tag.kids if isinstance(kid, Content))
        box = picture.box
        words = tag.attribute("alt") or box.element.findtext("{http://www.w3.org/2000/svg}title")
        if not words:
            LOGGER.error('Image "%s" has no required alt description', tag.attribute("src"))
        element["Alt"] = pydyf.String(words or "")
        left, top = box.content_box_x(), self._pages[picture.page].height - box.content_box_y()
        corners = (left, top - box.height, left + box.width, top)
        bounds = pydyf.Array(round(pixels * _POINTS_PER_PIXEL, 2) for pixels in corners)
        element["A"] = pydyf.Dictionary({"O": "/Layout", "BBox": bounds})


def _wrap_text(tag: Tag) -> None:
    """Some readers take all of an element's own text before that of its formulas and links, unless it is in spans."""
    kids, tag.kids = tag.kids, []
    for kid in kids:
        holder = tag.wrapper("Span") if isinstance(kid, Content) else tag
        holder.kids.append(kid)


def _cell_attributes(cell: Tag) -> pydyf.Dictionary:
    attributes = pydyf.Dictionary({"O": "/Table"})
    if cell.role == "TH":
        attributes["Scope"] = "/Row" if cell.attribute("scope") in ("row", "rowgroup") else "/Column"
    for name, span in (("ColSpan", "colspan"), ("RowSpan", "rowspan")):
        if getattr(cell.box, span, 1) > 1:
            attributes[name] = getattr(cell.box, span)
    return attributes
