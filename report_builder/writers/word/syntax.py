"""The elements of pandoc's syntax tree, as its JSON has them. No text is ever parsed on the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from report_builder.writers.word.ooxml import legible, w

Syntax = dict[str, Any]
API_VERSION = [1, 23]
NO_ATTRIBUTES: list[object] = ["", [], []]


def element(kind: str, content: object = None) -> Syntax:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def _in_style(style: str) -> list[object]:
    return ["", [], [["custom-style", style]]]


def words(text: str) -> Syntax:
    return element("Str", legible(text))


def span(style: str, inlines: list[Syntax]) -> Syntax:
    return element("Span", [_in_style(style), inlines])


def link(address: str, inlines: list[Syntax], title: str = "") -> Syntax:
    return element("Link", [NO_ATTRIBUTES, inlines, [legible(address), legible(title)]])


def raw(xml: str) -> Syntax:
    return element("RawInline", ["openxml", xml])


def raw_block(xml: str) -> Syntax:
    return element("RawBlock", ["openxml", xml])


def own_properties(properties: str) -> list[Syntax]:
    """Properties of the paragraph that pandoc's tree has no place for. finishing.py moves them to theirs."""
    return [raw(w("pPr", properties))] if properties else []


def paragraph(style: str, inlines: list[Syntax], properties: str = "") -> Syntax:
    # pandoc drops a paragraph with nothing in it.
    content = own_properties(properties) + inlines or [raw(w("r"))]
    return element("Div", [_in_style(style), [element("Para", content)]])


def with_lead(styled: Syntax, lead: list[Syntax]) -> Syntax:
    """What `paragraph` made, with `lead` before its first word."""
    attributes, (text,) = styled["c"]
    return element("Div", [attributes, [element("Para", lead + text["c"])]])


@dataclass(frozen=True)
class Row:
    """The blocks of each cell. A row that is `whole` never breaks across pages."""

    cells: Sequence[list[Syntax]]
    whole: bool = True

    def syntax(self) -> list[object]:
        first, *others = self.cells
        if self.whole:
            first = [raw_block(w("trPr", w("cantSplit"))), *first]
        cells = [[NO_ATTRIBUTES, element("AlignDefault"), 1, 1, blocks] for blocks in (first, *others)]
        return [NO_ATTRIBUTES, cells]


def table(
    style: str, shares: Sequence[float], body: Sequence[Row], head: Sequence[Row] = (), foot: Sequence[Row] = ()
) -> Syntax:
    """`shares` are the columns' widths, as parts of the line's."""
    columns = [[element("AlignDefault"), element("ColWidth", share)] for share in shares]
    head_rows, body_rows, foot_rows = ([row.syntax() for row in rows] for rows in (head, body, foot))
    parts = [[NO_ATTRIBUTES, head_rows], [[NO_ATTRIBUTES, 0, [], body_rows]], [NO_ATTRIBUTES, foot_rows]]
    return element("Table", [_in_style(style), [None, []], columns, *parts])
