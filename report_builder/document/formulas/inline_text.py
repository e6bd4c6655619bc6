"""Simple formulas as styled text, which is quicker to lay out than a picture and can be searched."""

import re
from html import escape
from xml.etree.ElementTree import Element

from report_builder.document.formulas.spacing import width_in_ems

# The text font has the Latin blocks, which end here, the Greek letters and these symbols.
_END_OF_LATIN = "\u0250"
_SYMBOLS = set("′″…−±∓×⋅÷≤≥≈≠→∞≪≫∝≡∈∂ϵϕ°⇒")
_PRIMES = ("′", "″")
_NO_BREAK_SPACE = "\xa0"
_EM_SPACE = "\u2003"

# In characters: about a quarter and a half of a line.
_LONG = 24
_VERY_LONG = 45


class _NotSimple(Exception):
    """The formula needs more than text can show."""


def as_text(formula: Element) -> str | None:
    """HTML for a formula of one line with at most one level of scripts; otherwise None."""
    try:
        markup = _markup(formula, in_script=False)
    except _NotSimple:
        return None
    markup = markup.replace("</i><i>", "")
    markup = re.sub(f"{_NO_BREAK_SPACE}+", _NO_BREAK_SPACE, markup)
    return _with_line_breaks(markup)


def _with_line_breaks(markup: str) -> str:
    """A long formula may break after a relation, as in TeX, and a very long one after a comma or a sign too."""
    length = len(re.sub("<.*?>", "", markup))
    if length <= _LONG:
        return markup
    breaks_after = "=≈" if length < _VERY_LONG else "=≈,+−"
    return re.sub(f"(?<=[{breaks_after}]){_NO_BREAK_SPACE}", " ", markup)


def _is_in_text_font(character: str) -> bool:
    return character < _END_OF_LATIN or "Α" <= character <= "ω" or character in _SYMBOLS


def _characters(element: Element) -> str:
    return "".join(element.itertext())


def _markup(element: Element, in_script: bool) -> str:
    text = element.text or ""
    if not all(map(_is_in_text_font, text)):
        raise _NotSimple
    match element.tag:
        case "mi" if len(text) == 1 and text.isalpha() and element.get("mathvariant", "italic") == "italic":
            return f"<i>{text}</i>"
        case "mi" | "mn" | "mo" | "mtext" if element.get("mathvariant", "normal") == "normal":
            return escape(text, quote=False)
        case "mspace":
            return _space(width_in_ems(element))
        case "mrow":
            return "".join(_markup(child, in_script) for child in element)
        case "msup" if _characters(element[1]) in _PRIMES:
            base, primes = element
            return _markup(base, in_script) + _characters(primes)
        case "msubsup" if not in_script and _characters(element[2]) in _PRIMES:
            base, subscript, primes = element
            return _markup(base, in_script) + _characters(primes) + _script("sub", subscript)
        case "msub" | "msup" if not in_script:
            base, script = element
            return _markup(base, in_script) + _script(element.tag.removeprefix("m"), script)
    raise _NotSimple


def _script(tag: str, content: Element) -> str:
    return f"<{tag}>{_markup(content, in_script=True)}</{tag}>"


def _space(ems: float) -> str:
    if ems <= 0:
        return ""
    return _EM_SPACE if ems >= 1 else _NO_BREAK_SPACE
