"""The formats that a document can be written in. A writer is imported only when its format is asked for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.document.tree import Document
from report_builder.pipeline.drawing_queue import DrawingQueue
from report_builder.pipeline.product import Product
from report_builder.project.loader import Project


@dataclass(frozen=True)
class Job:
    """One document to write, and the product that takes its files, whose names all begin with its edition."""

    document: Document
    project: Project
    student: str
    drawings: DrawingQueue
    memo: Memo
    product: Product

    def keep(self, suffix: str, data: bytes) -> None:
        self.product.files[f"{self.document.edition}.{suffix}"] = data


def load_pdf_engine() -> None:
    """Slow, so it is done while the tasks are computed. If it fails, the writer says so."""
    from report_builder.writers.pdf.engine import MissingLibraries, load_engine

    with suppress(MissingLibraries):
        load_engine()


def require_word_extra() -> None:
    from report_builder.writers.word.pandoc import find_pandoc

    find_pandoc()


def _pdf(job: Job) -> None:
    from report_builder.writers.pdf.engine import MissingLibraries
    from report_builder.writers.pdf.printable import for_print
    from report_builder.writers.pdf.printer import write_pdf

    try:
        data, warnings = write_pdf(for_print(job.document, job.project, job.student, job.drawings, job.memo))
    except MissingLibraries as error:
        job.product.failure = error
    else:
        job.keep("pdf", data)
        job.product.warnings += warnings


def _html(job: Job) -> None:
    from report_builder.writers.html.screen import write_html

    job.keep("html", write_html(job.document, job.project, job.student, job.drawings).encode())


def _tex(job: Job) -> None:
    from report_builder.writers.latex.frame import write_latex
    from report_builder.writers.pdf.engine import MissingLibraries

    try:
        latex = write_latex(job.document, job.project, job.student, job.drawings)
    except MissingLibraries as error:
        job.product.failure = error
    else:
        job.product.files |= latex.files
        job.product.warnings += [warning for warning in latex.warnings if warning not in job.product.warnings]


def _docx(job: Job) -> None:
    from report_builder.writers.word.writer import write_word

    try:
        job.keep("docx", write_word(job.document, job.project, job.student, job.drawings))
    except InputError as error:
        job.product.failure = error


# The PDF goes first, because its pages can be laid out while the figures are still being drawn.
WRITERS: dict[str, Callable[[Job], None]] = {"pdf": _pdf, "html": _html, "tex": _tex, "docx": _docx}
