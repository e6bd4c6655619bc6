"""Answers that stand inside a question, and are known only by their titles."""

import re
from collections.abc import Iterable

from report_builder.document.nodes import Emphasis, Node, Paragraph, Strong, find_all
from report_builder.document.notices import Notices
from report_builder.document.plain_text import plain_text

_TITLE = re.compile(
    r"(?:show |worked )?(?:solution|answer|soln?|ans)s?(?: key| (?:to|of|for) .*| [\d.()a-z]{1,4})?[.:]?", re.IGNORECASE
)
_RUN_IN_TITLE = re.compile(r"(?:solution|answer)[.:]", re.IGNORECASE)


def is_solution_title(words: str) -> bool:
    return _TITLE.fullmatch(words) is not None


def warn_of_run_in_solutions(handout: Iterable[Node], notices: Notices) -> None:
    """Where such a solution ends cannot be told, so it is not left out. One with a blank is for the student."""
    for paragraph in find_all(handout, Paragraph):
        match paragraph.children:
            case [Strong() | Emphasis() as title, *rest] if _RUN_IN_TITLE.fullmatch(plain_text([title])):
                words = plain_text(rest)
                if re.search(r"\w", words) and "__" not in words:
                    cause = "The handout shows this paragraph, which is titled as a solution."
                    notices.warn(title.place, cause, "If it holds an answer, move it into ::: answer.")
