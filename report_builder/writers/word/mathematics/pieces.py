"""The smallest parts of OMML: its elements, runs of symbols, and spaces."""

from xml.etree.ElementTree import Element

from report_builder.writers.word.ooxml import ZERO_WIDTH_SPACE, escaped, tag, w

MATH_FONT = "Cambria Math"
# Unicode's spaces, and their widths in ems.
_SPACES = (("\u2003", 1), ("\u2002", 1 / 2), ("\u2005", 1 / 4), ("\u2009", 1 / 6), ("\u200a", 1 / 18))
_SPACE_ROUNDING = 0.03
# As symbols these keep their size in LibreOffice too, which stretches every pair that is marked as one.
_PLAIN_PAIRS = ("()", "[]")
OPENING = set("([{⟨⌊⌈")
CLOSING = set(")]}⟩⌋⌉")


def m(name: str, /, *content: str) -> str:
    return tag(f"m:{name}", *content)


def option(name: str, value: object = 1) -> str:
    return tag(f"m:{name}", **{"m:val": value})


def symbols(text: str, options: str = "", look: str = "", is_text: bool = False) -> str:
    """A run. `options` are those of mathematics, and `look` those of any text, such as its colour."""
    font = "" if is_text else w("rFonts", ascii=MATH_FONT, hAnsi=MATH_FONT)
    content = tag("m:t", escaped(text), **{"xml:space": "preserve"})
    return m("r", m("rPr", options) if options else "", w("rPr", font, look) if font or look else "", content)


# Word draws a dotted box for an empty argument, and LibreOffice a red mark for a missing operand.
NOTHING = symbols(ZERO_WIDTH_SPACE)


def argument(name: str, content: str) -> str:
    return m(name, content or NOTHING)


def width_in_ems(space: Element) -> float:
    return float(space.get("width", "0").removesuffix("em"))


def space(ems: float) -> str:
    """Word has no negative space."""
    text = ""
    for character, width in _SPACES:
        count = max(int((ems + _SPACE_ROUNDING) / width), 0)
        text += character * count
        ems -= count * width
    return symbols(text, option("lit") + option("sty", "p")) if text else ""


def fenced(opening: str, closing: str, parts: list[str], separator: str = "|", grows: bool = True) -> str:
    if not grows and opening + closing in _PLAIN_PAIRS:
        return symbols(opening, option("sty", "p")) + "".join(parts) + symbols(closing, option("sty", "p"))
    if opening in CLOSING or closing in OPENING:
        # As in ]0, 1[, which LibreOffice cannot stretch.
        before, after = (symbols(side, option("lit") + option("sty", "p")) for side in (opening, closing))
        return before + fenced("", "", parts, separator) + after
    options = option("begChr", opening) + (option("sepChr", separator) if len(parts) > 1 else "")
    options += option("endChr", closing) + ("" if grows else option("grow", 0))
    return m("d", m("dPr", options), *(argument("e", part) for part in parts))


def phantom(content: str, has_width: bool = True, has_height: bool = True) -> str:
    """LibreOffice leaves it out, and so needs something beside it."""
    options = option("show", 0) + ("" if has_width else option("zeroWid"))
    options += "" if has_height else option("zeroAsc") + option("zeroDesc")
    return m("phant", m("phantPr", options), argument("e", content)) + NOTHING


def barred(content: str, side: str) -> str:
    """`side` is top or bot."""
    return m("bar", m("barPr", option("pos", side)), argument("e", content))
