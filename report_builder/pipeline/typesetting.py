"""Findings to documents, figures and scripts. Loaded only for a build that writes pages."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from report_builder.core.errors import ReportBuilderError
from report_builder.core.memo import Memo
from report_builder.core.watchdog import one_watchdog
from report_builder.document.templating.prose import Prose
from report_builder.document.templating.templates import Templates
from report_builder.document.tree import compose, sample_document
from report_builder.kinds.registry import kind_of
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.drawing_queue import DrawingQueue
from report_builder.pipeline.formats import WRITERS, Job, load_pdf_engine
from report_builder.pipeline.product import Product
from report_builder.pipeline.script_queue import ScriptQueue
from report_builder.pipeline.workers import InProcess
from report_builder.project.loader import Project
from report_builder.writers.scripts.scripts import write_scripts


class Typesetter:
    def __init__(self, project: Project, editions: Sequence[str], formats: Sequence[str], student: str) -> None:
        """Does all that needs no findings, so that it overlaps with their computation."""
        self._project = project
        self._formats = formats
        self._student = student
        self._proses = [Prose(project, edition) for edition in editions]
        with one_watchdog():
            for prose in self._proses:
                prose.compile_templates()
        if "pdf" in formats:
            load_pdf_engine()

    def rehearse(self) -> None:
        """Set a page that is thrown away, which loads the modules, fonts and styles that the real ones will need."""
        project = self._project.apart()
        for task in project.tasks.values():
            _ = kind_of(task).figures
        # What fails here will fail again, in its turn.
        with suppress(ReportBuilderError), one_watchdog():
            edition = self._proses[0].edition
            _compile_own_templates(project, edition)
            document = sample_document(edition, project)
            for name in {"pdf", "html"}.intersection(self._formats):
                WRITERS[name](Job(document, project, "", DrawingQueue(InProcess(), Cache()), Cache().memo, Product({})))

    def add_pages(self, product: Product, drawings: DrawingQueue, memo: Memo) -> None:
        # Handing over the scripts or a plot may fork the helper, so no watchdog runs meanwhile.
        scripts = ScriptQueue(self._project, product.results, drawings.executor) if product.results else {}
        with one_watchdog():
            documents = [compose(prose, product.results, scripts) for prose in self._proses]
        product.warnings += dict.fromkeys(warning for document in documents for warning in document.warnings)
        plots = {figure.name: figure.plot for document in documents for figure in document.figures}
        for plot in plots.values():
            drawings.request(plot)
        with one_watchdog():
            for name, write in WRITERS.items():
                if name in self._formats:
                    for document in documents:
                        write(Job(document, self._project, self._student, drawings, memo, product))
        product.files |= {f"figures/{name}.svg": drawings(plot).svg.encode() for name, plot in plots.items()}
        product.files |= {f"code/{name}": text.encode() for name, text in scripts.items()}


def _compile_own_templates(project: Project, edition: str) -> None:
    templates = Templates(project.files, edition, "md")
    for folder in project.files.folders:
        for path in folder.glob("templates/*.md"):
            templates.load(path.name)


def proofread(project: Project, findings: Mapping[str, TaskFindings]) -> list[str]:
    """Compose every edition, which tests each sentence, formula and claim. Returns the warnings, each once."""
    scripts = write_scripts(project, findings)
    report = compose(Prose(project, "report"), findings, scripts)
    key = compose(Prose(project, "key"), findings, scripts)
    warnings = report.warnings + key.warnings
    # A project without questions is a report alone, and need not make a handout.
    if key.questions:
        warnings += compose(Prose(project, "handout"), {}, {}).warnings
    return list(dict.fromkeys(warnings))
