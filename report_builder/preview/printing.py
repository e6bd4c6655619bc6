"""The PDF, which follows each build of the page in another process."""

import gc
import os
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from pathlib import Path

from report_builder.core.errors import explained
from report_builder.core.terminal import Terminal
from report_builder.pipeline import workers
from report_builder.pipeline.artifacts import produce
from report_builder.pipeline.cache import FOLDER, Cache
from report_builder.pipeline.folder import Manifest, publish, read_manifest
from report_builder.pipeline.identity import inputs_digest
from report_builder.project.loader import Project

# The PDF is made at this low priority, so that it never holds up the page.
_PDF_NICENESS = 10


@dataclass(frozen=True)
class _Pdf:
    files: dict[str, bytes]
    manifest: Manifest


@dataclass(frozen=True)
class _PrintJob:
    project: Project
    pdf: Future[_Pdf]


def _lower_priority() -> None:
    if not hasattr(os, "nice"):
        return
    present = os.nice(0)
    if present < _PDF_NICENESS:
        os.nice(_PDF_NICENESS - present)


def _make_pdf(project: Project, edition: str, out: Path) -> _Pdf:
    _lower_priority()
    solves = edition != "handout"
    cache = Cache(out / FOLDER) if solves else Cache()
    product = produce(project, [edition], ["pdf"], cache, workers.InProcess(), solves)
    if product.failure:
        raise product.failure
    # Laid-out pages are full of cycles, and this process lives as long as the preview.
    gc.collect()
    name = f"{edition}.pdf"
    manifest = Manifest(inputs=inputs_digest(project), consulted=project.files.consulted, requests=[name])
    return _Pdf({name: product.files[name]}, manifest)


@dataclass
class Printing:
    edition: str
    out: Path
    terminal: Terminal
    # The project whose PDF is wanted, and the PDF that is being made.
    wanted: Project | None = None
    job: _PrintJob | None = None

    def want(self, project: Project, is_new: bool) -> None:
        if is_new or (self.wanted is None and f"{self.edition}.pdf" not in read_manifest(self.out).files):
            self.wanted = project

    def follow(self, printer: Executor) -> None:
        job = self.job
        if job and job.pdf.done():
            self.job = None
            # A PDF of an earlier save is dropped: publishing it would displace the newer files.
            if job.project is self.wanted:
                self.wanted = None
                self._publish(job)
        if self.wanted and not self.job:
            pdf = printer.submit(_make_pdf, self.wanted, self.edition, self.out)
            self.job = _PrintJob(self.wanted, pdf)

    def _publish(self, job: _PrintJob) -> None:
        try:
            pdf = job.pdf.result()
            publish(self.out, pdf.files, pdf.manifest, job.project.files)
            self.terminal.say(f"Rebuilt {self.edition}.pdf")
        except Exception as error:
            self.terminal.error(explained(error))
