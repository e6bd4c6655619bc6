"""Lists, which Word numbers itself, and the items that bring a label of their own."""

import re
from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.writers.word.ooxml import TAB, twips, w
from report_builder.writers.word.setting import Setting, Writer
from report_builder.writers.word.styles import LIST_INDENT, numbered_by
from report_builder.writers.word.syntax import Syntax, element, own_properties, paragraph, raw, with_lead, words
from report_builder.writers.word.wording import points_text

_NUMERALS = {"1": "Decimal", "a": "LowerAlpha", "A": "UpperAlpha", "i": "LowerRoman", "I": "UpperRoman"}
_PUNCTUATION = {("(", ")"): "TwoParens", ("", ")"): "OneParen"}
# In characters. A longer label runs into its item's text, as in a glossary.
_LONGEST_HANGING_LABEL = 3


def listed(node: nodes.List, setting: Setting, writer: Writer) -> list[Syntax]:
    inside = replace(setting, width=setting.width - LIST_INDENT, list_depth=setting.list_depth + 1)
    written = []
    # An item's own label, or a leap in the numbers, interrupts the list, which then goes on from its number.
    expected = None
    for number, item in node.numbered():
        if number != expected:
            items: list[list[Syntax]] = []
            written.append(_list(node, number, items))
        expected = None if item.label else number + 1
        items.append(_item(item, inside, writer))
    return written


def _list(node: nodes.List, start: int, items: list[list[Syntax]]) -> Syntax:
    if node.start is None:
        return element("BulletList", items)
    before, numeral, after = re.split("([1aAiI])", node.marker, maxsplit=1)
    form = [start, element(_NUMERALS[numeral]), element(_PUNCTUATION.get((before, after), "Period"))]
    return element("OrderedList", [form, items])


def _item(item: nodes.Item, setting: Setting, writer: Writer) -> list[Syntax]:
    lead = _own_label(item, setting, writer) if item.label else []
    if item.points is not None:
        lead += [element("Emph", [words(f"({points_text(item.points)})")]), words(" ")]
    blocks = writer.blocks(item.children, setting)
    # The mark goes to the item's first paragraph, which must not be a display's or a cell's.
    if not item.children or not isinstance(item.children[0], nodes.Paragraph):
        return [paragraph(setting.style, lead), *blocks]
    return [with_lead(blocks[0], lead), *blocks[1:]]


def _own_label(item: nodes.Item, setting: Setting, writer: Writer) -> list[Syntax]:
    hanging = w("ind", left=twips(LIST_INDENT * setting.list_depth), hanging=twips(LIST_INDENT))
    gap = raw(TAB) if len(plain_text(item.label)) <= _LONGEST_HANGING_LABEL else words("\u2002")
    return [*own_properties(numbered_by(0) + hanging), *writer.inlines(item.label, setting), gap]
