"""TeX's spaces between the atoms of a formula, and the places where its line may break."""

from xml.etree.ElementTree import Element

RELATIONS = set("=<>≤≥≈≠≡∼≃≅∝→←↔⇒⇐⇔⟹⟸⟺⟶↦∈∉⊂⊆⊃≪≫:⩽⩾")
BINARIES = set("+−±∓×·⋅÷∗∪∩∘")
OPENING, CLOSING = set("([{⟨⌊⌈"), set(")]}⟩⌋⌉")
LARGE = set("∫∬∮∑∏")
SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
THIN, MEDIUM, THICK = 0.167, 0.222, 0.278


def is_fenced(element: Element) -> bool:
    return element.tag == "mrow" and any(child.tag == "mo" and child.get("stretchy") == "true" for child in element)


def _role(element: Element) -> str:
    """TeX's class of an atom."""
    while element.tag in SCRIPTS:
        element = element[0]
    text = element.text or ""
    if element.tag == "mi" and len(text) > 1:
        return "operator"
    if element.tag != "mo":
        return "fenced" if is_fenced(element) else "ordinary"
    if element.get("stretchy") == "true" and element.get("form") in ("prefix", "postfix"):
        return "open" if element.get("form") == "prefix" else "close"
    roles = {
        "relation": RELATIONS,
        "binary": BINARIES,
        "open": OPENING,
        "close": CLOSING,
        "operator": LARGE,
        "comma": set(",;"),
    }
    return next((role for role, members in roles.items() if text in members), "bar" if text in "|‖" else "ordinary")


def space_out(element: Element, tight: bool) -> None:
    """Put TeX's spaces between atoms as explicit <mspace>, and switch off the renderers' own."""
    for index, child in enumerate(element):
        space_out(child, tight or (element.tag in SCRIPTS and index > 0))
    if element.tag == "mo":
        element.attrib |= {"lspace": "0", "rspace": "0"}
    if element.tag not in ("mrow", "mstyle", "msqrt", "mtd", "menclose"):
        return
    spaced, previous, bars = [], "start", 0
    for child in element:
        if child.tag == "mspace":
            spaced.append(child)
            continue
        role = _role(child)
        if role == "bar":
            role, bars = "close" if bars % 2 else "open", bars + 1
        if role == "binary" and previous in ("start", "binary", "relation", "open", "comma", "operator"):
            role = "ordinary"
        if gap := _gap(previous, role, tight):
            breakable = {"class": role} if role in ("relation", "binary") else {}
            spaced.append(Element("mspace", {"width": f"{gap}em", **breakable}))
        spaced.append(child)
        previous = role
    element[:] = spaced


def breakable_pieces(formula: Element, outside_parentheses: bool = False) -> list[Element]:
    """The top row cut before its relations and operators, where a line may break."""
    pieces, depth = [Element("mrow")], 0
    for child in formula:
        if child.tag == "mspace" and child.get("class") and not (depth and outside_parentheses):
            pieces.append(Element("mrow"))
        depth += child.tag == "mo" and (child.text == "(") - (child.text == ")")
        pieces[-1].append(child)
    return pieces


def _gap(left: str, right: str, tight: bool) -> float:
    if left in ("start", "open") or right in ("close", "comma"):
        return 0
    if "relation" in (left, right):
        return 0 if tight or left == right else THICK
    if "binary" in (left, right):
        return 0 if tight else MEDIUM
    if right == "operator" or (left == "operator" and right != "open"):
        return THIN
    return THIN if not tight and (left == "comma" or "fenced" in (left, right)) else 0
