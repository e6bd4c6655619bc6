"""A formula in words, for the alternative text of its picture."""

import re
import unicodedata
from xml.etree.ElementTree import Element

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


def spoken(formula: Element) -> str:
    return re.sub(r" ([,.;:])", r"\1", " ".join(_say(formula).split())) or "blank"


def _word(text: str) -> str:
    if text in _WORDS:
        return _WORDS[text]
    text = unicodedata.normalize("NFKC", text)
    if len(text) == 1 and not text.isascii():
        return GREEK.get(text) or unicodedata.name(text, "symbol").lower()
    return text


def _is_short(words: str) -> bool:
    return len(words.split()) <= 1 or re.fullmatch(r"\w+ sub \w+", words) is not None


def _say(element: Element) -> str:
    if element.tag in ("mi", "mn", "mo", "mtext"):
        return _word((element.text or "").strip("\xa0 "))
    if element.tag == "mtable":
        rows = [[_say(cell) for cell in row] for row in element]
        if element.get("class") == "lines":
            return "; ".join(" ".join(row).rstrip(" ,") for row in rows)
        return "with rows: " + "; ".join(", ".join(cell.rstrip(" ,") for cell in row) for row in rows) + "; end of rows"
    parts = [" ".join(_say(child).split()) for child in element]
    match element.tag:
        case "mfrac" if re.fullmatch(r"(d|partial)( squared)?( \w+( sub \w+)?)?", parts[0]) and re.match(
            "(d|partial) ", parts[1]
        ):
            return f"{parts[0]} by {parts[1]}"
        case "mfrac" if all(map(_is_short, parts)):
            return f"{parts[0]} over {parts[1]}"
        case "mfrac":
            return f"the fraction {parts[0]}, over {parts[1]}, end of fraction"
        case "msqrt":
            return f"the square root of {' '.join(parts)}" + ("" if _is_short(" ".join(parts)) else ", end of root")
        case "mroot":
            return f"the root of index {parts[1]} of {parts[0]}, end of root"
        case "msub" | "munder":
            return f"{parts[0]} {'as' if parts[0] == 'the limit' else 'sub'} {parts[1]}"
        case "msubsup" | "munderover" if parts[0].startswith("the "):
            return f"{parts[0]} from {parts[1]} to {parts[2]} of"
        case "msubsup" | "munderover":
            return f"{parts[0]} sub {parts[1]} {_power(parts[2])}"
        case "msup":
            return f"{parts[0]} {_power(parts[1])}"
        case "mphantom":
            return ""
    if any(child.tag == "mtable" and child.get("class") == "grid" for child in element):
        return ("the cases " if len(element) == 2 else "the matrix ") + next(
            p for p in parts if p.startswith("with rows")
        )
    bars = [index for index, part in enumerate(parts) if part == "|"]
    for count, index in enumerate(bars):
        parts[index] = ", end of absolute value" if count % 2 else "the absolute value of"
    return " ".join(parts)


def _power(exponent: str) -> str:
    named = {"2": "squared", "3": "cubed", "prime": "prime", "double prime": "double prime", "star": "star"}
    return named.get(exponent) or f"to the power {exponent}" + ("" if _is_short(exponent) else ", end of power")
