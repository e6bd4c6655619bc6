"""The fonts that ship with matplotlib and ziamath, so that pages look the same on every machine."""

import base64
import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

SLOT = "/* fonts */"
_MATPLOTLIB = ("matplotlib", "mpl-data/fonts/ttf")
# Family, style, weight, package, folder, file.
_FACES = (
    ("Report Text", "normal", 400, *_MATPLOTLIB, "STIXGeneral.ttf"),
    ("Report Text", "italic", 400, *_MATPLOTLIB, "STIXGeneralItalic.ttf"),
    ("Report Text", "normal", 700, *_MATPLOTLIB, "STIXGeneralBol.ttf"),
    ("Report Text", "italic", 700, *_MATPLOTLIB, "STIXGeneralBolIta.ttf"),
    ("Report Code", "normal", 400, *_MATPLOTLIB, "DejaVuSansMono.ttf"),
    ("Report Math", "normal", 400, "ziamath", "fonts", "STIXTwoMath-Regular.ttf"),
)
# Browsers draw a one-letter <mi> with these code points.
_MATH_ITALICS = {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E, 0x221A}


@cache
def faces() -> dict[str, tuple[str, Path]]:
    """By file name: the CSS descriptors of each face, and its path."""
    found = {}
    for family, style, weight, package, folder, file in _FACES:
        spec = find_spec(package)
        root = Path(spec.origin or "").parent if spec else Path()
        found[file] = (f'font-family:"{family}";font-style:{style};font-weight:{weight}', root / folder / file)
    return found


def linked() -> str:
    return "".join(f"@font-face{{{descriptors};src:url(font:{file})}}" for file, (descriptors, _) in faces().items())


def embedded(page: str) -> str:
    """Rules that carry just the characters of `page`."""
    characters = frozenset(map(ord, set(page))) | {*range(0x20, 0x7F), 0xA0}
    wanted = (file for file in faces() if "Mono" not in file or re.search("<code|<pre", page))
    return "".join(_subset(file, characters) for file in wanted)


@lru_cache(maxsize=24)
def _subset(file: str, characters: frozenset[int]) -> str:
    import uharfbuzz

    descriptors, path = faces()[file]
    plan = uharfbuzz.SubsetInput()
    plan.unicode_set.update(characters | (_MATH_ITALICS if "Math" in file else set()))
    # The name table holds the licence notice, which must travel with the font.
    plan.name_id_set.update(range(15))
    data = uharfbuzz.subset(uharfbuzz.Face(path.read_bytes()), plan).blob.data
    return f"@font-face{{{descriptors};src:url(data:font/ttf;base64,{base64.b64encode(data).decode()})}}\n"
