"""A display of items that is too long for a line, cut between the items and not inside one."""

from xml.etree.ElementTree import Element

from report_builder.document.formulas.displays import items
from report_builder.document.formulas.elements import SCRIPTS, length
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.mathml import trimmed

# In ems. The line is a little short of the printed one, since the widths are estimates.
_LINE = 34.0
_QUAD = 1.0
_CHARACTER = 0.55
_SCRIPT_SIZE = 0.7
_STACKS = ("mfrac", "mtable", "munder", "mover", "munderover")


def cut_at_quads(tex: str) -> list[str]:
    first, *others = items(tex)
    if not others:
        return [tex]
    lines = [first]
    filled = _item_width(first)
    for item in others:
        width = _item_width(item)
        if width and lines[-1].strip() and filled + _QUAD + width > _LINE:
            lines.append(item)
            filled = width
        else:
            lines[-1] += rf"\quad{item}"
            filled += _QUAD + width
    return [trimmed(line) for line in lines]


def _item_width(tex: str) -> float:
    return _width(formula(trimmed(tex), True).tree) if tex.strip() else 0.0


def _width(element: Element) -> float:
    if element.tag == "mspace":
        return length(element, "width")
    inner = [_width(child) for child in element]
    if element.tag in _STACKS:
        return max(inner, default=0.0)
    if element.tag in SCRIPTS:
        return inner[0] + _SCRIPT_SIZE * max(inner[1:])
    padding = _QUAD if element.tag == "mtd" else 0.0
    return _CHARACTER * len(element.text or "") + sum(inner) + padding
