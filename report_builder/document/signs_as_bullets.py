"""A minus with a space after it, as in (a) - 2, which Markdown takes for the bullet of a list with one item."""

import re
from dataclasses import replace

from report_builder.document.formulas.formula import formula
from report_builder.document.nodes import Block, Item, List, Math, Node, Paragraph, Text, find_all
from report_builder.document.notices import Notices
from report_builder.document.plain_text import plain_text

# These read the line as it was typed. A loop that finds one result also prints one bullet, which is no sign.
_MINUS_AFTER_MARK = re.compile(r"(?:[*(]*\w{1,6}[.)]\**\s+)+-\s")
_MINUS_AND_NO_TAG = re.compile(r"-\s(?!.*\{[{%])")
_TYPED_SIGN = re.compile(r"(?:^|[\s}])[-+]\s")
_NUMBER = re.compile(r"\.?\d")
_ONLY_A_NUMBER = re.compile(r"[\d./]+")
# A formula that has its sign, or is a statement, a point or a list.
_TAKES_NO_SIGN = re.compile(r"^[-+−]|[=<>,]|\\(?:[lgn]eq?|approx|to|in|pm)(?![A-Za-z])")


def settle_signs_as_bullets(block: Block, notices: Notices) -> None:
    is_answer = block.name == "answer"
    for parent in (block, *find_all(block.children, Item)):
        match parent.children:
            case [List(start=None, children=[Item(children=[Paragraph(children=[first, *rest]) as line])]), *others]:
                signed = _with_minus(first)
            case _:
                continue
        typed = line.place.source
        is_alone = is_answer and not others
        if signed and parent is not block and _MINUS_AFTER_MARK.match(typed):
            parent.children[0] = replace(line, children=[signed, *rest])
        elif is_alone and signed and _is_one_quantity(line) and _MINUS_AND_NO_TAG.match(typed):
            parent.children[0] = replace(line, children=[signed, *rest], tight=parent is not block)
            cause = "The - that opens this answer is set as a minus, not as a bullet."
            notices.warn(line.place, cause, "Put a sign between dollars, as in $-3$, and remove a bullet.")
        elif is_alone and signed and (_TYPED_SIGN.search(typed) or _ONLY_A_NUMBER.fullmatch(plain_text([line]))):
            cause = "This answer is set as a list of one item, so what stands before the number is a bullet."
            notices.warn(line.place, cause, "If it is a sign, put the number between dollars, as in $-3$.")


def _with_minus(node: Node) -> Node | None:
    if isinstance(node, Text) and _NUMBER.match(node.text):
        return replace(node, text=f"−{node.text}")
    if isinstance(node, Math) and not _TAKES_NO_SIGN.search(node.formula.tex):
        return replace(node, formula=formula(f"-{node.formula.tex}", False))
    return None


def _is_one_quantity(line: Paragraph) -> bool:
    """A number or a formula, and at most a full stop."""
    first, *rest = line.children
    is_quantity = isinstance(first, Math) or _ONLY_A_NUMBER.fullmatch(plain_text([first]))
    return bool(is_quantity) and plain_text(rest) in ("", ".")
