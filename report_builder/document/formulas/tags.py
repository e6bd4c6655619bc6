"""An equation's tag as plain characters, which is all that a number and the references to it can hold."""

from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import PRIMES, TOKENS, characters

_DIGITS = "0123456789"
_LOWERED = dict(zip(_DIGITS, "₀₁₂₃₄₅₆₇₈₉", strict=True))
_RAISED = dict(zip(_DIGITS, "⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True)) | {sign: sign for sign in f"{PRIMES}∗*⋆†‡"}
_SCRIPTS = {"msub": [_LOWERED], "msup": [_RAISED], "msubsup": [_LOWERED, _RAISED]}
_ROWS = ("mrow", "mspace", "mpadded", "mstyle")


class _NeedsLayout(Exception):
    """Characters in a row cannot show it."""


def as_characters(tag: Element) -> str | None:
    """None if they would say something else."""
    try:
        return _written(tag, is_whole=True)
    except _NeedsLayout:
        return None


def _written(element: Element, is_whole: bool = False) -> str:
    if element.tag in TOKENS:
        return characters(element)
    if element.tag in _ROWS:
        is_whole = is_whole and sum(bool(characters(child)) for child in element) == 1
        return "".join(_written(child, is_whole) for child in element)
    if element.tag in _SCRIPTS:
        base, *scripts = element
        return _written(base) + "".join(map(_script, scripts, _SCRIPTS[element.tag]))
    # Beside anything else a slash would mislead: one and a half is not 11/2.
    if element.tag == "mfrac" and is_whole and "linethickness" not in element.attrib:
        parts = [_written(part) for part in element]
        if all(part.isdigit() or len(part) == 1 for part in parts):
            return "/".join(parts)
    raise _NeedsLayout


def _script(script: Element, forms: dict[str, str]) -> str:
    text = _written(script)
    if not set(text) <= forms.keys():
        raise _NeedsLayout
    return "".join(forms[character] for character in text)
