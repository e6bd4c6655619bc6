"""A whole page: the document's HTML in its edition's template."""

from markupsafe import Markup

from report_builder.document.nodes import Heading, Question, walk
from report_builder.document.tree import Document
from report_builder.project.loader import Project
from report_builder.writers.html.markup import HtmlWriter

_TITLE_BLOCK = {"title", "subtitle", "authors", "course", "language", "paper"}
_SHORTEST_OUTLINE = 3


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
            "outline": self._outline(document) if writer.medium == "screen" else [],
            "questions": [self._answered(question) for question in document.questions],
            "total": document.total,
            "has_total": document.has_total,
            **project.settings.model_dump(include=_TITLE_BLOCK),
        }

    def _entry(self, heading: Heading) -> dict[str, object]:
        title = self._writer.repeat(heading.children)
        return {"level": heading.level, "number": heading.prefix, "html": title, "anchor": heading.anchor}

    def _outline(self, document: Document) -> list[dict[str, object]]:
        """The headings with the questions under them, for the sidebar. Empty if they are too few to need one."""
        listed = set(document.headings)
        entries = []
        level = 0
        for node in walk([*document.summary, *document.body]):
            if isinstance(node, Heading) and node in listed:
                level = node.level
                entries.append(self._entry(node) | {"label": ""})
            elif isinstance(node, Question):
                entries.append({"level": level + 1, "label": node.label, "anchor": node.anchor})
        return entries if len(entries) >= _SHORTEST_OUTLINE else []

    def _answered(self, question: Question) -> dict[str, object]:
        answer = self._writer.repeat(node for box in question.answers for node in box.children)
        return {"label": question.label, "anchor": question.anchor, "points": question.points, "answer": answer}

    def html(self, style: str = "", script: str = "") -> str:
        return self._writer.pages.render(self._template, style=Markup(style), script=Markup(script), **self._context)
