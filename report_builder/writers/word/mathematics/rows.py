"""A row of MathML regrouped for Word, where brackets hold what is between them and operators space themselves."""

from collections.abc import Sequence
from itertools import takewhile
from xml.etree.ElementTree import Element

from report_builder.document.formulas.spacing import MEDIUM, THICK, THIN
from report_builder.writers.word.mathematics.pieces import width_in_ems
from report_builder.writers.word.mathematics.tokens import is_literal

SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
# The element, of our own, that holds a pair of brackets with their content.
FENCED = "fenced"
# LibreOffice knows no others as such, so the rest are plain symbols with limits.
_LARGE = set("∫∬∭∮∯∰∑∏∐")
_PRIMES = set("′″‴⁗")
BARS = set("|‖")
_PAIRS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "⌊": "⌋", "⌈": "⌉", "|": "|", "‖": "‖"}
BRACKETS = {*_PAIRS, *_PAIRS.values()}
# Operators to MathML, which have no operand on one side or on either.
_SELF_CONTAINED = BRACKETS | set(",;.!?′″‴⁗'…⋯⋮⋱∂∇∞°%$#&\\∀∃∄∅¬_@")


def base_of(element: Element) -> Element:
    while element.tag in SCRIPTS or (element.tag == "mrow" and len(element) == 1):
        element = element[0]
    return element


def is_large(element: Element) -> bool:
    """Whether it is an integral or a sum, with its limits if it has any."""
    sign = element[0] if element.tag in SCRIPTS else element
    return sign.tag == "mo" and sign.text in _LARGE


def is_big(element: Element) -> bool:
    return "minsize" in element.attrib


def joins(element: Element) -> bool:
    """Whether it is a relation or an operator that stands between two operands."""
    base = base_of(element)
    if base.tag != "mo" or not base.text or "largeop" in base.attrib:
        return False
    return base.text not in _SELF_CONTAINED and not base.text.isalnum()


def _stretches(element: Element) -> bool:
    return element.tag == "mo" and element.get("stretchy") == "true"


def _is_side(element: Element, form: str) -> bool:
    return _stretches(element) and element.get("form") == form


def _is_fenced(element: Element) -> bool:
    return element.tag == "mrow" and any(_is_side(child, "prefix") or _is_side(child, "postfix") for child in element)


def leading_primes(script: Element) -> tuple[list[Element], list[Element]]:
    """The primes with which a superscript begins, and the rest of it."""
    items = list(script) if script.tag == "mrow" and not _is_fenced(script) else [script]
    primes = list(takewhile(lambda item: item.text and set(item.text) <= _PRIMES, items))
    return primes, items[len(primes) :] if primes else [script]


def regrouped(items: Sequence[Element]) -> list[Element]:
    return _paired(_without_operator_spaces(_flattened(items)))


def _flattened(items: Sequence[Element]) -> list[Element]:
    flat = []
    for item in items:
        if _is_fenced(item):
            flat.append(_stretched(item))
        elif item.tag == "mrow" and "mathcolor" not in item.attrib:
            flat += _flattened(list(item))
        else:
            flat.append(item)
    return flat


def _stretched(row: Element) -> Element:
    """What \\left and \\right enclose, in the parts that \\middle makes of it."""
    group = Element(FENCED, open="", close="", grows="yes")
    group.attrib |= row.attrib
    group.append(Element("mrow"))
    for child in row:
        if child is row[0] and _is_side(child, "prefix"):
            group.set("open", child.text or "")
        elif child is row[-1] and _is_side(child, "postfix"):
            group.set("close", child.text or "")
        elif _is_side(child, "infix") and group.get("separator", child.text) == child.text:
            group.set("separator", child.text or "")
            group.append(Element("mrow"))
        else:
            group[-1].append(child)
    return group


def _without_operator_spaces(items: list[Element]) -> list[Element]:
    """Word adds these itself. Of several spaces in a row, the others are the author's."""
    dropped: set[int] = set()
    for index, item in enumerate(items):
        for side in (-1, 1):
            position = index + side
            while 0 <= position < len(items) and items[position].tag == "mspace":
                if width_in_ems(items[position]) in _own_spaces(item, side, items[position + 1 : position + 2]):
                    dropped.add(position)
                    break
                position += side
    return [item for index, item in enumerate(items) if index not in dropped]


def _own_spaces(item: Element, side: int, following: list[Element]) -> tuple[float, ...]:
    if item.tag == "mo" and joins(item) and not is_literal(item):
        return MEDIUM, THICK
    # Word takes a comma before a digit for a decimal mark, and leaves no space after it.
    is_comma = item.text == "," and side > 0 and not any(base_of(after).tag == "mn" for after in following)
    return (THIN,) if is_comma or item.tag == FENCED else ()


def _bracket(element: Element) -> str:
    return element.text or "" if element.tag == "mo" and element.text in BRACKETS else ""


def _paired(items: list[Element]) -> list[Element]:
    """Brackets without a partner of their own kind and size, as in [0, 1), stay single symbols."""
    row: list[Element] = []
    openings: list[int] = []
    for item in items:
        has_scripts = item.tag in ("msub", "msup", "msubsup")
        base = _lone_symbol(item[0]) if has_scripts else item
        symbol = _bracket(base)
        if openings and _closes(base, row[openings[-1] :]):
            start = openings.pop()
            group = _enclosed(row[start], row[start + 1 :], symbol)
            row[start:] = [_with_base(item, group) if has_scripts else group]
            continue
        if symbol in _PAIRS and not has_scripts:
            openings.append(len(row))
        elif symbol and symbol not in BARS:
            openings.clear()
        row.append(item)
    return row


def _lone_symbol(base: Element) -> Element:
    """A big bracket comes in a row of its own."""
    parts = [part for part in _flattened([base]) if part.tag != "mspace"]
    return parts[0] if len(parts) == 1 else base


def _closes(bracket: Element, since_opening: list[Element]) -> bool:
    opening, *content = (item for item in since_opening if item.tag != "mspace")
    if _bracket(bracket) != _PAIRS[_bracket(opening)] or bracket.get("minsize") != opening.get("minsize"):
        return False
    # A bar after an operator or another bar opens, as in ||x| - |y||.
    return bracket.text not in BARS or (bool(content) and not joins(content[-1]))


def _enclosed(opening: Element, content: list[Element], closing: str) -> Element:
    grows = "yes" if is_big(opening) else ""
    group = Element(FENCED, open=opening.text or "", close=closing, grows=grows)
    group.attrib |= opening.attrib
    group.append(Element("mrow"))
    group[0].extend(content)
    return group


def _with_base(scripted: Element, base: Element) -> Element:
    copy = Element(scripted.tag, scripted.attrib)
    copy.extend([base, *scripted[1:]])
    return copy
