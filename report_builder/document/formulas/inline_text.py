"""Simple formulas as styled text, which is quicker to lay out than a picture and can be searched."""

import re
from html import escape
from xml.etree.ElementTree import Element

_SYMBOLS = set("′″…−±∓×⋅÷≤≥≈≠→∞≪≫∝≡∈∂ϵϕ°⇒")


class _NotSimple(Exception):
    pass


def as_text(formula: Element) -> str | None:
    """HTML for a formula of one line with at most one level of scripts; otherwise None."""
    try:
        text = _text(formula, in_script=False)
    except _NotSimple:
        return None
    text = re.sub("\xa0+", "\xa0", text.replace("</i><i>", ""))
    # A long formula may break after a relation, as in TeX, and a very long one at any space.
    length = len(re.sub("<.*?>", "", text))
    if length > 24:
        text = re.sub("(?<=[=≈])\xa0" if length < 45 else "(?<=[=≈,+−])\xa0", " ", text)
    return text


def _text(element: Element, in_script: bool) -> str:
    text = element.text or ""
    if not all(character < "\u0250" or "Α" <= character <= "ω" or character in _SYMBOLS for character in text):
        raise _NotSimple
    match element.tag:
        case "mi" if len(text) == 1 and text.isalpha() and element.get("mathvariant", "italic") == "italic":
            return f"<i>{text}</i>"
        case "mi" | "mn" | "mo" | "mtext" if element.get("mathvariant", "normal") == "normal":
            return escape(text, quote=False)
        case "mspace":
            width = float(element.get("width", "0em")[:-2])
            return "" if width <= 0 else "\u2003" if width >= 1 else "\xa0"
        case "mrow":
            return "".join(_text(child, in_script) for child in element)
        case "msup" if "".join(element[1].itertext()) in ("′", "″"):
            return _text(element[0], in_script) + "".join(element[1].itertext())
        case "msubsup" if not in_script and "".join(element[2].itertext()) in ("′", "″"):
            return f"{_text(element[0], False)}{''.join(element[2].itertext())}<sub>{_text(element[1], True)}</sub>"
        case "msub" | "msup" if not in_script:
            tag = element.tag[1:]
            return f"{_text(element[0], False)}<{tag}>{_text(element[1], True)}</{tag}>"
    raise _NotSimple
