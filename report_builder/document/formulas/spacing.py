"""TeX's spaces between the atoms of a formula, and the places where its line may break."""

from typing import Literal
from xml.etree.ElementTree import Element

RELATIONS = set("=<>≤≥≈≠≡∼≃≅∝→←↔⇒⇐⇔⟹⟸⟺⟶↦∈∉⊂⊆⊃≪≫:⩽⩾")
BINARIES = set("+−±∓×·⋅÷∗∪∩∘")
OPENING = set("([{⟨⌊⌈")
CLOSING = set(")]}⟩⌋⌉")
LARGE = set("∫∬∮∑∏")

TOKENS = ("mi", "mn", "mo", "mtext")
SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
_ROWS = ("mrow", "mstyle", "msqrt", "mtd", "menclose")

# TeX's three spaces, in ems: 3, 4 and 5 eighteenths.
THIN = 0.167
MEDIUM = 0.222
THICK = 0.278

# TeX's classes of atom. A bar opens or closes by its place, and "start" is what comes before a row's first atom.
_Role = Literal["start", "ordinary", "operator", "binary", "relation", "open", "close", "comma", "fenced", "bar"]
_SYMBOLS_BY_ROLE: dict[_Role, set[str]] = {
    "relation": RELATIONS,
    "binary": BINARIES,
    "open": OPENING,
    "close": CLOSING,
    "operator": LARGE,
    "comma": set(",;"),
    "bar": set("|‖"),
}
# After one of these, a plus or minus has nothing on its left to join, and is a sign.
_BEFORE_A_SIGN = ("start", "binary", "relation", "open", "comma", "operator")


def is_fenced(element: Element) -> bool:
    return element.tag == "mrow" and any(_is_stretchy(child) for child in element)


def _is_stretchy(element: Element) -> bool:
    return element.tag == "mo" and element.get("stretchy") == "true"


def width_in_ems(space: Element) -> float:
    return float(space.get("width", "0em").removesuffix("em"))


def _role(element: Element) -> _Role:
    # An atom with scripts is spaced as its base is.
    while element.tag in SCRIPTS:
        element = element[0]
    text = element.text or ""
    if element.tag == "mi" and len(text) > 1:
        return "operator"
    if element.tag != "mo":
        return "fenced" if is_fenced(element) else "ordinary"
    if _is_stretchy(element) and element.get("form") == "prefix":
        return "open"
    if _is_stretchy(element) and element.get("form") == "postfix":
        return "close"
    for role, symbols in _SYMBOLS_BY_ROLE.items():
        if text in symbols:
            return role
    return "ordinary"


def space_out(element: Element, tight: bool) -> None:
    """Put TeX's spaces between atoms as explicit <mspace>, and switch off the renderers' own. Scripts are `tight`."""
    for index, child in enumerate(element):
        is_script = element.tag in SCRIPTS and index > 0
        space_out(child, tight or is_script)
    if element.tag == "mo":
        element.set("lspace", "0")
        element.set("rspace", "0")
    if element.tag in _ROWS:
        element[:] = _with_spaces(element, tight)


def _with_spaces(row: Element, tight: bool) -> list[Element]:
    spaced = []
    previous: _Role = "start"
    between_bars = False
    for child in row:
        if child.tag == "mspace":
            spaced.append(child)
            continue
        role = _role(child)
        if role == "bar":
            role = "close" if between_bars else "open"
            between_bars = not between_bars
        if role == "binary" and previous in _BEFORE_A_SIGN:
            role = "ordinary"
        if gap := _gap(previous, role, tight):
            spaced.append(_space_before(role, gap))
        spaced.append(child)
        previous = role
    return spaced


def _gap(left: _Role, right: _Role, tight: bool) -> float:
    if left in ("start", "open") or right in ("close", "comma"):
        return 0
    if "relation" in (left, right):
        return 0 if tight or left == right else THICK
    if "binary" in (left, right):
        return 0 if tight else MEDIUM
    if right == "operator" or (left == "operator" and right != "open"):
        return THIN
    if left == "comma" or "fenced" in (left, right):
        return 0 if tight else THIN
    return 0


def _space_before(role: _Role, gap: float) -> Element:
    """A space has a class only if the line may break there."""
    space = Element("mspace", width=f"{gap}em")
    if role in ("relation", "binary"):
        space.set("class", role)
    return space


def breakable_pieces(formula: Element, outside_parentheses: bool = False) -> list[Element]:
    """The top row cut before its relations and operators, where a line may break."""
    pieces = [Element("mrow")]
    depth = 0
    for child in formula:
        may_break = child.tag == "mspace" and "class" in child.attrib
        if may_break and (depth == 0 or not outside_parentheses):
            pieces.append(Element("mrow"))
        if child.tag == "mo" and child.text == "(":
            depth += 1
        elif child.tag == "mo" and child.text == ")":
            depth -= 1
        pieces[-1].append(child)
    return pieces
