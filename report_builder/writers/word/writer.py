"""A document as one Word file."""

from collections.abc import Callable

from report_builder.document.tree import Document
from report_builder.plotting.canvas import Drawing
from report_builder.plotting.plot import Plot
from report_builder.project.loader import Project
from report_builder.writers.word import pages
from report_builder.writers.word.blocks import BlockWriter
from report_builder.writers.word.fields import Targets
from report_builder.writers.word.finishing import finish_numbering, finish_text
from report_builder.writers.word.front import front_matter
from report_builder.writers.word.ooxml import parse
from report_builder.writers.word.package import Package
from report_builder.writers.word.pandoc import to_docx
from report_builder.writers.word.pictures import Pictures
from report_builder.writers.word.setting import Setting
from report_builder.writers.word.styles import style_sheet

_EDITION_NAMES = {"report": "", "key": "answer key", "handout": "handout"}


def write_word(document: Document, project: Project, student: str, drawings: Callable[[Plot], Drawing]) -> bytes:
    pictures = Pictures(drawings)
    writer = BlockWriter(document.edition, Targets([*document.summary, *document.body]), pictures)
    blocks = front_matter(document, project, student, writer) + writer.blocks(document.body, Setting())
    package = Package(to_docx(blocks))
    _finish(package, project.settings.paper)
    package.add_pictures(pictures.files)
    _describe(package, document, project, student)
    return package.zipped()


def _finish(package: Package, paper: str) -> None:
    with package.editing("word/document.xml") as root:
        (body,) = root
        body[:] = [*(block for block in body if block.tag != "w:sectPr"), parse(pages.section(paper))]
        finish_text(root)
    with package.editing("word/footnotes.xml") as root:
        finish_text(root)
    with package.editing("word/numbering.xml") as root:
        finish_numbering(root)


def _describe(package: Package, document: Document, project: Project, student: str) -> None:
    settings = project.settings
    edition = _EDITION_NAMES[document.edition]
    title = f"{settings.title}: {edition}" if edition else settings.title
    whose = ", ".join(filter(None, [edition.capitalize(), student]))
    package.add_margin_text("header", pages.header(settings.title, whose))
    package.add_margin_text("footer", pages.footer())
    package.replace("word/styles.xml", style_sheet(settings.language))
    package.replace("word/settings.xml", pages.settings(document.edition == "report" and bool(document.headings)))
    package.replace("docProps/core.xml", pages.core_properties(title, settings.authors, settings.language))
    package.replace("docProps/app.xml", pages.application_properties())
