"""The fonts that ship with matplotlib and ziamath, so that pages look the same on every machine."""

import base64
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

_TEXT, _CODE, _MATH = "Report Text", "Report Code", "Report Math"
# Browsers draw a one-letter <mi> with the italic Latin and Greek letters, whose h stands apart, and a root with √.
_MATH_ITALICS = {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E, 0x221A}
# ASCII and the no-break space, which a style sheet or a script may add to the page.
_ALWAYS = {*range(0x20, 0x7F), 0xA0}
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


_FACES = (
    Face(_TEXT, "STIXGeneral.ttf"),
    Face(_TEXT, "STIXGeneralItalic.ttf", "italic"),
    Face(_TEXT, "STIXGeneralBol.ttf", weight=700),
    Face(_TEXT, "STIXGeneralBolIta.ttf", "italic", 700),
    Face(_CODE, "DejaVuSansMono.ttf"),
    Face(_MATH, "STIXTwoMath-Regular.ttf", package="ziamath", folder="fonts"),
)
BY_URL = {f"font:{face.file}": face for face in _FACES}


def linked() -> str:
    """Rules that point to `BY_URL`."""
    return "".join(face.rule(url) for url, face in BY_URL.items())


def embedded(page: str) -> str:
    """Rules that carry just the characters of `page`."""
    characters = frozenset(map(ord, set(page))) | _ALWAYS
    has_code = "<code" in page or "<pre" in page
    return "".join(_subset(face, characters) for face in _FACES if has_code or face.family != _CODE)


@lru_cache(maxsize=24)
def _subset(face: Face, characters: frozenset[int]) -> str:
    import uharfbuzz

    plan = uharfbuzz.SubsetInput()
    plan.unicode_set.update(characters)
    if face.family == _MATH:
        plan.unicode_set.update(_MATH_ITALICS)
    plan.name_id_set.update(_NAME_ENTRIES)
    data = uharfbuzz.subset(uharfbuzz.Face(face.data()), plan).blob.data
    return face.rule(f"data:font/ttf;base64,{base64.b64encode(data).decode()}") + "\n"
