"""A drawn formula as one line of characters, such as dx/dt = r(1 − x/K), for searching and copying."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from report_builder.document.formulas.formula import Formula

_SPACED = set("=≠≈<>≤≥→⇒⟹⇔⟺≡∈")
_PRIMES = set("′″‴⁗")
_INVISIBLE = re.compile("[\u200b\u2061-\u2064\ufe00-\ufe0f]")
# What needs no parentheses above a bar: a product with no sign in it.
_ONE_TERM = re.compile(r"[\w.′″∞∂√^]*(\([^()]*\))?")
# And below one: a number, a letter or a differential, perhaps with a script; or a bracket.
_ONE_FACTOR = re.compile(r"([\d.]+|[d∂]?[^\W\d_])([_^]\w|′+)?|\([^()]*\)")
_FACTOR_START = re.compile(r"[\s\u2061-\u2064]*[\w(\[√∫∑∂]")
# From here on Unicode has the alphabets of mathematics, which nobody types into a search box.
_FIRST_STYLED_LETTER = "\U0001d400"


def as_line(formula: Formula) -> str:
    return " ".join(_INVISIBLE.sub("", _line(formula.tree)).split())


def _line(element: Element) -> str:
    parts = [_line(child) for child in element]
    match element.tag, parts:
        case (("mphantom" | "annotation"), _):
            return ""
        case "mspace", _:
            return "" if element.get("width", "").startswith("-") else " "
        case "mfrac", [top, bottom] if re.fullmatch(r"0\D*", element.get("linethickness", "")):
            return f"{top}; {bottom}"
        case "mfrac", [top, bottom]:
            return f"{_grouped(top, _ONE_TERM)}/{_grouped(bottom)}"
        case "msqrt", _:
            return f"√{_script('', ''.join(parts))} "
        case "mroot", [base, degree]:
            return f"{_grouped(base)}^(1/{_grouped(degree)})"
        case (("mover" | "munder"), [base, mark]) if len(mark) == 1 and not mark.isalnum():
            return base + mark
        case (("msub" | "munder"), [base, below]):
            return base + _script("_", below)
        case (("msup" | "mover"), [base, above]):
            return base + _script("^", above)
        case (("msubsup" | "munderover"), [base, below, above]):
            return base + _script("_", below) + _script("^", above)
        case "mtable", _:
            return "; ".join(part.strip() for part in parts)
        case "mtr", _:
            return _row(parts)
        case "mo", _ if element.text in _SPACED:
            return f" {element.text} "
    return "".join(map(_plain, element.text or "")) + _in_turn(list(element), parts)


def _in_turn(children: list[Element], parts: list[str]) -> str:
    """A fraction before a factor takes parentheses, or the factor would seem to be below the bar."""
    line = ""
    for child, part in zip(reversed(children), reversed(parts), strict=True):
        is_fraction = _unwrapped(child).tag == "mfrac" and "/" in part
        line = (f"({part})" if is_fraction and _FACTOR_START.match(line) else part) + line
    return line


def _unwrapped(element: Element) -> Element:
    return _unwrapped(element[0]) if len(element) == 1 and element.tag in ("mrow", "mstyle") else element


def _row(cells: list[str]) -> str:
    """Commas part the entries of a matrix, but not the two sides of an equation."""
    line = ""
    for cell in filter(None, map(str.strip, cells)):
        runs_on = not line or cell[0] in _SPACED or line[-1] in _SPACED or line.endswith(",")
        line += f" {cell}" if runs_on else f", {cell}"
    return line


def _plain(character: str) -> str:
    is_styled = character >= _FIRST_STYLED_LETTER or character == "ℎ"
    return unicodedata.normalize("NFKC", character) if is_styled else character


def _grouped(text: str, bare: re.Pattern[str] = _ONE_FACTOR) -> str:
    text = text.strip()
    return text if bare.fullmatch(text) else f"({text})"


def _script(sign: str, text: str) -> str:
    text = text.strip()
    if set(text) <= _PRIMES:
        return text
    return sign + (text if len(text) == 1 or text.isdigit() else f"({text})")
