"""The fonts that ship with matplotlib and ziamath, so that pages look the same on every machine."""

import base64
import struct
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

from report_builder.document.formulas.symbols import styled

_TEXT, _CODE, _MATH = "Report Text", "Report Code", "Report Math"
# Browsers draw a one-letter <mi> with the italic Latin and Greek letters, whose h stands apart, and a root with √.
_MATH_ITALICS = {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x1D6A4, 0x1D6A5, 0x210E, 0x221A}
# Those that a simple formula may have in italics: Latin, Greek and the partial sign.
_LETTERS = [*range(0x41, 0x5B), *range(0x61, 0x7B), *range(0x391, 0x3F6), 0x2202]
_ITALIC_SELECTION, _ITALIC_MAC_STYLE = 1, 2
# ASCII and the no-break space, which a style sheet or a script may add to the page.
_ALWAYS = {*range(0x20, 0x7F), 0xA0}
_ASCII = bytes(range(0x80))
# The entries of a font's name table up to its licence notice, which must travel with it.
_NAME_ENTRIES = range(15)


@dataclass(frozen=True)
class Face:
    family: str
    file: str
    style: str = "normal"
    weight: int = 400
    package: str = "matplotlib"
    folder: str = "mpl-data/fonts/ttf"

    def data(self) -> bytes:
        # Found without importing the package, which would be slow.
        spec = find_spec(self.package)
        root = Path(spec.origin or "").parent if spec else Path()
        return (root / self.folder / self.file).read_bytes()

    def rule(self, url: str) -> str:
        descriptors = f'font-family:"{self.family}";font-style:{self.style};font-weight:{self.weight}'
        return f"@font-face{{{descriptors};src:url({url})}}"


@dataclass(frozen=True)
class _MathItalic(Face):
    """The mathematical font's italic letters under their ordinary codes, so that text can use them and be copied."""

    def data(self) -> bytes:
        return _with_italics_as_letters(MATHEMATICS)


MATHEMATICS = Face(_MATH, "STIXTwoMath-Regular.ttf", package="ziamath", folder="fonts")
# For what the mathematical font lacks, and the sign that stands for a character that every font lacks.
FALLBACK = Face("", "DejaVuSans.ttf")
STAND_IN = "\ufffd"
_FACES = (
    Face(_TEXT, "STIXGeneral.ttf"),
    Face(_TEXT, "STIXGeneralItalic.ttf", "italic"),
    Face(_TEXT, "STIXGeneralBol.ttf", weight=700),
    Face(_TEXT, "STIXGeneralBolIta.ttf", "italic", 700),
    Face(_CODE, "DejaVuSansMono.ttf"),
    MATHEMATICS,
)
# A browser sets every formula as MathML, so only the PDF needs this one.
_PRINT_FACES = (*_FACES, _MathItalic("Report Math Italic", "STIXTwoMath-Italic.ttf", "italic"))
BY_URL = {f"font:{face.file}": face for face in _PRINT_FACES}


def linked() -> str:
    """Rules that point to `BY_URL`."""
    return "".join(face.rule(url) for url, face in BY_URL.items())


def embedded(page: str) -> str:
    """Rules that carry just the characters of `page`."""
    # Nearly all of a page is ASCII, and bytes are the quickest way to drop that.
    others = page.encode().translate(None, _ASCII).decode()
    characters = frozenset(map(ord, others)) | _ALWAYS
    has_code = "<code" in page or "<pre" in page
    return "".join(_subset(face, characters) for face in _FACES if has_code or face.family != _CODE)


@lru_cache(maxsize=24)
def _subset(face: Face, characters: frozenset[int]) -> str:
    import uharfbuzz

    plan = uharfbuzz.SubsetInput()
    # Or else a character that no font of the reader's has would be a gap.
    plan.flags = uharfbuzz.SubsetFlags.NOTDEF_OUTLINE
    plan.unicode_set.update(characters)
    if face.family == _MATH:
        plan.unicode_set.update(_MATH_ITALICS)
    plan.name_id_set.update(_NAME_ENTRIES)
    data = uharfbuzz.subset(uharfbuzz.Face(face.data()), plan).blob.data
    if face.family == _MATH:
        data = _with_arrows_that_stretch(data)
    return face.rule(f"data:font/ttf;base64,{base64.b64encode(data).decode()}") + "\n"


def _with_arrows_that_stretch(data: bytes) -> bytes:
    """Chromium would not stretch →, whose parts overlap less than the font itself demands."""
    # The file starts with a list of its tables, each with a tag, a checksum and an offset.
    (table,) = struct.unpack_from(">I", data, data.index(b"MATH") + 8)
    (variants,) = struct.unpack_from(">H", data, table + 8)
    least_overlap = table + variants
    return data[:least_overlap] + bytes(2) + data[least_overlap + 2 :]


def script_form(font: Any, character: str) -> int:
    """The number of the glyph that a HarfBuzz `font` has for `character` in a script."""
    import uharfbuzz

    buffer = uharfbuzz.Buffer()
    buffer.add_str(character)
    buffer.direction = "ltr"
    buffer.set_script_from_ot_tag("math")
    uharfbuzz.shape(font, buffer, {"ssty": 1})
    glyphs = buffer.glyph_infos
    return glyphs[0].codepoint if len(glyphs) == 1 else font.get_nominal_glyph(ord(character))


def _with_italics_as_letters(face: Face) -> bytes:
    import uharfbuzz
    from fontTools.ttLib import TTFont

    italics = {code: ord(styled(chr(code), "italic")) for code in _LETTERS}
    plan = uharfbuzz.SubsetInput()
    plan.unicode_set.update(set(italics.values()))
    plan.name_id_set.update(_NAME_ENTRIES)
    plan.drop_table_tag_set.update({int.from_bytes(tag) for tag in (b"MATH", b"GSUB")})
    font = TTFont(BytesIO(uharfbuzz.subset(uharfbuzz.Face(face.data()), plan).blob.data), recalcTimestamp=False)
    glyphs = font.getBestCmap()
    for table in font["cmap"].tables:
        table.cmap = {code: glyphs[italic] for code, italic in italics.items() if italic in glyphs}
    # Or else the PDF's writer would slant the letters a second time.
    font["OS/2"].fsSelection = _ITALIC_SELECTION
    font["head"].macStyle = _ITALIC_MAC_STYLE
    file = BytesIO()
    font.save(file)
    return file.getvalue()
