"""Lettered and roman items joined into lists, and put under the item above them, however they were indented."""

from report_builder.document import nodes
from report_builder.document.nodes import List, Node
from report_builder.document.pending import Enumerate

# What belongs to the item above it, if the list goes on after it.
_WITHIN_AN_ITEM = (
    nodes.Equation,
    nodes.EquationRows,
    nodes.Gap,
    nodes.PageBreak,
    nodes.Table,
    nodes.Listing,
    nodes.ImageFigure,
)
_MARKDOWNS_OWN = ("1.", "1)")


def outlined(blocks: list[Node]) -> list[Node]:
    made: list[Node] = []
    for block in blocks:
        if not (isinstance(block, List) and block.start is not None and _taken_in(block, made)):
            made.append(block)
    return made


def _taken_in(new: List, made: list[Node]) -> bool:
    """Add `new` to the list that `made` ends with, if it belongs there."""
    end = len(made)
    while end and _is_within_an_item(made[end - 1]):
        end -= 1
    open_lists = _open_lists(made[end - 1]) if end else []
    if not open_lists:
        return False
    if new.marker in _MARKDOWNS_OWN and len(open_lists) == 1:
        # Two of Markdown's own lists are apart because their author parted them.
        return False
    continued = next((old for old in reversed(open_lists) if _continues(new, old)), None)
    # Like Markdown's own list, an enumerate is inside an item only if it is indented.
    may_go_inside = new.marker not in _MARKDOWNS_OWN and not isinstance(new, Enumerate)
    is_inner = new.start == 1 and may_go_inside and all(new.marker != old.marker for old in open_lists)
    if not continued and not is_inner:
        return False
    innermost = _blocks_of_last_item(open_lists[-1])
    innermost += made[end:]
    del made[end:]
    if continued:
        continued.children += new.children
    else:
        innermost.append(new)
    return True


def _is_within_an_item(block: Node) -> bool:
    if isinstance(block, nodes.Paragraph):
        return all(isinstance(node, nodes.Image) for node in block.children)
    return isinstance(block, _WITHIN_AN_ITEM)


def _open_lists(block: Node) -> list[List]:
    """`block` if it is a numbered list, then the one that its last item ends with, and so on."""
    if not isinstance(block, List) or block.start is None:
        return []
    inner = _blocks_of_last_item(block)
    return [block, *(_open_lists(inner[-1]) if inner else [])]


def _blocks_of_last_item(items: List) -> list[Node]:
    item = items.children[-1]
    return item.children if isinstance(item, nodes.Item) else []


def _continues(new: List, old: List) -> bool:
    if isinstance(new, Enumerate):
        return False
    *_, (last, _) = old.numbered()
    return new.marker == old.marker and new.start == last + 1
