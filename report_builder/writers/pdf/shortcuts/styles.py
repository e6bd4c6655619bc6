"""Computed styles that are quicker to fill in, and that keep what follows from them alone.

WeasyPrint copies a style before it changes one during layout. The copy is of its own class, and so takes no shortcut.
"""

from copy import copy
from functools import cached_property
from math import inf
from typing import Any
from xml.etree.ElementTree import Element

from weasyprint import CSS, HTML
from weasyprint.css import AnonymousStyle, ComputedStyle, StyleFor, declaration_precedence
from weasyprint.css.computed_values import PHYSICAL_FUNCTIONS
from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES
from weasyprint.text.line_break import strut

from report_builder.writers.pdf.rebinding import rebound
from report_builder.writers.pdf.shortcuts.typefaces import Typeface, typeface_of

# Unless they are declared, all but these are simply inherited or simply initial.
_DERIVED = {"float", "page", "position", *INITIAL_NOT_COMPUTED}
_DERIVED |= {name for name in INITIAL_VALUES if name.startswith("text_decoration_")}
_INHERITED = INHERITED - _DERIVED - PHYSICAL_FUNCTIONS.keys()
_INITIAL = {name: value for name, value in INITIAL_VALUES.items() if name not in INHERITED | _DERIVED}
# Such as margin-inline-start, which declares margin-left or margin-right.
_LOGICAL = {
    logical(block="ttb", inline=direction) for logical in PHYSICAL_FUNCTIONS.values() for direction in ("ltr", "rtl")
}
_MARKS = {"marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback"}
# Its place in a matcher's record of a rule.
_PSEUDO_ELEMENT = 3

# A style sheet, its origin, and the specificity of all its rules if that is fixed.
_Source = tuple[CSS, str, object]


class KeptStyle:
    @cached_property
    def anonymous_style(self) -> AnonymousStyle:
        return _Anonymous(self)

    @cached_property
    def typeface(self) -> Typeface:
        return typeface_of(self)

    @cached_property
    def strut(self) -> tuple[float, float]:
        return strut(self)

    @cached_property
    def spacings(self) -> dict[tuple[object, object], dict[str, object]]:
        """A box's margins, padding and sizes, by the size of the block that it is in."""
        return {}


class _Anonymous(KeptStyle, AnonymousStyle):
    def __init__(self, parent: KeptStyle) -> None:
        AnonymousStyle.__init__(self, parent)
        self.update(_INITIAL)


class _Computed(KeptStyle, ComputedStyle):
    def __init__(self, *arguments: Any) -> None:
        ComputedStyle.__init__(self, *arguments)
        if _LOGICAL.isdisjoint(self.cascaded):
            self.update(_INITIAL)
            for name in self.cascaded:
                self.pop(name, None)

    def __missing__(self, name: str) -> object:
        if name not in _INHERITED or name in self.cascaded or self.parent_style is None:
            return ComputedStyle.__missing__(self, name)
        value = self[name] = self.parent_style[name]
        return value


class Styles(StyleFor):
    """Gives an element the styles of a list's mark or a note's only when they are asked for."""

    set_computed_styles = rebound(StyleFor.set_computed_styles, ComputedStyle=_Computed)

    def __init__(self, html: HTML, sheets: list[_Source], *others: Any) -> None:
        super().__init__(html, [(_without_marks(sheet), *rank) for sheet, *rank in sheets], *others)
        self._html = html
        self._whole_sheets = sheets
        self._wrappers = {wrapper.etree_element: wrapper for wrapper in html.wrapper_element.iter_subtree()}

    def __call__(self, element: Any, pseudo_type: str | None = None) -> Any:
        if pseudo_type in _MARKS:
            self.get_cascaded_styles()[element, pseudo_type] = self._declared(element, pseudo_type)
            self.set_computed_styles(element, element, self._html.etree_element, pseudo_type, self._html.base_url)
        return super().__call__(element, pseudo_type)

    def _declared(self, element: Element, mark: str) -> dict[str, tuple[object, Any]]:
        """Each property's weightiest value, with its weight. Of equals, the last wins."""
        declared: dict[str, tuple[object, Any]] = {}
        for sheet, origin, fixed_specificity in self._whole_sheets:
            for specificity, _, pseudo, (declarations, layer) in sheet.matcher.match(self._wrappers[element]):
                depth = inf if layer is None else sheet.layers.index(layer)
                for name, value, is_important in declarations if pseudo == mark else ():
                    weight = (declaration_precedence(origin, is_important), depth, fixed_specificity or specificity)
                    if name not in declared or declared[name][1] <= weight:
                        declared[name] = (value, weight)
        return declared


def _without_marks(sheet: CSS) -> CSS:
    """Less the rules that give every element a mark."""
    lighter = copy(sheet)
    lighter.matcher = matcher = copy(sheet.matcher)
    matcher.other_selectors = [rule for rule in matcher.other_selectors if rule[_PSEUDO_ELEMENT] not in _MARKS]
    return lighter
