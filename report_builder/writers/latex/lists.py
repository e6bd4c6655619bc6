"""Lists, marked as they were typed."""

from dataclasses import replace

from report_builder.document import nodes
from report_builder.document.parts import item_mark, numeral_of
from report_builder.writers.latex.context import Setting, Writer
from report_builder.writers.latex.source import command, environment, lines, paragraphs
from report_builder.writers.latex.widths import INDENTATION, natural_width

# LaTeX nests no deeper. The items of a deeper list are paragraphs that begin with their marks.
DEEPEST = 4
_COUNTERS = ("enumi", "enumii", "enumiii", "enumiv")
# The marks that LaTeX gives at each depth of its own accord.
_USUAL_MARKERS = ("1.", "(a)", "i.", "A.")


def points(amount: float) -> str:
    return f"{amount:g} point" if amount == 1 else f"{amount:g} points"


def item_list(node: nodes.List, writer: Writer, setting: Setting) -> str:
    items = [item for item in node.children if isinstance(item, nodes.Item)]
    if not items:
        return ""
    if setting.depth >= DEEPEST:
        return _flat(node, writer, setting)
    inner = setting.indented()
    if node.start is None:
        return environment("itemize", lines(*(_item(item, "", writer, inner) for item in items)))

    inner = replace(inner, numbered_depth=setting.numbered_depth + 1)
    marker = "" if node.marker == _USUAL_MARKERS[setting.numbered_depth] else f"[{node.marker}]"
    counter = _COUNTERS[setting.numbered_depth]
    written, value = [], 0
    for number, item in node.numbered():
        mark = "" if _can_count(node.marker, number) else item_mark(node.marker, number)
        if not (mark or item.label):
            written.append("" if number == value + 1 else command("setcounter", counter, str(number - 1)))
            value = number
        written.append(_item(item, mark, writer, inner))
    return environment("enumerate", lines(*written), marker)


def _can_count(marker: str, number: int) -> bool:
    """Past the last letter or Roman numeral, the other formats print a number."""
    return numeral_of(marker) == "1" or str(number) not in item_mark(marker, number)


def _content(item: nodes.Item, lead: str, writer: Writer, setting: Setting) -> str:
    worth = "" if item.points is None else f" ({points(item.points)})"
    return writer.blocks(item.children, setting, lead + worth)


def _item(item: nodes.Item, mark: str, writer: Writer, setting: Setting) -> str:
    mark = writer.inline(item.label, setting.boxed()) or mark
    if natural_width(item.label) > INDENTATION:
        # A mark that is wider than the indentation would stand out in the margin.
        return _content(item, rf"\item[] {mark}", writer, setting)
    return _content(item, rf"\item[{{{mark}}}]" if mark else r"\item", writer, setting)


def _flat(node: nodes.List, writer: Writer, setting: Setting) -> str:
    written = []
    for number, item in node.numbered():
        mark = "•" if node.start is None else item_mark(node.marker, number)
        written.append(_content(item, writer.inline(item.label, setting) or mark, writer, setting))
    return paragraphs(written)
