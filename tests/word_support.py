"""Word files, opened as XML and in LibreOffice."""

import io
import subprocess
import zipfile
from xml.etree.ElementTree import fromstring

from support import program

SCHEMAS = "http://schemas.openxmlformats.org"
PREFIXES = {
    "w": f"{SCHEMAS}/wordprocessingml/2006/main",
    "m": f"{SCHEMAS}/officeDocument/2006/math",
    "r": f"{SCHEMAS}/officeDocument/2006/relationships",
    "wp": f"{SCHEMAS}/drawingml/2006/wordprocessingDrawing",
    "dc": "http://purl.org/dc/elements/1.1/",
}


def name_of(element):
    return element.tag.rpartition("}")[2]


def value(element, name="val"):
    """An attribute, whatever its prefix."""
    return next((text for key, text in element.attrib.items() if key.rpartition("}")[2] == name), None)


def text_of(element):
    return "".join(part.text or "" for part in element.iter() if name_of(part) == "t").replace("\u200b", "")


class WordFile:
    def __init__(self, data):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.trees = {name: fromstring(xml) for name, xml in self.parts.items() if name.endswith((".xml", ".rels"))}

    def all(self, path, part="word/document.xml"):
        return self.trees[part].findall(f".//{path}", PREFIXES)

    def values(self, path, name="val", part="word/document.xml"):
        return [value(element, name) for element in self.all(path, part)]

    def paragraphs(self, style):
        return [text_of(found) for found in self.all(f"w:pStyle[@w:val='{style}']/../..")]

    def tables(self, style):
        """The text of each cell of each row of each table."""
        found = self.all(f"w:tblStyle[@w:val='{style}']/../..")
        rows = [table.findall("w:tr", PREFIXES) for table in found]
        return [[[text_of(cell) for cell in row.findall("w:tc", PREFIXES)] for row in table] for table in rows]


def as_pdfs(files, folder):
    """The files as LibreOffice prints them. Its profile is private, so that it joins no running copy."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
    subprocess.run([*arguments, *files], check=True, capture_output=True)
    return [folder / f"{file.stem}.pdf" for file in files]
