"""A formula in words, for the alternative text of its picture."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from report_builder.document.formulas.spacing import TOKENS
from report_builder.model.expressions.names import GREEK

_WORDS = {
    "=": "equals", "+": "plus", "−": "minus", "±": "plus or minus", "∓": "minus or plus", "×": "times", "⋅": "times",
    "∗": "star", "/": "over", "<": "is less than", ">": "is greater than", "≤": "is at most", "≥": "is at least",
    "≈": "is approximately", "≠": "is not equal to", "→": "tends to", "∞": "infinity", "′": "prime",
    "″": "double prime", "(": "open parenthesis", ")": "close parenthesis", "[": "open bracket", "]": "close bracket",
    "{": "open brace", "}": "close brace", "∫": "the integral", "∑": "the sum", "∏": "the product", "∂": "partial",
    "⇒": "implies", "⟹": "implies", "∈": "is in", "…": "and so on", "%": "percent", "!": "factorial", "˙": "dot",
    "¨": "double dot", "^": "hat", "¯": "bar", "‾": "bar", "≪": "is much less than", "≫": "is much greater than",
    "ln": "the natural log of", "sin": "sine", "cos": "cosine", "tan": "tangent", "lim": "the limit",
    "det": "the determinant of", "tr": "the trace of", ",": ",", ".": ".", ";": ";", ":": ":",
}  # fmt: skip
_POWERS = {"2": "squared", "3": "cubed", "prime": "prime", "double prime": "double prime", "star": "star"}
# The two halves of a derivative, in words: "d squared y" and "d t squared".
_DERIVATIVE_TOP = re.compile(r"(d|partial)( squared)?( \w+( sub \w+)?)?")
_DERIVATIVE_BOTTOM = re.compile("(d|partial) ")
_GRID_OPENING = "with rows"


def spoken(formula: Element) -> str:
    words = _single_spaced(_say(formula))
    return re.sub(r" ([,.;:])", r"\1", words) or "blank"


def _single_spaced(words: str) -> str:
    return " ".join(words.split())


def _word(text: str) -> str:
    if text in _WORDS:
        return _WORDS[text]
    # This turns a bold or script letter into the plain one.
    text = unicodedata.normalize("NFKC", text)
    if len(text) == 1 and not text.isascii():
        return GREEK.get(text) or unicodedata.name(text, "symbol").lower()
    return text


def _is_short(words: str) -> bool:
    """Whether a listener can tell where this ends without being told."""
    return len(words.split()) <= 1 or re.fullmatch(r"\w+ sub \w+", words) is not None


def _ended(words: str, construct: str) -> str:
    return words if _is_short(words) else f"{words}, end of {construct}"


def _say(element: Element) -> str:
    if element.tag in TOKENS:
        return _word((element.text or "").strip("\xa0 "))
    if element.tag == "mtable":
        return _table(element)

    parts = [_single_spaced(_say(child)) for child in element]
    match element.tag, parts:
        case "mfrac", [top, bottom]:
            return _fraction(top, bottom)
        case "msqrt", _:
            return "the square root of " + _ended(" ".join(parts), "root")
        case "mroot", [radicand, index]:
            return f"the root of index {index} of {radicand}, end of root"
        case "msub" | "munder", ["the limit", approach]:
            return f"the limit as {approach}"
        case "msub" | "munder", [base, subscript]:
            return f"{base} sub {subscript}"
        case "msubsup" | "munderover", [operator, lower, upper] if operator.startswith("the "):
            return f"{operator} from {lower} to {upper} of"
        case "msubsup" | "munderover", [base, subscript, exponent]:
            return f"{base} sub {subscript} {_power(exponent)}"
        case "msup", [base, exponent]:
            return f"{base} {_power(exponent)}"
        case "mphantom", _:
            return ""
    return _row(element, parts)


def _fraction(top: str, bottom: str) -> str:
    if _DERIVATIVE_TOP.fullmatch(top) and _DERIVATIVE_BOTTOM.match(bottom):
        return f"{top} by {bottom}"
    if _is_short(top) and _is_short(bottom):
        return f"{top} over {bottom}"
    return f"the fraction {top}, over {bottom}, end of fraction"


def _power(exponent: str) -> str:
    return _POWERS.get(exponent) or "to the power " + _ended(exponent, "power")


def _table(table: Element) -> str:
    if table.get("class") == "lines":
        return "; ".join(_line(row) for row in table)
    rows = "; ".join(_grid_row(row) for row in table)
    return f"{_GRID_OPENING}: {rows}; end of rows"


def _line(row: Element) -> str:
    return " ".join(_say(cell) for cell in row).rstrip(" ,")


def _grid_row(row: Element) -> str:
    return ", ".join(_say(cell).rstrip(" ,") for cell in row)


def _row(row: Element, parts: list[str]) -> str:
    if any(child.tag == "mtable" and child.get("class") == "grid" for child in row):
        # The fences are not read out. Only cases have one on a single side.
        noun = "the cases" if len(row) == 2 else "the matrix"
        grid = next(part for part in parts if part.startswith(_GRID_OPENING))
        return f"{noun} {grid}"

    words = []
    between_bars = False
    for part in parts:
        if part == "|":
            words.append(", end of absolute value" if between_bars else "the absolute value of")
            between_bars = not between_bars
        else:
            words.append(part)
    return " ".join(words)
