"""Rebuild the HTML on every save, and let the PDF follow in another process."""

import gc
import os
import threading
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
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
from report_builder.pipeline.folder import Manifest, publish
from report_builder.pipeline.identity import inputs_digest
from report_builder.preview.server import Preview
from report_builder.project.files import TEMPLATES
from report_builder.project.loader import Project, find_project, load_project, project_name

_HELPERS = 2


def _warm_up() -> None:
    """Pay for the imports and the fonts now, so that the first save is as quick as the later ones."""
    from report_builder.plotting.painter import draw
    from report_builder.plotting.plot import Panel, Plot

    for kind in KINDS.values():
        kind.warm_up()
    draw(Plot(panels=[Panel(x_label="$t$", y_label="y $x_1$")]))


def _make_pdf(project: Project, edition: str, out: Path) -> tuple[dict[str, bytes], Manifest]:
    if hasattr(os, "nice"):
        os.nice(10 - min(os.nice(0), 10))
    solves = edition != "handout"
    product = produce(project, [edition], ["pdf"], Cache(out / FOLDER if solves else None), workers.InProcess(), solves)
    if product.failure:
        raise product.failure
    gc.collect()
    name = f"{edition}.pdf"
    return {name: product.files[name]}, Manifest(
        inputs=inputs_digest(project), consulted=project.files.consulted, requests=[name]
    )


class _Session:
    def __init__(
        self, path: Path, assignments: Sequence[str], edition: str, preview: Preview, terminal: Terminal
    ) -> None:
        self.path, self.assignments, self.edition, self.preview, self.terminal = (
            path,
            assignments,
            edition,
            preview,
            terminal,
        )
        # The project whose PDF is wanted, and the one whose PDF is being made.
        self.wanted: Project | None = None
        self.printing: tuple[Project, Future[tuple[dict[str, bytes], Manifest]]] | None = None

    def rebuild(self, helper: Executor) -> None:
        try:
            project = load_project(self.path, KINDS, self.assignments)
            built = build(project, self.preview.out, [self.edition], ["html"], executor=helper)
            self.preview.show(built.files[0].read_bytes())
            if built.up_to_date:
                Prose(project, self.edition).compile_templates()
        except Exception as error:
            self.preview.show(None, explained(error))
            self.terminal.error(explained(error))
            return
        if not built.up_to_date or not (self.preview.out / f"{self.edition}.pdf").exists():
            self.wanted = self.wanted if built.up_to_date and self.wanted else project
        if not built.up_to_date:
            self.terminal.report(built.warnings, built.changes)
            self.terminal.say(f"Rebuilt {built.files[0].name}")

    def follow_with_pdf(self, printer: Executor) -> None:
        if self.printing and self.printing[1].done():
            (project, future), self.printing = self.printing, None
            # A PDF of an earlier save is dropped: publishing it would displace the newer files.
            if project is self.wanted:
                self.wanted = None
                try:
                    publish(self.preview.out, *future.result(), project.files)
                    self.terminal.say(f"Rebuilt {self.edition}.pdf")
                except Exception as error:
                    self.terminal.error(explained(error))
        if self.wanted and not self.printing:
            self.printing = self.wanted, printer.submit(_make_pdf, self.wanted, self.edition, self.preview.out)


def watch(
    project: str, assignments: Sequence[str], edition: str, out: Path | None, port: int, terminal: Terminal
) -> None:
    path = find_project(project)
    out = (out or Path("build", project_name(path))).resolve()
    if path.parent.is_relative_to(out):
        raise InputError(
            "The output folder holds the project, so every build would start another.", "Choose another --out."
        )

    def matters(_: watchfiles.Change, changed: str) -> bool:
        file = Path(changed)
        return not (
            file.is_relative_to(out)
            or out.is_relative_to(file)
            or file.name.startswith(".")
            or {".git", ".venv"} & set(file.parts)
        )

    with (
        Preview(port, out, f"{edition}.html") as preview,
        workers.processes(_HELPERS) as helper,
        workers.processes(1) as printer,
    ):
        threading.Thread(target=preview.serve_forever, daemon=True).start()
        print(f"Preview at http://127.0.0.1:{preview.server_port}/ (Ctrl-C stops it)", flush=True)
        for _ in range(_HELPERS):
            helper.submit(_warm_up)
        session, started = _Session(path, assignments, edition, preview, terminal), False
        with suppress(KeyboardInterrupt):
            # The first build waits for the first idle turn, so that no save during it is missed.
            for changes in watchfiles.watch(
                path.parent,
                TEMPLATES,
                watch_filter=matters,
                debounce=200,
                step=15,
                rust_timeout=100,
                yield_on_timeout=True,
                ignore_permission_denied=True,
            ):
                if changes or not started:
                    session.rebuild(helper)
                    started = True
                session.follow_with_pdf(printer)
        preview.shutdown()
