"""Links as a screen reader meets them: one for each line of an `a`, described in words."""

from xml.etree.ElementTree import Element

from weasyprint.document import Document

# The words that go before a link which shows only a number, by the class of its target.
_NOUNS = {"equation": "Equation", "question": "Question"}


def drop_inner_links(document: Document) -> None:
    """WeasyPrint makes another link of each italic letter or formula inside one."""
    for page in document.pages:
        inner = {part for *_, box in page.links for child in box.children for part in child.descendants()}
        page.links = [link for link in page.links if link[-1] not in inner]


class Descriptions:
    def __init__(self, page: Element) -> None:
        self._targets = {f"#{element.get('id')}": element for element in page.iter() if element.get("id")}

    def of(self, link: Element) -> str:
        address = link.get("href", "")
        words = " ".join((link.get("aria-label") or _spoken(link)).split())
        if not address.startswith("#"):
            return f"{words} ({address})" if words and words not in address else f"Link to {address}"
        noun = self._noun(address, words)
        return f"Go to {noun} {words}" if noun and noun.lower() not in words.lower() else f"Go to {words}"

    def _noun(self, address: str, words: str) -> str:
        target = self._targets.get(address)
        if target is None:
            return ""
        for name in target.get("class", "").split():
            if name in _NOUNS:
                return _NOUNS[name]
        # One row of a display has a number of its own.
        return _NOUNS["equation"] if words.startswith("(") else ""


def _spoken(element: Element) -> str:
    alternative = element.get("data-speech") or element.get("alt")
    if alternative:
        return alternative
    return (element.text or "") + "".join(_spoken(child) + (child.tail or "") for child in element)
