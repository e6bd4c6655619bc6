"""Letters, numbers, operators and words, as runs of OMML."""

from xml.etree.ElementTree import Element

from report_builder.writers.word.mathematics.pieces import option, symbols
from report_builder.writers.word.ooxml import w

_ALPHABETS = ("double-struck", "fraktur", "script", "sans-serif", "monospace")
# LibreOffice reads an equation through a language of its own, in which any other ASCII symbol means something else.
_PLAIN_OPERATORS = set("+=<>/,.!")
_LOOK_ALIKES = set("‖⟨⟩⌊⌋⌈⌉")


def _colour(colour: str) -> str:
    return w("color", val=colour) if colour else ""


def _alphabet(item: Element, is_italic: bool) -> str:
    variant = item.get("mathvariant", "italic" if is_italic else "normal")
    alphabet = "".join(option("scr", name) for name in _ALPHABETS if name in variant)
    style = ("b" if "bold" in variant else "") + ("i" if "italic" in variant else "")
    return alphabet + ("" if style == "i" else option("sty", style or "p"))


def literal(item: Element, colour: str) -> str:
    """A symbol that stands for itself, and takes no operands."""
    return symbols(item.text or "", option("lit") + _alphabet(item, is_italic=False), _colour(colour))


def token(item: Element, colour: str) -> str:
    text = item.text or ""
    if not text:
        return ""
    if item.tag == "mtext":
        return _words(item, colour)
    is_italic = item.tag == "mi" and len(text) == 1 and text.isalpha()
    is_upright_name = item.tag == "mi" and (not is_italic or item.get("mathvariant") == "normal")
    if is_upright_name or _is_special(text):
        return literal(item, colour)
    return symbols(text, _alphabet(item, is_italic), _colour(colour))


def _is_special(text: str) -> bool:
    if len(text) > 1:
        return not text.replace(".", "").isdigit()
    return text in _LOOK_ALIKES or (text.isascii() and not text.isalnum() and text not in _PLAIN_OPERATORS)


def _words(item: Element, colour: str) -> str:
    variant = item.get("mathvariant", "")
    look = (w("b") if "bold" in variant else "") + (w("i") if "italic" in variant else "")
    return symbols(item.text or "", option("nor"), look + _colour(colour), is_text=True)
