"""A sign with a space after it, as in (a) - 2, which Markdown takes for the bullet of a list with one item."""

import re
from dataclasses import replace

from report_builder.document.formulas.formula import formula
from report_builder.document.nodes import Block, Item, List, Math, Node, Paragraph, Text, find_all
from report_builder.document.notices import Notices
from report_builder.document.plain_text import plain_text

# These read the line as it was typed. A loop that finds one result also prints one bullet, which is no sign.
_SIGN_AFTER_MARK = re.compile(r"(?:[*(]*\w{1,6}[.)]\**\s+)+(?P<sign>[-+])\s")
_MINUS_AND_NO_TAG = re.compile(r"-\s(?!.*\{[{%])")
_TYPED_SIGN = re.compile(r"(?:^|[\s}])[-+]\s")
_NUMBER = re.compile(r"\.?\d")
_FOLLOWS_A_SIGN = re.compile(r"(?:and|or|for|if|when|where|on|inf|infinity)\b|∞")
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
        after_mark = _SIGN_AFTER_MARK.match(typed) if parent is not block else None
        if after_mark and (opening := _with_sign(first, after_mark["sign"])):
            parent.children[0] = replace(line, children=[*opening, *rest])
        elif is_alone and signed and _is_one_quantity(line) and _MINUS_AND_NO_TAG.match(typed):
            parent.children[0] = replace(line, children=[signed, *rest], tight=parent is not block)
            cause = "The - that opens this answer is set as a minus, not as a bullet."
            notices.warn(line.place, cause, "Put a sign between dollars, as in $-3$, and remove a bullet.")
        elif is_alone and _may_lack_its_sign(line, takes_a_sign=signed is not None):
            cause = "This answer is set as a list of one item, so what stands before it is a bullet."
            notices.warn(line.place, cause, "If it is a sign, put it between dollars, as in $-3$.")


def _may_lack_its_sign(line: Paragraph, takes_a_sign: bool) -> bool:
    text = plain_text([line])
    if takes_a_sign:
        return bool(_TYPED_SIGN.search(line.place.source) or _ONLY_A_NUMBER.fullmatch(text))
    return _FOLLOWS_A_SIGN.match(text) is not None


def _with_sign(node: Node, sign: str) -> list[Node]:
    """Before words a minus may as well be a dash, and looks like one. Nothing if it could only mislead."""
    if sign == "+":
        return [Text(node.place, "+ "), node]
    if signed := _with_minus(node):
        return [signed]
    return [] if isinstance(node, Math) else [Text(node.place, "− "), node]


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
