"""A whole page: the document's HTML in its edition's template."""

from markupsafe import Markup

from report_builder.document.nodes import Heading, Question
from report_builder.document.tree import Document
from report_builder.project.loader import Project
from report_builder.writers.html.markup import HtmlWriter

_TITLE_BLOCK = {"title", "subtitle", "authors", "course", "language", "paper"}


class Page:
    def __init__(self, document: Document, project: Project, student: str, writer: HtmlWriter) -> None:
        self._template = f"{document.edition}.html"
        self._writer = writer
        self._context: dict[str, object] = {
            "medium": writer.medium,
            "edition": document.edition,
            "date": project.date,
            "student": student,
            "summary": writer.write(document.summary),
            "body": writer.write(document.body),
            "headings": [self._entry(heading) for heading in document.headings],
            "questions": [self._answered(question) for question in document.questions],
            "total": sum(question.points or 0 for question in document.questions),
            **project.settings.model_dump(include=_TITLE_BLOCK),
        }

    def _entry(self, heading: Heading) -> dict[str, object]:
        title = self._writer.repeat(heading.children)
        return {"level": heading.level, "number": heading.prefix, "html": title, "anchor": heading.anchor}

    def _answered(self, question: Question) -> dict[str, object]:
        answer = self._writer.repeat(node for box in question.answers for node in box.children)
        return {"label": question.label, "anchor": question.anchor, "points": question.points, "answer": answer}

    def html(self, style: str = "", script: str = "") -> str:
        return self._writer.pages.render(self._template, style=Markup(style), script=Markup(script), **self._context)
