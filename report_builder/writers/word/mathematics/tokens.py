"""Letters, numbers, operators and words, as runs of OMML."""

import unicodedata
from itertools import groupby
from xml.etree.ElementTree import Element

from report_builder.writers.word.mathematics.pieces import option, symbols
from report_builder.writers.word.ooxml import w

_UPRIGHT = option("sty", "p")
# LibreOffice reads an equation through a language of its own, in which any other ASCII symbol means something else.
_PLAIN_OPERATORS = set("+=<>/,.!")
_LOOK_ALIKES = set("‖⟨⟩⌊⌋⌈⌉")


def _colour(colour: str) -> str:
    return w("color", val=colour) if colour else ""


def literal(item: Element, colour: str) -> str:
    """A symbol that stands for itself, and takes no operands."""
    return symbols((item.text or "").replace("\\", "∖"), option("lit") + _UPRIGHT, _colour(colour))


def token(item: Element, colour: str) -> str:
    if not item.text:
        return ""
    if item.tag == "mtext":
        return _words(item.text, colour)
    if is_literal(item):
        return literal(item, colour)
    return symbols(item.text, "" if _is_italic(item) else _UPRIGHT, _colour(colour))


def _is_italic(item: Element) -> bool:
    """Bold and script letters are characters of their own, and are left as they are."""
    text = item.text or ""
    return item.tag == "mi" and len(text) == 1 and text.isalpha() and item.get("mathvariant") != "normal"


def is_literal(item: Element) -> bool:
    text = item.text or ""
    if item.tag == "mi":
        return not _is_italic(item)
    if len(text) > 1:
        return not (text.isascii() and text.replace(".", "").isdigit())
    return text in _LOOK_ALIKES or (text.isascii() and not text.isalnum() and text not in _PLAIN_OPERATORS)


def _words(text: str, colour: str) -> str:
    """Bold and italic words come as mathematical letters, which the text's font lacks."""
    runs = []
    for look, letters in groupby(text.replace('"', "”"), _look):
        word = "".join(letters)
        plain = unicodedata.normalize("NFKC", word) if look else word
        runs.append(symbols(plain, option("nor"), look + _colour(colour), is_text=True))
    return "".join(runs)


def _look(letter: str) -> str:
    name = "MATHEMATICAL ITALIC" if letter == "ℎ" else unicodedata.name(letter, "")
    if not name.startswith("MATHEMATICAL"):
        return ""
    return (w("b") if "BOLD" in name else "") + (w("i") if "ITALIC" in name else "")
