"""TeX's spaces between the atoms of a formula, and the places where its line may break."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import SCRIPTS, length, space

# TeX's three spaces, in ems: 3, 4 and 5 eighteenths.
THIN = 0.167
MEDIUM = 0.222
THICK = 0.278

_ROWS = ("mrow", "msqrt", "mtd", "menclose", "mphantom", "mpadded")
# Beside one of these, a plus or minus has nothing to join, and is a sign. "edge" is either end of the row.
_BEFORE_A_SIGN = ("edge", "binary", "relation", "open", "comma", "operator")
_AFTER_A_SIGN = ("edge", "relation", "close", "comma")


def width_in_ems(gap: Element) -> float:
    return length(gap, "width")


def space_out(element: Element, tight: bool = False) -> None:
    """Put TeX's spaces between atoms as explicit <mspace>. Scripts are `tight`."""
    if "scriptlevel" in element.attrib:
        tight = element.get("scriptlevel") != "0"
    children = list(element)
    if element.tag in _ROWS:
        element[:] = _with_spaces(children, tight)
    for index, child in enumerate(children):
        space_out(child, tight or (element.tag in SCRIPTS and index > 0))
    element.attrib.pop("atom", None)
    element.attrib.pop("limits", None)


def _is_bar(element: Element) -> bool:
    while element.tag in SCRIPTS:
        element = element[0]
    return element.text in ("|", "‖") and element.get("atom") == "ordinary"


def _atoms(row: list[Element]) -> list[str]:
    atoms = ["edge"]
    is_between_bars = False
    for child in row:
        atom = child.get("atom", "ordinary")
        if _is_bar(child):
            # Unlike TeX we pair bars, so that the minus of |-x| is a sign.
            atom = "close" if is_between_bars or child.tag in SCRIPTS else "open"
            is_between_bars = atom == "open"
        if atom == "binary" and atoms[-1] in _BEFORE_A_SIGN:
            atom = "ordinary"
        if atom in _AFTER_A_SIGN and atoms[-1] == "binary":
            atoms[-1] = "ordinary"
        atoms.append(atom)
    if atoms[-1] == "binary":
        atoms[-1] = "ordinary"
    return atoms[1:]


def _with_spaces(row: list[Element], tight: bool) -> list[Element]:
    atoms = iter(_atoms([child for child in row if child.tag != "mspace"]))
    spaced = []
    previous = "edge"
    for child in row:
        if child.tag != "mspace":
            atom = next(atoms)
            if gap := _gap(previous, atom, tight):
                spaced.append(_space_before(atom, gap))
            previous = atom
        spaced.append(child)
    return spaced


def _gap(left: str, right: str, tight: bool) -> float:
    if left in ("edge", "open") or right == "close":
        return 0
    if right == "comma":
        return THIN if left == "inner" and not tight else 0
    if "relation" in (left, right):
        return 0 if tight or left == right else THICK
    if "binary" in (left, right):
        return 0 if tight else MEDIUM
    if right == "operator" or (left == "operator" and right != "open"):
        return THIN
    if left == "comma" or "inner" in (left, right):
        return 0 if tight else THIN
    return 0


def _space_before(atom: str, gap: float) -> Element:
    """A space has a class only if the line may break there."""
    element = space(gap)
    if atom in ("relation", "binary"):
        element.set("class", atom)
    return element


def between_bars(row: Sequence[Element]) -> set[Element]:
    """What stands inside an absolute value or a norm. A bar without a partner, as in y|_0, encloses nothing."""
    inside: set[Element] = set()
    opened: dict[str, int] = {}
    for index, child in enumerate(row):
        bar = (child[0] if child.tag in SCRIPTS else child).text or ""
        if bar in opened:
            inside.update(row[opened.pop(bar) : index])
        elif bar in ("|", "‖") and child.tag not in SCRIPTS:
            opened[bar] = index
    return inside


def breakable_pieces(formula: Element, outside_parentheses: bool = False) -> list[Element]:
    """The top row cut before its relations and operators, where a line may break."""
    pieces = [Element("mrow")]
    depth = 0
    enclosed = between_bars(list(formula))
    for child in formula:
        may_break = child.tag == "mspace" and "class" in child.attrib and child not in enclosed
        if may_break and (depth == 0 or not outside_parentheses):
            pieces.append(Element("mrow"))
        base = child[0] if child.tag in SCRIPTS else child
        if base.tag == "mo":
            depth += (base.text == "(") - (base.text == ")")
        pieces[-1].append(child)
    return pieces
