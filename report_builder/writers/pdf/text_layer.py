"""Characters behind a drawn formula, so that it can be found, selected and copied.

The formula's ink is outlines. The characters are in a font of our own whose glyphs are blank and all of one width.
"""

import pydyf

_CODES_PER_FONT = 256
# In thousandths of the font's size. Readers take a Type 3 glyph of this width for one of ordinary size.
_WIDTH = 500
_GLYPH_BOX = (0, -220, _WIDTH, 780)
# In points: the size of the text around. A crowded formula has smaller characters, or readers merge neighbours.
_SIZE = 10.5
_LARGEST_SIZE_PER_ADVANCE = 4
# A CMap may list only so many characters in one section.
_SECTION = 100


class TextLayer:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def operators(self, text: str, width: float, baseline: float) -> str:
        """`text` spread over `width`, in coordinates whose y runs down the page."""
        advance = width / len(text)
        size = min(_SIZE, _LARGEST_SIZE_PER_ADVANCE * advance)
        parts = [f"BT {advance * 1000 / _WIDTH:.3f} 0 0 {-size:.3f} 0 {baseline:.3f} Tm"]
        current = None
        for character in text:
            font, code = divmod(self._numbers.setdefault(character, len(self._numbers)), _CODES_PER_FONT)
            if font != current:
                parts.append(f"{'' if current is None else '> Tj'} /Formula{font} 1 Tf <")
                current = font
            parts.append(f"{code:02x}")
        return "".join(parts) + "> Tj ET"

    def fonts(self, pdf: pydyf.PDF) -> dict[str, bytes]:
        """Add the fonts that `operators` has used to `pdf`, and give their references by name."""
        characters = list(self._numbers)
        starts = range(0, len(characters), _CODES_PER_FONT)
        return {
            f"Formula{number}": _font(pdf, characters[start : start + _CODES_PER_FONT])
            for number, start in enumerate(starts)
        }


def _font(pdf: pydyf.PDF, characters: list[str]) -> bytes:
    blank = pydyf.Stream([f"{_WIDTH} 0 {' '.join(map(str, _GLYPH_BOX))} d1"])
    to_unicode = pydyf.Stream([_character_map(characters)], compress=True)
    pdf.add_object(blank)
    pdf.add_object(to_unicode)
    names = [f"u{ord(character):04X}" for character in characters]
    font = pydyf.Dictionary(
        {
            "Type": "/Font",
            "Subtype": "/Type3",
            "FontBBox": pydyf.Array(_GLYPH_BOX),
            "FontMatrix": pydyf.Array([0.001, 0, 0, 0.001, 0, 0]),
            "FirstChar": 0,
            "LastChar": len(names) - 1,
            "Widths": pydyf.Array([_WIDTH] * len(names)),
            "Encoding": pydyf.Dictionary({"Differences": pydyf.Array([0, *(f"/{name}" for name in names)])}),
            "CharProcs": pydyf.Dictionary(dict.fromkeys(names, blank.reference)),
            "ToUnicode": to_unicode.reference,
        }
    )
    pdf.add_object(font)
    return font.reference


def _character_map(characters: list[str]) -> str:
    pairs = [f"<{code:02x}> <{character.encode('utf-16-be').hex()}>" for code, character in enumerate(characters)]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<00> <ff>\nendcodespacerange",
    ]
    for start in range(0, len(pairs), _SECTION):
        section = pairs[start : start + _SECTION]
        lines += [f"{len(section)} beginbfchar", *section, "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"])
