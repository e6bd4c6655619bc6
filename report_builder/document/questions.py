"""The blocks `question` and `rubric`, read into their nodes."""

import re
from collections.abc import Iterator
from itertools import count

from report_builder.core.errors import InputError
from report_builder.document.markdown import lines
from report_builder.document.nodes import (
    Block,
    Criterion,
    Item,
    LineBreak,
    List,
    Listing,
    Math,
    Node,
    Paragraph,
    Question,
    Quote,
    Rubric,
    Text,
    find_all,
)
from report_builder.document.notices import Notices
from report_builder.document.parts import are_equal, total_points
from report_builder.document.plain_text import plain_text

_ARGUMENTS = re.compile(r"(?:(?!points\b)(?P<label>[\w.()–-]{1,20}))? *(?:points *= *(?P<points>\d{1,4}(?:\.\d+)?))?")
# A number or a symbol, where a quotation would open with a word.
_BOUND = re.compile(r"[-+−.]*\d|-?[^\W\d](?![\w’]| \w\w)")
_POINTS = re.compile(r"(\d+(?:\.\d+)?) *(?:points?)? *:")
_STRAY_ITEM = re.compile(rf"[-*] +(?={_POINTS.pattern})")


def question_labels(blocks: list[Block], notices: Notices) -> dict[Block, str]:
    """One without a label takes its position, or else the next number that no other question has."""
    questions = [block for block in blocks if block.name == "question"]
    labels: dict[Block, str] = {}
    for block in questions:
        match = _ARGUMENTS.fullmatch(block.arguments)
        if match and match["label"]:
            if match["label"] in labels.values():
                notices.warn(block.place, f"An earlier question is also {match['label']}.", "Give each its own label.")
            labels[block] = match["label"]
    taken = set(labels.values())
    for position, block in enumerate(questions, 1):
        if block not in labels:
            labels[block] = next(label for label in map(str, count(position)) if label not in taken)
            taken.add(labels[block])
    return labels


def read_question(block: Block, number: int, label: str, notices: Notices) -> Question:
    match = _ARGUMENTS.fullmatch(block.arguments)
    if not match:
        remedy = "Write ::: question A1 points=4; both parts are optional."
        raise InputError(f"Cannot read '{block.arguments}'.", remedy, block.place)
    points = float(match["points"]) if match["points"] else None
    question = Question(block.place, block.children, label, f"question-{number}", points)
    question.points = total_points(question, notices)
    question.has_own_points = points is not None
    return question


def warn_of_sign_as_quotation(answer: Block, notices: Notices) -> None:
    for quote in find_all([answer], Quote):
        match quote.children:
            case [Paragraph(children=[Math(), *_])]:
                is_bound = True
            case _:
                is_bound = _BOUND.match(plain_text([quote])) is not None
        if is_bound:
            cause = "This answer is set as a quotation, so the > before it is not printed."
            notices.warn(quote.place, cause, r"If it is a sign, put it between dollars, as in $> 5$, or write \>.")


def read_rubric(block: Block, question: Question, notices: Notices) -> Rubric:
    criteria: list[Criterion] = []
    for opens_item, node, line in _rubric_lines(block):
        points = _POINTS.match(lines.opening_text(line))
        if opens_item and points:
            criteria.append(Criterion(node.place, lines.after(points[0], line), float(points[1])))
        elif criteria and not (opens_item and _is_meant_as_criterion(node, criteria[-1])):
            criteria[-1].children += [Text(node.place, " "), *line]
        else:
            raise InputError("A rubric line needs its points.", "Write - 2: what earns them.", node.place)
    rubric = Rubric(block.place, criteria)
    if question.points is not None and not are_equal(rubric.total, question.points):
        cause = f"Question {question.label} is worth {question.points:g}, but its rubric adds up to {rubric.total:g}."
        if any(_STRAY_ITEM.search(_words(criterion)) for criterion in criteria):
            notices.warn(question.place, cause, "Move each line with points out of the code or the environment.")
            return rubric
        if question.has_own_points:
            raise InputError(cause, "Make them equal.", question.place)
        notices.warn(question.place, cause, "Make the points of its parts agree with the rubric.")
    return rubric


def _words(criterion: Criterion) -> str:
    """Points that stand in a listing or in a list within an environment are not counted."""
    listings = [listing.text for listing in find_all([criterion], Listing)]
    items = [f"- {plain_text([item])}" for item in find_all([criterion], Item)]
    return "\n".join([plain_text([criterion]), *listings, *items])


def _is_meant_as_criterion(item: Node, last: Criterion) -> bool:
    """An item of any other kind of list is a detail of the criterion above."""
    return item.place != last.place and item.place.source.startswith(("-", "*"))


def _rubric_lines(block: Block) -> Iterator[tuple[bool, Node, list[Node]]]:
    """To Markdown, an item that is indented too far only goes on with the paragraph above."""
    for opens_item, node in _flattened(block.children):
        line: list[Node] = []
        for inner in node.children if isinstance(node, Paragraph) else [node]:
            bullet = _STRAY_ITEM.match(inner.text) if isinstance(inner, Text) else None
            if bullet and line and isinstance(line[-1], LineBreak):
                yield opens_item, node, _as_line(line[:-1])
                opens_item, line = True, lines.after(bullet[0], [inner])
            else:
                line.append(inner)
        yield opens_item, node, _as_line(line)


def _flattened(blocks: list[Node]) -> Iterator[tuple[bool, Node]]:
    """Each block, and whether it opens an item of a bulleted list, however deep."""
    for block in blocks:
        if not (isinstance(block, List) and block.start is None):
            yield False, block
            continue
        for item in block.children:
            first, *rest = item.contents() or [item]
            yield True, first
            yield from _flattened(rest)


def _as_line(content: list[Node]) -> list[Node]:
    return [Text(node.place, " ") if isinstance(node, LineBreak) else node for node in content]
