"""A long formula as pieces between which its line may break. Brackets are entered only where they are too wide."""

from xml.etree.ElementTree import Element

from report_builder.document.formulas.breaks import LAST_RESORT, cut, depths, is_break
from report_builder.document.formulas.elements import fenced, in_ems, node, operator, space
from report_builder.writers.typesetting.layout import fence_height, laid_out

# In ems. A fraction is shrunk to fit up to this width, and past it is written with a slash, so that it can break.
# In a line of text its letters are small already.
WIDEST_DISPLAYED_FRACTION = 48.0
WIDEST_INLINE_FRACTION = 36.0
_INHERITED = {"displaystyle", "scriptlevel", "mathcolor"}
# The spaces beside a sign, which a fraction in a line of text does without.
_SIGNS = ("+", "−", "±", "∓")
_BESIDE_A_SIGN = 0.222


def pieces(formula: Element, display: bool, widest: float) -> list[Element]:
    """Cut before each outermost relation and operator, and before inner ones in what is over `widest` ems."""
    row = _Opener(display, widest).contents(formula)
    ranks = {index: depth for index, depth in depths(row).items() if is_break(row[index])}

    def needs_cut(span: slice, depth: int) -> bool:
        return depth == 0 or laid_out(node("mrow", row[span]), display).width > widest

    return [node("mrow", row[span]) for span in cut(slice(0, len(row)), ranks, needs_cut)]


class _Opener:
    """Brings what is inside the groups of a long term up into the formula's own row."""

    def __init__(self, display: bool, widest: float) -> None:
        self._display = display
        self._widest = widest

    def contents(self, row: Element) -> list[Element]:
        inherited = {name: value for name, value in row.attrib.items() if name in _INHERITED}
        terms: list[list[Element]] = [[]]
        children = self._with_fixed_fences(row)
        ranks = depths(children)
        for index, child in enumerate(children):
            if is_break(child) and ranks.get(index, LAST_RESORT) < LAST_RESORT:
                terms.append([])
            terms[-1].append(_with(child, inherited | child.attrib))
        return [element for term in terms for element in self._term(term)]

    def _width(self, elements: list[Element]) -> float:
        return laid_out(node("mrow", elements), self._display).width

    def _term(self, term: list[Element]) -> list[Element]:
        if self._width(term) <= self._widest:
            return term
        return [element for factor in term for element in self._opened(factor)]

    def _opened(self, factor: Element) -> list[Element]:
        if factor.tag == "mrow" and set(factor.attrib) <= _INHERITED and self._can_break(factor):
            return self.contents(factor)
        if factor.tag in ("msup", "msub", "msubsup") and factor[0].find("*[@form='postfix']") is not None:
            *inside, closing = self._opened(_with(factor[0], factor.attrib | factor[0].attrib))
            return [*inside, node(factor.tag, [closing, *factor[1:]], **factor.attrib)]
        if self._is_huge_fraction(factor):
            return self.contents(_with_slash(factor))
        return [factor]

    def _can_break(self, row: Element) -> bool:
        return any(is_break(element) or self._is_huge_fraction(element) for element in row.iter())

    def _is_huge_fraction(self, element: Element) -> bool:
        if element.tag != "mfrac" or "linethickness" in element.attrib:
            return False
        return self._width([element]) > (WIDEST_DISPLAYED_FRACTION if self._display else WIDEST_INLINE_FRACTION)

    def _with_fixed_fences(self, row: Element) -> list[Element]:
        """A bracket takes its height from its row, which it is about to lose."""
        if row.find("*[@form]") is None:
            return list(row)
        height = in_ems(fence_height(row, self._display))
        return [_fixed(child, height) if "form" in child.attrib else child for child in row]


def _with(element: Element, attributes: dict[str, str]) -> Element:
    """A copy, since the trees of formulas are shared."""
    changed = node(element.tag, element, **attributes)
    changed.text = element.text
    return changed


def _fixed(fence: Element, height: str) -> Element:
    # A browser stretches an operator only within a row.
    return node("mrow", [_with(fence, fence.attrib | {"minsize": height, "maxsize": height}), space(0)])


def _with_slash(fraction: Element) -> Element:
    """In brackets of its own, or the next factor would seem to divide too."""
    above, below = (fenced("(", [_spaced(part)], ")") for part in fraction)
    whole = fenced("(", [above, operator("/"), below], ")")
    for element in whole.iter():
        element.attrib.pop("atom", None)
    return _with(whole, fraction.attrib)


def _spaced(part: Element) -> Element:
    """With a place to break before each sign that follows a term."""
    if part.tag != "mrow":
        return part
    row: list[Element] = []
    gap = space(_BESIDE_A_SIGN)
    for child in map(_spaced, part):
        follows_term = bool(row) and row[-1].tag != "mspace" and (row[-1].tag != "mo" or row[-1].text in (")", "]"))
        if follows_term and child.tag == "mo" and child.text in _SIGNS:
            row += [_with(gap, gap.attrib | {"class": "binary"}), child, gap]
        else:
            row.append(child)
    return _with(node("mrow", row), part.attrib)
