"""Answers that stand inside a question, and are known only by their titles."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.notices import Notices
from report_builder.document.plain_text import plain_text

_QUALIFIERS = (
    r"(?:(?:show|the|worked|final|model|sample|full|complete|detailed|suggested|correct|expected|official|possible"
    r"|instructor['’]?s?) ){0,2}"
)
_TITLE = re.compile(
    rf"{_QUALIFIERS}(?:solution|answer|soln?|ans|key(?![ s])|mark(?:ing)? scheme)s?"
    r"(?: key| (?:to|of|for) .*| [\d.()a-z]{1,4}| sketch| outline| guide| notes)?(?:[.:]|(?::| ?\(| [-–—]).*)?",
    re.IGNORECASE,
)
# Narrower, for where the words may as well be text: "Answer all", "Solutions of linear equations add".
_ONLY_A_TITLE = (
    rf"(?i:{_QUALIFIERS}(?:solution|answer|soln?|ans)s?"
    r"(?: key| (?:(?:to|of|for) (?:part |question |problem )?)?(?:\d[\d.]*[a-z]?|\d*\(\w{1,4}\)))?)"
)
# In a paragraph's outline. Past its start a title needs a capital, which tells it from the last word of a sentence.
_RUN_IN_TITLE = re.compile(
    rf"(?:\A\**|(?:^\**|(?<=[.?!)\]$\u2003])\s*\**|\*+)(?=[A-Z]))(?P<title>{_ONLY_A_TITLE})(?:\**[.:]|\**[ \t]*$)\**",
    re.MULTILINE,
)
# What LaTeX would take for a comment. After a number the sign is a percentage.
_COMMENT_TITLE = re.compile(rf"(?:[^\d\s%][ \t]*|\d[ \t]{{2,}})%+[ \t]*\**(?P<title>{_ONLY_A_TITLE})\b\**[.:=]?")
_BLANK_IN_FORMULA = re.compile(
    r"\\(?:h?phantom|hspace|rule|square|Box|_)|\\(?:underline|boxed) ?\{\s*(?:\\q?quad|\\ |~|\})"
)
_BLANK = re.compile(r"__|\.{5}|=\W*$")
_TICKED = re.compile(r"\s*\[[xX]\]\s")
_REMEDY = "If it holds an answer, move it into ::: answer."


def is_solution_title(words: str) -> bool:
    return _TITLE.fullmatch(words) is not None


def is_only_a_solution_title(words: str) -> bool:
    """For words that need not be a title at all."""
    return re.fullmatch(rf"{_ONLY_A_TITLE}[.:]?", words) is not None


def warn_of_typed_solutions(handout: Iterable[nodes.Block], notices: Notices) -> None:
    """Where such a solution ends cannot be told, so it is not left out. One with a blank is for the student."""
    for block in handout:
        for node, following in _with_following(block):
            if isinstance(node, nodes.Item) and _TICKED.match(plain_text(node.contents())):
                notices.warn(node.place, "The handout shows this item as ticked, with its brackets.", _REMEDY)
            elif isinstance(node, nodes.Paragraph):
                for title in _run_in_titles(node, following):
                    notices.warn(title.place, "The handout shows this text, which is titled as a solution.", _REMEDY)
            elif block.name == "question" and _is_solution_heading(node) and _is_filled_in(_outline(following)):
                notices.warn(node.place, "The handout shows this section, which is titled as a solution.", _REMEDY)


def _with_following(block: Node) -> Iterator[tuple[Node, Sequence[Node]]]:
    """Each node, with the one after it if there is one."""
    for parent in nodes.walk([block]):
        inside = parent.contents()
        for index, node in enumerate(inside):
            yield node, inside[index + 1 : index + 2]


def _is_solution_heading(node: Node) -> bool:
    return isinstance(node, nodes.Heading) and is_only_a_solution_title(plain_text(node.children))


def _run_in_titles(paragraph: nodes.Paragraph, following: Sequence[Node]) -> Iterator[Node]:
    pieces = [_outline([node]) for node in paragraph.children]
    ends = list(accumulate(map(len, pieces)))
    text = "".join(pieces)
    for found in (*_RUN_IN_TITLE.finditer(text), *_COMMENT_TITLE.finditer(text)):
        rest = text[found.end() :].strip() or _outline(following)
        if _is_filled_in(rest):
            yield paragraph.children[bisect_right(ends, found.start("title"))]


def _is_filled_in(outline: str) -> bool:
    first_line = outline.strip().partition("\n")[0]
    return bool(re.search(r"\w", first_line)) and not _BLANK.search(first_line)


def _outline(content: Iterable[Node]) -> str:
    """The words with their line ends, stars around what is stressed, and a stand-in for each formula or picture."""
    return "".join(map(_outline_of, content))


def _outline_of(node: Node) -> str:
    match node:
        case nodes.Text():
            return node.text
        case nodes.LineBreak():
            return "\n"
        case nodes.Math() if _BLANK_IN_FORMULA.search(node.formula.tex):
            return "__"
        case nodes.Math() if node.formula.tex.endswith("="):
            return "$x=$"
        case nodes.Math() | nodes.Code() | nodes.Listing() | nodes.Reference() | nodes.Image() | nodes.Figure():
            return "$x$"
        case nodes.Strong() | nodes.Emphasis() | nodes.Styled():
            return f"*{_outline(node.children)}*"
        case nodes.Footnote():
            return ""
    return _outline(node.contents())
