"""Rebuild the HTML on every save, and let the PDF follow in another process."""

import gc
import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import watchfiles

from report_builder.core.errors import InputError, explained
from report_builder.core.terminal import Terminal
from report_builder.document.templating.prose import Prose
from report_builder.kinds.registry import KINDS
from report_builder.pipeline import workers
from report_builder.pipeline.artifacts import produce
from report_builder.pipeline.build import build
from report_builder.pipeline.cache import FOLDER, Cache
from report_builder.pipeline.folder import Manifest, publish, read_manifest
from report_builder.pipeline.identity import inputs_digest
from report_builder.preview.server import Preview
from report_builder.project.files import TEMPLATES
from report_builder.project.loader import Project, find_project, load_project, project_name

_HELPERS = 2
# The PDF is made at this low priority, so that it never holds up the page.
_PDF_NICENESS = 10

# In milliseconds. An editor's save is a burst of changes: it is over after a short quiet, or at the latest after
# the longest burst. With no changes, the watcher still wakes to see whether a PDF is ready.
_QUIET = 15
_LONGEST_BURST = 200
_IDLE_TURN = 100
_IGNORED_FOLDERS = {".git", ".venv"}


@dataclass(frozen=True)
class _Pdf:
    files: dict[str, bytes]
    manifest: Manifest


@dataclass(frozen=True)
class _PrintJob:
    project: Project
    pdf: Future[_Pdf]


def _warm_up() -> None:
    """Pay for the imports and the fonts now, so that the first save is as quick as the later ones."""
    from report_builder.plotting.painter import draw
    from report_builder.plotting.plot import Panel, Plot

    for kind in KINDS.values():
        kind.warm_up()
    draw(Plot(panels=[Panel(x_label="$t$", y_label="y $x_1$")]))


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
class _Session:
    path: Path
    assignments: Sequence[str]
    edition: str
    preview: Preview
    terminal: Terminal
    # The project whose PDF is wanted, and the PDF that is being made.
    wanted: Project | None = None
    printing: _PrintJob | None = None

    def rebuild(self, helper: Executor) -> None:
        try:
            project = load_project(self.path, KINDS, self.assignments)
            built = build(project, self.preview.out, [self.edition], ["html"], executor=helper)
            self.preview.show(built.files[0].read_bytes())
            if built.up_to_date:
                Prose(project, self.edition).compile_templates()
        except Exception as error:
            known = explained(error)
            self.preview.show(None, known)
            self.terminal.error(known)
            return

        if not built.up_to_date:
            self.wanted = project
            self.terminal.report(built.warnings, built.changes)
            self.terminal.say(f"Rebuilt {built.files[0].name}")
        elif self.wanted is None and f"{self.edition}.pdf" not in read_manifest(self.preview.out).files:
            self.wanted = project

    def follow_with_pdf(self, printer: Executor) -> None:
        job = self.printing
        if job and job.pdf.done():
            self.printing = None
            # A PDF of an earlier save is dropped: publishing it would displace the newer files.
            if job.project is self.wanted:
                self.wanted = None
                self._publish(job)
        if self.wanted and not self.printing:
            pdf = printer.submit(_make_pdf, self.wanted, self.edition, self.preview.out)
            self.printing = _PrintJob(self.wanted, pdf)

    def _publish(self, job: _PrintJob) -> None:
        try:
            pdf = job.pdf.result()
            publish(self.preview.out, pdf.files, pdf.manifest, job.project.files)
            self.terminal.say(f"Rebuilt {self.edition}.pdf")
        except Exception as error:
            self.terminal.error(explained(error))


def _is_input(file: Path, out: Path) -> bool:
    # A build also changes the folders that hold its output.
    if file.is_relative_to(out) or out.is_relative_to(file):
        return False
    return not file.name.startswith(".") and _IGNORED_FOLDERS.isdisjoint(file.parts)


def _turns(folder: Path, out: Path) -> Iterator[bool]:
    """For each turn of the watcher, whether a build is due."""
    turns = watchfiles.watch(
        folder,
        TEMPLATES,
        watch_filter=lambda _, changed: _is_input(Path(changed), out),
        debounce=_LONGEST_BURST,
        step=_QUIET,
        rust_timeout=_IDLE_TURN,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )
    for number, changes in enumerate(turns):
        # The first build waits for the first turn, so that no save during it is missed.
        yield number == 0 or bool(changes)


def watch(
    project: str, assignments: Sequence[str], edition: str, out: Path | None, port: int, terminal: Terminal
) -> None:
    path = find_project(project)
    out = (out or Path("build", project_name(path))).resolve()
    if path.parent.is_relative_to(out):
        cause = "The output folder holds the project, so every build would start another."
        raise InputError(cause, "Choose another --out.")

    with (
        Preview(port, out, f"{edition}.html") as preview,
        workers.processes(_HELPERS) as helper,
        workers.processes(1) as printer,
    ):
        threading.Thread(target=preview.serve_forever, daemon=True).start()
        print(f"Preview at http://127.0.0.1:{preview.server_port}/ (Ctrl-C stops it)", flush=True)
        for _ in range(_HELPERS):
            helper.submit(_warm_up)
        session = _Session(path, assignments, edition, preview, terminal)
        with suppress(KeyboardInterrupt):
            for build_is_due in _turns(path.parent, out):
                if build_is_due:
                    session.rebuild(helper)
                session.follow_with_pdf(printer)
        preview.shutdown()
