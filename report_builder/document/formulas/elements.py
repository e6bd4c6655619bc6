"""The few MathML elements that formulas are made of. Until it is spaced, each notes its class of atom."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from report_builder.document.formulas.symbols import Atom

TOKENS = ("mi", "mn", "mo", "mtext")
SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
PRIMES = "′″‴⁗"
NO_BREAK_SPACE = "\xa0"

# As in a document of ten points.
_EMS_PER_UNIT = {
    "em": 1, "ex": 0.43, "mu": 1 / 18, "pt": 0.1, "bp": 0.1, "px": 0.075, "pc": 1.2, "mm": 0.2845,
    "cm": 2.845, "in": 7.227, "rem": 1, "dd": 0.107, "cc": 1.284,
}  # fmt: skip
LENGTH = re.compile(rf"\s*(?P<number>[-+]?\s*(?:\d+\.?\d*|\.\d+))\s*(?P<unit>{'|'.join(_EMS_PER_UNIT)})")
# About the width of a page.
_LONGEST_EMS = 50


def ems_of(length: re.Match[str]) -> float:
    ems = float(length["number"].replace(" ", "")) * _EMS_PER_UNIT[length["unit"]]
    return max(-_LONGEST_EMS, min(ems, _LONGEST_EMS))


def in_ems(ems: float) -> str:
    return f"{round(ems, 3):g}em"


def length(element: Element, attribute: str) -> float:
    return float(element.get(attribute, "0").removesuffix("em"))


def node(tag: str, children: Iterable[Element] = (), **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def leaf(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def operator(text: str, atom: Atom = "ordinary", **attributes: str) -> Element:
    """With none of the spacing and stretching that a browser would add unasked."""
    return leaf("mo", text, **{"atom": atom, "lspace": "0", "rspace": "0", "stretchy": "false"} | attributes)


def fence(text: str, atom: Atom, **attributes: str) -> Element:
    return operator(text, atom, stretchy="true", symmetric="true", **attributes)


def fenced(opening: str, content: list[Element], closing: str) -> Element:
    before = [fence(opening, "open", form="prefix")] if opening else []
    after = [fence(closing, "close", form="postfix")] if closing else []
    return node("mrow", [*before, *content, *after], atom="inner")


def space(ems: float) -> Element:
    element = Element("mspace", width=in_ems(ems))
    if ems < 0:
        # Browsers ignore a negative width.
        element.set("style", f"margin-left:{in_ems(ems)}")
    return element


def one(elements: list[Element]) -> Element:
    return elements[0] if len(elements) == 1 else node("mrow", elements)


def classed(element: Element, atom: Atom) -> Element:
    element.set("atom", atom)
    return element


def characters(element: Element) -> str:
    return "".join(element.itertext())
