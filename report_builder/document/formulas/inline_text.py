"""Simple formulas as styled text, which is quicker to lay out than a picture and can be searched."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element

from report_builder.document.formulas.breaks import cut, depths
from report_builder.document.formulas.elements import NO_BREAK_SPACE, PRIMES, characters
from report_builder.document.formulas.spacing import width_in_ems

# Text can show the Latin blocks, which end here, the Greek letters and these symbols.
_END_OF_LATIN = "\u0250"
_SYMBOLS = set("′″‴⁗…−±∓×⋅÷≤≥≈≠→∞≪≫∝≡∈∂ϵϕ°⇒")
_EM_SPACE = "\u2003"

# Attributes that text cannot show.
_BEYOND_TEXT = {"mathcolor", "mathbackground", "minsize", "scriptlevel"}

# In characters. A part that is longer than the first may break, one longer than the second may break inside
# brackets too, and one longer than the third would not fit a line.
_LONG = 24
_VERY_LONG = 40
_TOO_LONG = 70

# From the best place for a break to the worst. Each bracket around a place puts it behind all of these.
_AFTER_RELATION, _AFTER_SIGN, _AFTER_COMMA = _PLACES = range(3)


class _NotSimple(Exception):
    """The formula needs more than text can show."""


def as_text(formula: Element) -> str | None:
    """HTML for a formula of one line with at most one level of scripts; otherwise None."""
    try:
        _markup(formula, in_script=False)
    except _NotSimple:
        return None
    parts = _unbroken_parts(_flattened(formula))
    if any(_length(part) > _TOO_LONG for part in parts):
        return None
    # The style sheet lets no line break inside a span.
    return " ".join(f'<span class="math">{part}</span>' for part in parts if part)


def _flattened(element: Element) -> list[Element]:
    return [inner for child in element for inner in _flattened(child)] if element.tag == "mrow" else [element]


def _length(markup: str) -> int:
    return len(unescape(re.sub("<.*?>", "", markup)))


def _unbroken_parts(row: list[Element]) -> list[str]:
    """A long formula may break after a relation or a sign, as in TeX, and failing those after a comma."""
    written = [_markup(element, in_script=False) for element in row]

    def markup(span: slice) -> str:
        joined = "".join(written[span]).replace("</i><i>", "")
        joined = re.sub(f"{NO_BREAK_SPACE}+", NO_BREAK_SPACE, joined)
        # The space between the parts takes its place.
        return joined.removeprefix(NO_BREAK_SPACE) if span.start else joined

    def needs_cut(span: slice, rank: int) -> bool:
        return _length(markup(span)) > (_LONG if rank in _PLACES else _VERY_LONG)

    places = {index: (depth, _place(row, index)) for index, depth in depths(row).items()}
    ranks = {index: depth * len(_PLACES) + place for index, (depth, place) in places.items() if place is not None}
    return [markup(span) for span in cut(slice(0, len(row)), ranks, needs_cut)]


def _place(row: list[Element], index: int) -> int | None:
    """What kind of break the space at `index` allows, if any."""
    if index < 2:
        return None
    gap, sign = row[index - 2 : index]
    if gap.get("class") == "relation" or width_in_ems(row[index]) >= 1:
        return _AFTER_RELATION
    if gap.get("class") == "binary" and sign.text in ("+", "−", "±", "∓"):
        return _AFTER_SIGN
    return _AFTER_COMMA if sign.text == "," else None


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
        case "msub" | "msup" if not in_script and not _ends_in_such_a_script(element):
            base, script = element
            return _markup(base, in_script) + _script(element.tag.removeprefix("m"), script)
    raise _NotSimple


def _ends_in_such_a_script(scripted: Element) -> bool:
    """Whether its base does, as in {e^t}^2. As text the two scripts would stand at one height, and read as one."""
    base = _flattened(scripted[0])
    return bool(base) and base[-1].tag == scripted.tag and not _is_primes(base[-1][1])


def _script(tag: str, content: Element) -> str:
    return f"<{tag}>{_markup(content, in_script=True)}</{tag}>"


def _space(ems: float) -> str:
    if ems <= 0:
        return ""
    return _EM_SPACE if ems >= 1 else NO_BREAK_SPACE
