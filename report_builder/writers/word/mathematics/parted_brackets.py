"""Brackets whose partner went to another line. Word sizes a bracket only by what it holds."""

from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import SCRIPTS, fenced, node


def _parted(element: Element, form: str) -> str | None:
    """The sign of a growing bracket that breaking has given a row of its own."""
    if element.tag == "mrow" and len(element) == 2 and element[0].get("form") == form:
        return element[0].text if "minsize" in element[0].attrib else None
    return None


def with_parted_brackets(element: Element) -> Element:
    """A copy, in which each of them holds its line from or up to where it stands."""
    groups: list[tuple[str, list[Element]]] = [("", [])]
    for child in element:
        base = child[0] if child.tag in SCRIPTS else child
        if element.tag != "mrow":
            groups[0][1].append(with_parted_brackets(child))
        elif opening := _parted(child, "prefix"):
            groups.append((opening, []))
        elif closing := _parted(base, "postfix"):
            whole = fenced(*groups.pop(), closing)
            groups = groups or [("", [])]
            groups[-1][1].append(whole if base is child else node(child.tag, [whole, *child[1:]], **child.attrib))
        else:
            groups[-1][1].append(with_parted_brackets(child))
    while len(groups) > 1:
        unclosed = fenced(*groups.pop(), "")
        groups[-1][1].append(unclosed)
    copy = node(element.tag, groups[0][1], **element.attrib)
    copy.text = element.text
    return copy
