"""The blocks of an edition (summary, questions, answers, rubrics, notes) assembled into its body."""

import math
import re
from dataclasses import dataclass, field

from markupsafe import Markup as Safe

from report_builder.document.editions import MARKER
from report_builder.document.markup import Markup
from report_builder.document.templating.templates import Templates

_RUBRIC_ITEM = re.compile(r" *[-*] +(\d+(?:\.\d+)?) *(?:points?)? *: *(.*)", re.DOTALL)


@dataclass
class Question:
    label: str
    anchor: str
    points: float | None
    answer: str = ""


@dataclass
class Body:
    html: str = ""
    summary: str = ""
    questions: list[Question] = field(default_factory=list)


def _blocks(text: str) -> list[tuple[str, str, str]]:
    """The name, arguments and text of each block; text between blocks has no name."""
    found: list[tuple[str, str, list[str]]] = [("", "", [])]
    for line in text.split("\n"):
        if marker := MARKER.fullmatch(line):
            found.append((marker["name"], marker["arguments"], []))
        else:
            found[-1][2].append(line)
    return [(name, arguments, "\n".join(lines)) for name, arguments, lines in found]


def assemble(text: str, markup: Markup, pages: Templates) -> Body:
    body, parts = Body(), []
    blocks = pages.load("blocks.html")

    def wrapped(name: str, **context: object) -> str:
        return pages.guarded(lambda: str(getattr(blocks.module, name)(**context)))

    for name, arguments, content in _blocks(text):
        if not content.strip() and name != "question":
            continue
        if name in ("answer", "rubric") and not body.questions:
            raise markup.refuse(
                f"This {name} has no question above it.", "Put a question block first.", name, f"::: {name}"
            )
        if name == "rubric":
            items = _rubric(content, body.questions[-1], markup)
            parts.append(wrapped(name, items=items, total=sum(points for points, _ in items)))
            continue
        html = markup.block(content)
        if name == "question":
            body.questions.append(question := _question(arguments, len(body.questions) + 1, markup))
            html = wrapped(
                name, label=question.label, anchor=question.anchor, points=question.points, content=Safe(html)
            )
        elif name == "answer":
            body.questions[-1].answer += re.sub(r' id="[^"]*"', "", html)
        if name == "summary":
            body.summary += html
        else:
            parts.append(wrapped(name, content=Safe(html)) if name in ("answer", "notes") else html)
    body.html = "\n".join(parts)
    return body


def _question(arguments: str, number: int, markup: Markup) -> Question:
    match = re.fullmatch(r"(?:(?!points\b)([\w.()–-]{1,20}))? *(?:points *= *(\d{1,4}(?:\.\d+)?))?", arguments)
    if not match:
        raise markup.refuse(
            f"Cannot read '{arguments}'.", "Write ::: question A1 points=4; both parts are optional.", arguments
        )
    return Question(match[1] or str(number), f"question-{number}", float(match[2]) if match[2] else None)


def _rubric(content: str, question: Question, markup: Markup) -> list[tuple[float, str]]:
    items = []
    for entry in re.split(r"\n(?= *[-*] )", content.strip()):
        if not (item := _RUBRIC_ITEM.fullmatch(entry)):
            first = entry.strip().split("\n")[0]
            raise markup.refuse("A rubric line needs its points.", "Write - 2: what earns them.", "", first)
        items.append((float(item[1]), Safe(markup.inline(item[2]))))
    total = sum(points for points, _ in items)
    if question.points is not None and not math.isclose(total, question.points, abs_tol=1e-4):
        cause = f"Question {question.label} is worth {question.points:g}, but its rubric adds up to {total:g}."
        raise markup.refuse(
            cause, "Make them equal.", "question", f"::: question {question.label} points={question.points:g}"
        )
    return list(items)
