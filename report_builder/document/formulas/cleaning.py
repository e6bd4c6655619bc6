"""latex2mathml's output reduced to the few elements and attributes that both of our writers set alike."""

import html
import re
from xml.etree.ElementTree import Element

from report_builder.core import limits
from report_builder.document.armour import unarmour
from report_builder.document.formulas.spacing import BINARIES, CLOSING, LARGE, OPENING, RELATIONS, THIN, TOKENS
from report_builder.document.formulas.tex_source import FormulaError, unknown_command

_ARITY = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
# Any other element becomes a plain row.
_KEPT_ELEMENTS = {*_ARITY, "msqrt", "mspace", "mstyle", "menclose", "mphantom", "mtable", "mtr", "mtd"}
_KEPT_ATTRIBUTES = {
    "stretchy",
    "form",
    "width",
    "linethickness",
    "displaystyle",
    "mathvariant",
    "notation",
    "accent",
    "minsize",
    "columnalign",
}
# One group of LaTeX becomes up to three nested elements.
_DEEPEST = 3 * limits.FORMULA_DEPTH

_TYPOGRAPHIC = {"-": "−", "*": "∗", "·": "⋅"}
_DELIMITERS = OPENING | CLOSING | set("|/‖")
_OPERATORS = RELATIONS | BINARIES | LARGE | _DELIMITERS | set(",;")
_NO_BREAK_SPACE = "\xa0"
# How latex2mathml writes a backslash that the author asked for.
_LITERAL_BACKSLASH = "&#x0005C;"
# A table passes through latex2mathml as one private-use character, counted from here.
_FIRST_TABLE_MARK = 0xE200


def token(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def table_placeholder(index: int) -> str:
    """The LaTeX that `cleaned` replaces with the table of this index."""
    return rf"\text{{{chr(_FIRST_TABLE_MARK + index)}}}"


def cleaned(source: Element, tables: list[Element], depth: int = 0) -> Element:
    if depth > _DEEPEST:
        raise FormulaError("The formula is nested too deeply.", "Split it.")
    if source.tag in TOKENS:
        return _cleaned_token(source, tables)

    element = Element(source.tag, _kept_attributes(source)) if source.tag in _KEPT_ELEMENTS else Element("mrow")
    element.extend([cleaned(child, tables, depth + 1) for child in source])
    if element.tag in _ARITY and len(element) != _ARITY[element.tag]:
        raise FormulaError("A fraction, root or script in the formula lacks an argument.", "Give each its own {...}.")
    if element.tag == "mspace":
        element.set("width", _in_ems(element.get("width", "")))
    if _is_upright_word(element):
        return token("mtext", "".join(child.text or "" for child in element))
    return element


def _kept_attributes(source: Element) -> dict[str, str]:
    kept = {}
    for key, value in source.attrib.items():
        if key in _KEPT_ATTRIBUTES and re.fullmatch(r"[\w. -]*", value):
            kept[key] = value
    return kept


def _in_ems(width: str) -> str:
    """The writers read only ems, so any other width becomes a modest space of the same sign."""
    if re.fullmatch(r"-?\d{1,2}(\.\d+)?em", width):
        return width
    return f"-{THIN}em" if "negative" in width else "0.5em"


def _is_upright_word(element: Element) -> bool:
    """Whether it is \\mathrm{word}, which latex2mathml spells out letter by letter."""
    if element.tag != "mrow" or len(element) < 2:
        return False
    return all(child.tag == "mi" and child.get("mathvariant") == "normal" for child in element)


def _cleaned_token(source: Element, tables: list[Element]) -> Element:
    raw = source.text or ""
    is_text = source.tag == "mtext"
    text = raw.replace("&#x000A0;", _NO_BREAK_SPACE) if is_text else html.unescape(raw)
    if len(text) == 1:
        table_index = ord(text) - _FIRST_TABLE_MARK
        if 0 <= table_index < len(tables):
            return tables[table_index]
    if is_text:
        text = _without_escapes(text)
        if text == _NO_BREAK_SPACE:
            return Element("mspace", width="0.25em")
    if "\\" in text and raw != _LITERAL_BACKSLASH:
        raise unknown_command(text)

    text = unarmour(text)
    if not text:
        return Element("mrow")
    if is_text:
        return token("mtext", text, **_kept_attributes(source))
    return _symbol(source.tag, text, _kept_attributes(source))


def _without_escapes(text: str) -> str:
    spaced = re.sub(r"\\[,;: \xa0]", _NO_BREAK_SPACE, text)
    return re.sub(r"\\([%$&#_{}])", r"\1", spaced)


def _symbol(tag: str, text: str, attributes: dict[str, str]) -> Element:
    """An identifier, number or operator, classed and styled as TeX would."""
    text = _TYPOGRAPHIC.get(text, text)
    if text in _OPERATORS:
        tag = "mo"
    elif tag == "mo" and len(text) > 1 and text.isalpha():
        # The name of a function, such as lim.
        tag = "mi"
        attributes = {}
    # TeX stretches a delimiter only on request, and MathML unless it is told not to.
    if text in _DELIMITERS and "minsize" not in attributes:
        attributes.setdefault("stretchy", "false")
    is_greek_capital = len(text) == 1 and "Α" <= text <= "Ω"
    if tag == "mi" and is_greek_capital:
        attributes["mathvariant"] = "normal"
    return token(tag, text, **attributes)
