"""The zip file that a Word document is, with its parts and the lists that tie them together."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, SubElement

from report_builder.writers.word.ooxml import DECLARATION, SCHEMAS, parse, serialised

_TYPES = "[Content_Types].xml"
_MEDIA_TYPES = {"png": "image/png", "jpeg": "image/jpeg", "gif": "image/gif", "svg": "image/svg+xml"}
# zipfile would record the system that it runs on, and the time.
_MS_DOS = 0
_EARLIEST_DATE = (1980, 1, 1, 0, 0, 0)


class Package:
    def __init__(self, data: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}

    @contextmanager
    def editing(self, name: str) -> Iterator[Element]:
        root = parse(self._parts[name])
        yield root
        self._parts[name] = serialised(root)

    def replace(self, name: str, xml: str) -> None:
        self._parts[name] = (DECLARATION + xml).encode()

    def add_margin_text(self, kind: str, xml: str) -> None:
        """`kind` is header or footer, and is also how the body refers to it."""
        self.replace(f"word/{kind}.xml", xml)
        self._declare(f"word/{kind}.xml", f"application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml")
        self._relate("document", kind, {kind: f"{kind}.xml"})

    def add_pictures(self, files: dict[str, bytes]) -> None:
        for name, data in files.items():
            self._parts[f"word/media/{name}"] = data
            self._declare(f"word/media/{name}", _MEDIA_TYPES[name.rpartition(".")[2]])
        for part in ("document", "footnotes"):
            used = {element.get("r:embed") for element in parse(self._parts[f"word/{part}.xml"]).iter()}
            self._relate(part, "image", {name: f"media/{name}" for name in files if name in used})

    def _declare(self, name: str, content_type: str) -> None:
        with self.editing(_TYPES) as types:
            SubElement(types, "Override", PartName=f"/{name}", ContentType=content_type)

    def _relate(self, part: str, kind: str, targets: dict[str, str]) -> None:
        relation = f"{SCHEMAS}/officeDocument/2006/relationships/{kind}"
        with self.editing(f"word/_rels/{part}.xml.rels") as relationships:
            for identifier, target in targets.items():
                SubElement(relationships, "Relationship", Id=identifier, Type=relation, Target=target)

    def zipped(self) -> bytes:
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            for name, content in self._parts.items():
                entry = zipfile.ZipInfo(name, _EARLIEST_DATE)
                entry.create_system = _MS_DOS
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return data.getvalue()
