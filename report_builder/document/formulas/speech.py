"""A formula in words, for the alternative text of its picture."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import TOKENS, characters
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
    "‴": "triple prime", "⁗": "quadruple prime", "ˆ": "hat", "\u0302": "hat", "˜": "tilde", "\u0303": "tilde",
    "ˇ": "check", "\u20d7": "vector", "\u20db": "triple dot", "\u20dc": "quadruple dot", "⋯": "and so on",
    "⋮": "and so on", "⋱": "and so on", "∉": "is not in", "≡": "is identically", "≢": "is not identically",
    "≮": "is not less than", "≯": "is not greater than", "⩽": "is at most", "⩾": "is at least", "⇔": "if and only if",
    "⟺": "if and only if", "⟶": "tends to", "↦": "maps to", "∝": "is proportional to", "∼": "is asymptotic to",
    "∘": "composed with", "∬": "the double integral", "∭": "the triple integral", "∮": "the contour integral",
    "∇": "del", "ℒ": "script L", "ℱ": "script F", "ℝ": "the real numbers", "ℂ": "the complex numbers",
    "ℜ": "the real part of", "ℑ": "the imaginary part of", "∣": "such that", "⇌": "is in equilibrium with",
    "⟨": "open angle bracket", "⟩": "close angle bracket", "≔": "is defined as", "\u20ef": "vector", "⏞": "", "⏟": "",
    "⎴": "", "⎵": "", "det": "the determinant of", "tr": "the trace of", ",": ",", ".": ".", ";": ";", ":": ":",
}  # fmt: skip
_POWERS = {"2": "squared", "3": "cubed", _WORDS["∘"]: "degrees"} | {_WORDS[sign]: _WORDS[sign] for sign in "′″‴⁗∗"}
_BARS = {"|": "absolute value", "‖": "norm"}
# The two halves of a derivative, in words: "d squared y" and "d t squared".
_DERIVATIVE_TOP = re.compile(r"(d|partial)( squared| cubed| to the power \w+)?( \w+( sub \w+)?)?")
_DERIVATIVE_BOTTOM = re.compile("(d|partial) ")
_MATRIX = "the matrix"


def spoken(formula: Element) -> str:
    words = _single_spaced(_say(formula).replace("|", "bar").replace("‖", "double bar"))
    return re.sub(r" ([,.;:])", r"\1", words).removesuffix(",") or "blank"


def _single_spaced(words: str) -> str:
    return " ".join(words.split())


def _word(text: str) -> str:
    if text in _WORDS:
        return _WORDS[text]
    # This turns a bold or script letter into the plain one.
    text = unicodedata.normalize("NFKC", text)
    if text in _BARS:
        return text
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
    if special := _construct(element, parts):
        return special
    match element.tag, parts:
        case "mfrac", [top, bottom]:
            return _fraction(top, bottom)
        case "msqrt", _:
            return "the square root of " + _ended(" ".join(parts), "root")
        case "mroot", [radicand, index]:
            return f"the root of index {index} of {radicand}, end of root"
        case "munder", [base, sign] if "accentunder" in element.attrib:
            return f"{base} {sign}"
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


def _construct(element: Element, parts: list[str]) -> str:
    """The words for what its tag alone does not tell; otherwise nothing."""
    content = " ".join(parts)
    notation = element.get("notation", "")
    if notation == "top":
        return f"{content} bar" if _is_short(content) else f"the bar over {content}, end of bar"
    if "strike" in notation:
        return "cancelled " + _ended(content, "cancellation")
    if element.tag == "mfrac" and element.get("linethickness") == "0em":
        return f"{parts[0]} choose {parts[1]}"
    if element.tag in ("msub", "msubsup") and _ends_in_lone_bar(element[0]):
        limits = f"at {parts[1]}" if len(parts) == 2 else f"from {parts[1]} to {parts[2]}"
        return f"{parts[0].removesuffix('|')}, evaluated {limits},"
    if element.tag in ("munder", "mover", "munderover") and _is_labelled(element):
        return f"{parts[0]}, labelled {' and '.join(parts[1:])},"
    return ""


def _ends_in_lone_bar(base: Element) -> bool:
    return characters(base).endswith("|") and characters(base).count("|") == 1 and base.tag == "mrow"


def _is_labelled(stack: Element) -> bool:
    """Whether its scripts are a remark on a brace or a relation, and not limits or an accent."""
    base = stack[0]
    is_brace = base.tag in ("munder", "mover") and _WORDS.get(characters(base[1])) == ""
    is_sign = base.tag == "mo" and "largeop" not in base.attrib and stack.get("accent") is None
    return is_brace or is_sign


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
    return f"{_MATRIX} with rows: {rows}; end of rows"


def _line(row: Element) -> str:
    return " ".join(_say(cell) for cell in row).rstrip(" ,")


def _grid_row(row: Element) -> str:
    return ", ".join(_say(cell).rstrip(" ,") for cell in row)


def _row(row: Element, parts: list[str]) -> str:
    content = [child for child in row if child.tag != "mspace" and "form" not in child.attrib]
    if len(content) == 1 and content[0].get("class") == "grid":
        return _grid_noun(row) + _table(content[0]).removeprefix(_MATRIX)

    words = []
    open_bars: list[str] = []
    for index, part in enumerate(parts):
        # A closing bar may carry a script.
        bar, rest = part[:1], part[1:]
        if open_bars and bar == open_bars[-1]:
            words.append(f", end of {_BARS[open_bars.pop()]} {rest}")
        elif part in _BARS and any(later.startswith(part) for later in parts[index + 1 :]):
            open_bars.append(part)
            words.append(f"the {_BARS[part]} of")
        else:
            words.append(part)
    return " ".join(words)


def _grid_noun(row: Element) -> str:
    """The fences are not read out, but they tell what the grid is."""
    fences = "".join(child.text or "" for child in row if "form" in child.attrib)
    nouns = {"{": "the cases", "}": "the cases", "||": "the determinant", "‖‖": "the norm of the matrix"}
    return nouns.get(fences, _MATRIX)
