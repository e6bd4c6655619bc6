"""LaTeX to a clean MathML tree with TeX's spacing. Both the HTML and the PDF are set from this tree."""

import html
import re
from xml.etree.ElementTree import Element, SubElement

from latex2mathml import commands
from latex2mathml.converter import convert_to_element

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.document.armour import unarmour
from report_builder.document.formulas.spacing import BINARIES, CLOSING, LARGE, OPENING, RELATIONS, is_fenced, space_out

_TOKENS = ("mi", "mn", "mo", "mtext")
_ROWS = {
    "aligned": "rl",
    "align": "rl",
    "split": "rl",
    "eqnarray": "rcl",
    "gathered": "c",
    "gather": "c",
    "multline": "c",
}
_MATRICES = {
    "matrix": "",
    "pmatrix": "()",
    "bmatrix": "[]",
    "vmatrix": "||",
    "Bmatrix": "{}",
    "array": "",
    "cases": "{",
}
_REFUSED = re.compile(
    r"\\(href|url|style|class|cssId|def|(?:re)?newcommand|newenvironment|DeclareMathOperator"
    r"|let|unicode|verb|rule|includegraphics|input)(?![A-Za-z])"
)
_KEPT = {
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
_ARITY = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
_COMMON = r"\cdot \times \approx \infty \alpha \beta \gamma \delta \lambda \kappa \sigma \theta \omega \partial"


class FormulaError(InputError):
    """`needle` is the text to look for in the sources, to find the line."""

    def __init__(self, cause: str, remedy: str, needle: str = "") -> None:
        super().__init__(cause, remedy)
        self.needle = needle


def split_outside_groups(tex: str, separator: str) -> list[str]:
    """Split where `separator`, a pattern, occurs outside braces, environments and \\left ... \\right."""
    parts, depth, start = [], 0, 0
    for match in re.finditer(
        rf"(?P<cut>{separator})|\\(?:begin|end|left|right)(?![A-Za-z])|\\.|[{{}}]", tex, re.DOTALL
    ):
        if match["cut"] and depth == 0:
            parts.append(tex[start : match.start()])
            start = match.end()
        depth += (match[0] in ("{", r"\begin", r"\left")) - (match[0] in ("}", r"\end", r"\right"))
        if depth < 0 or depth > limits.FORMULA_DEPTH:
            break
    if depth:
        remedy = (
            r"Pair every { with }, \left with \right and \begin with \end, " + f"at most {limits.FORMULA_DEPTH} deep."
        )
        raise FormulaError(f"The formula '{unarmour(tex).strip()[:60]}' is not balanced.", remedy)
    return [*parts, tex[start:]]


def parse_formula(tex: str, display: bool) -> Element:
    if len(tex) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"The formula has over {limits.FORMULA_CHARACTERS:,} characters.", "Split it.")
    if refused := _REFUSED.search(tex):
        raise FormulaError(
            f"The LaTeX command {refused[0]} is not supported.", "Write the formula without it.", refused[0]
        )
    tex = re.sub(r"(?<!\\)%.*|\\(?:nonumber|notag)\b", "", tex).strip()
    for environment in re.findall(r"\\begin\{(\w*)", tex):
        if environment not in (*_ROWS, *_MATRICES):
            remedy = suggest(environment, [*_ROWS, *_MATRICES], "environments")
            raise FormulaError(f"Unknown LaTeX environment '{environment}'.", remedy, f"{{{environment}")
    root = _row(tex, display)
    space_out(root, tight=False)
    return root


def _row(tex: str, display: bool) -> Element:
    """Environments are taken out and built here, because latex2mathml loses their fences and alignment."""
    if len(split_outside_groups(tex, r"\\\\|&")) > 1:
        return _table("aligned" if len(split_outside_groups(tex, "&")) > 1 else "gathered", tex, display)
    tables: list[Element] = []
    while begin := re.search(r"\\begin\{(\w+)\*?\}", tex):
        depth = 0
        for end in re.compile(r"\\(begin|end)\{(\w+)\*?\}").finditer(tex, begin.start()):
            depth += 1 if end[1] == "begin" else -1
            if not depth:
                break
        if depth or end[2] != begin[1]:
            raise FormulaError(f"{begin[0]} is not closed.", rf"Add \end{{{begin[1]}}}.", begin[0])
        tables.append(_table(begin[1], tex[begin.end() : end.start()], display))
        tex = tex[: begin.start()] + rf"\text{{{chr(0xE200 + len(tables) - 1)}}}" + tex[end.end() :]
    if not tex.strip():
        return Element("mrow")
    try:
        converted = convert_to_element(tex, display="block" if display else "inline")
    except Exception as error:  # latex2mathml has a dozen exception classes with no common base
        reason = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(error).__name__.removesuffix("Error")).lower()
        remedy = "Check that every command, ^ and _ has its argument."
        raise FormulaError(f"Cannot read the formula '{unarmour(tex)[:60]}' ({reason}).", remedy) from None
    row = _cleaned(converted, tables, 0)
    return row[0] if len(row) == 1 and row[0].tag == "mrow" and not is_fenced(row[0]) else row


def _table(environment: str, body: str, display: bool) -> Element:
    pattern = _ROWS.get(environment, "l" if environment == "cases" else "c")
    if environment == "array" and (columns := re.match(r"\s*\{([lcr| ]+)\}", body)):
        pattern, body = re.sub("[| ]", "", columns[1]) or "c", body[columns.end() :].replace(r"\hline", "")
    lines = environment in _ROWS
    table = Element("mtable", {"class": "lines" if lines else "grid", "displaystyle": str(lines and display).lower()})
    for text in split_outside_groups(body, r"\\\\(?:\[[\d.]+[a-z]{2}\])?"):
        if text.strip():
            row = SubElement(table, "mtr")
            for index, cell in enumerate(split_outside_groups(text, "&")):
                content = _row(cell, display)
                if lines and index % len(pattern):
                    content.insert(0, Element("mrow"))  # so that a leading = or + is spaced as in mid-line
                SubElement(row, "mtd", {"class": pattern[index % len(pattern)]}).append(content)
    fences = _MATRICES.get(environment, "")
    wrapper = Element("mrow")
    wrapper.append(table)
    for position, form, fence in zip((0, 2), ("prefix", "postfix"), fences, strict=False):
        wrapper.insert(position, token("mo", fence, stretchy="true", form=form))
    return wrapper


def token(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def _unknown(text: str) -> FormulaError:
    command = re.search(r"\\([A-Za-z]+|.?)", text)
    typed = command[0] if command else text
    known = {value for value in vars(commands).values() if isinstance(value, str) and re.fullmatch(r"\\[a-z]+", value)}
    hint = suggest(typed, sorted(known | set(_COMMON.split())))
    return FormulaError(
        f"Unknown LaTeX command {typed}.", hint if hint.startswith("Did") else "Check its spelling.", typed
    )


def _cleaned(source: Element, tables: list[Element], depth: int) -> Element:
    if depth > 3 * limits.FORMULA_DEPTH:
        raise FormulaError("The formula is nested too deeply.", "Split it.")
    attributes = {
        key: value for key, value in source.attrib.items() if key in _KEPT and re.fullmatch(r"[\w. -]*", value)
    }
    if source.tag in _TOKENS:
        text = (
            html.unescape(source.text or "")
            if source.tag != "mtext"
            else (source.text or "").replace("&#x000A0;", "\xa0")
        )
        if len(text) == 1 and 0 <= ord(text) - 0xE200 < len(tables):
            return tables[ord(text) - 0xE200]
        if source.tag == "mtext":
            text = re.sub(r"\\([%$&#_{}])", r"\1", re.sub(r"\\[,;: \xa0]", "\xa0", text))
        if source.tag == "mtext" and text == "\xa0":
            return Element("mspace", width="0.25em")
        if "\\" in text and source.text != "&#x0005C;":
            raise _unknown(text)
        return _token(source.tag, unarmour(text), attributes)
    known = source.tag in (*_ARITY, "msqrt", "mspace", "mstyle", "menclose", "mphantom", "mtable", "mtr", "mtd")
    element = Element(source.tag if known else "mrow", attributes if known else {})
    element.extend([_cleaned(child, tables, depth + 1) for child in source])
    if len(element) != _ARITY.get(element.tag, len(element)):
        raise FormulaError("A fraction, root or script in the formula lacks an argument.", "Give each its own {...}.")
    if element.tag == "mspace" and not re.fullmatch(r"-?\d{1,2}(\.\d+)?em", element.get("width", "")):
        element.set("width", "-0.167em" if "negative" in element.get("width", "") else "0.5em")
    if (
        element.tag == "mrow"
        and len(element) > 1
        and all(child.tag == "mi" and child.get("mathvariant") == "normal" for child in element)
    ):
        return token("mtext", "".join(child.text or "" for child in element))
    return element


def _token(tag: str, text: str, attributes: dict[str, str]) -> Element:
    text = {"-": "−", "*": "∗", "·": "⋅"}.get(text, text) if tag != "mtext" else text
    if tag != "mtext" and (
        text in RELATIONS | BINARIES | OPENING | CLOSING | LARGE or text in (",", ";", "|", "/", "‖")
    ):
        tag = "mo"
    elif tag == "mo" and len(text) > 1 and text.isalpha():
        tag, attributes = "mi", {}
    if tag == "mo" and "minsize" not in attributes and text in OPENING | CLOSING | set("|/‖"):
        attributes.setdefault("stretchy", "false")
    if tag == "mi" and len(text) == 1 and "Α" <= text <= "Ω":
        attributes["mathvariant"] = "normal"
    return token(tag, text, **attributes) if text else Element("mrow")
