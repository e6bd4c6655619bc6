"""Simple formulas as styled text, which is quicker to lay out than a picture and can be searched."""

import re
from html import escape
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import NO_BREAK_SPACE, PRIMES, characters
from report_builder.document.formulas.spacing import width_in_ems

# Text can show the Latin blocks, which end here, the Greek letters and these symbols.
_END_OF_LATIN = "\u0250"
_SYMBOLS = set("′″‴⁗…−±∓×⋅÷≤≥≈≠→∞≪≫∝≡∈∂ϵϕ°⇒")
_EM_SPACE = "\u2003"

# Attributes that text cannot show.
_BEYOND_TEXT = {"mathcolor", "mathbackground", "minsize", "scriptlevel"}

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
    markup = re.sub(f"{NO_BREAK_SPACE}+", NO_BREAK_SPACE, markup)
    return f'<span class="math">{_with_line_breaks(markup)}</span>' if markup else ""


def _with_line_breaks(markup: str) -> str:
    """A long formula may break after a relation, as in TeX, and a very long one after a comma or a sign too."""
    length = len(re.sub("<.*?>", "", markup))
    if length <= _LONG:
        return markup
    breaks_after = "=≈" if length < _VERY_LONG else "=≈,+−"
    # An absolute value is matched only so that it is passed over.
    return re.sub(rf"(\|[^|]*\|)|(?<=[{breaks_after}]){NO_BREAK_SPACE}", lambda found: found[1] or " ", markup)


def _is_in_text_font(character: str) -> bool:
    return character < _END_OF_LATIN or "Α" <= character <= "ω" or character in _SYMBOLS


def _is_primes(element: Element) -> bool:
    signs = set(characters(element))
    return bool(signs) and signs <= set(PRIMES)


def _markup(element: Element, in_script: bool) -> str:
    text = element.text or ""
    if not all(map(_is_in_text_font, text)) or not _BEYOND_TEXT.isdisjoint(element.attrib):
        raise _NotSimple
    if in_script and element.get("class") == "prime":
        # As text it would be raised twice.
        raise _NotSimple
    match element.tag:
        case "mi" if (
            len(text) == 1 and (text.isalpha() or text == "∂") and element.get("mathvariant", "italic") == "italic"
        ):
            return f"<i>{text}</i>"
        case "mi" | "mn" | "mo" | "mtext" if element.get("mathvariant", "normal") == "normal":
            return escape(text, quote=False)
        case "mspace":
            return _space(width_in_ems(element))
        case "mrow":
            return "".join(_markup(child, in_script) for child in element)
        case "msup" if characters(element[1]) == "∘":
            return _markup(element[0], in_script) + "°"
        case "msup" if _is_primes(element[1]):
            base, primes = element
            return _markup(base, in_script) + characters(primes)
        case "msub" | "msup" if not in_script:
            base, script = element
            return _markup(base, in_script) + _script(element.tag.removeprefix("m"), script)
    raise _NotSimple


def _script(tag: str, content: Element) -> str:
    return f"<{tag}>{_markup(content, in_script=True)}</{tag}>"


def _space(ems: float) -> str:
    if ems <= 0:
        return ""
    return _EM_SPACE if ems >= 1 else NO_BREAK_SPACE
