"""Rebuild the HTML on every edit, and make in memory whatever other page the panel asks for."""

import threading
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from report_builder.core.errors import InputError, ReportBuilderError, explained
from report_builder.core.terminal import Terminal
from report_builder.document.templating.prose import Prose
from report_builder.kinds.registry import KINDS
from report_builder.pipeline import workers
from report_builder.pipeline.build import build
from report_builder.preview.board import Board, Wish
from report_builder.preview.discretion import veiled
from report_builder.preview.printing import Printing
from report_builder.preview.rendering import Failed, Rendered, collect_now_and_then, failed, from_folder, in_memory
from report_builder.preview.server import Preview
from report_builder.preview.trial import Baseline, Trial
from report_builder.preview.watcher import Watcher
from report_builder.project.loader import find_project, project_name

_HELPERS = 2
# With nothing else to do, the session wakes this often to see whether a PDF is ready.
_IDLE_SECONDS = 0.1


def _warm_up() -> None:
    """Pay for the imports and the fonts now, so that the first save is as quick as the later ones."""
    from report_builder.plotting.painter import draw
    from report_builder.plotting.plot import Panel, Plot

    for kind in KINDS.values():
        kind.warm_up()
    draw(Plot(panels=[Panel(x_label="$t$", y_label="y $x_1$")]))


class Session:
    """Does all the building, in one thread."""

    def __init__(self, path: Path, assignments: Sequence[str], out: Path, board: Board, terminal: Terminal) -> None:
        self._path = path
        self._assignments = assignments
        self._out = out
        self._board = board
        self._terminal = terminal
        # That of the command, and so of the output folder.
        self._edition = board.wish.edition
        self.printing = Printing(self._edition, out, terminal)
        # What came of the file itself.
        self._built: Rendered | ReportBuilderError | None = None
        self._is_readable = False

    def run(self, watcher: Watcher, helper: Executor, printer: Executor) -> None:
        with watcher.running():
            while True:
                with self._board.changed:
                    self._board.changed.wait_for(lambda: watcher.has_news or self._has_requests, _IDLE_SECONDS)
                self._grant_saves(helper)
                if watcher.take_news():
                    self.rebuild(helper)
                self._grant_wish(helper)
                self.printing.follow(printer)

    @property
    def _has_requests(self) -> bool:
        is_due = self._built is not None and self._board.answered is not self._board.wish
        return is_due or bool(self._board.saves)

    def rebuild(self, helper: Executor) -> None:
        """The output folder, from the file and never from tried values."""
        self._is_readable = False
        try:
            baseline = Baseline.load(self._path, self._assignments)
            self._board.rebase(baseline)
            self._is_readable = True
            self._build(baseline, helper)
        except Exception as error:
            self._built = explained(error)
            self._terminal.error(self._built)
            self._board.answered = None

    def _build(self, baseline: Baseline, helper: Executor) -> None:
        project = baseline.project
        built = build(project, self._out, [self._edition], ["html"], executor=helper)
        self._built = from_folder(Trial(baseline), self._edition, self._out, built.warnings)
        wish = self._board.wish
        if self._is_as_built(wish):
            self._board.show(wish, self._built)
            if wish.edition == "handout":
                # Its key has yet to be tested.
                self._board.answered = None
        self.printing.want(project, is_new=not built.up_to_date)
        if built.up_to_date:
            Prose(project, self._edition).compile_templates()
        else:
            self._terminal.report(built.warnings, built.changes)
            self._terminal.say(f"Rebuilt {built.files[0].name}")
        collect_now_and_then()

    def _is_as_built(self, wish: Wish) -> bool:
        return wish.edition == self._edition and not (wish.trial and wish.trial.values)

    def _grant_wish(self, helper: Executor) -> None:
        wish = self._board.wish
        if self._built is None or wish is self._board.answered:
            return
        self._board.show(wish, self._outcome(wish, self._built, helper))

    def _outcome(self, wish: Wish, built: Rendered | ReportBuilderError, helper: Executor) -> Rendered | Failed:
        trial = wish.trial
        if trial is None or not self._is_readable:
            return built if isinstance(built, Rendered) else Failed(built)
        if self._is_as_built(wish) and wish.edition != "handout":
            return built if isinstance(built, Rendered) else failed(built, trial, wish.edition, self._out)
        try:
            outcome = in_memory(trial, wish.edition, self._out, helper)
        except Exception as error:
            outcome = failed(error, trial, wish.edition, self._out)
        collect_now_and_then()
        if isinstance(outcome, Rendered) and isinstance(built, ReportBuilderError) and not trial.values:
            return replace(outcome, error=self._not_written(built, wish.edition))
        return outcome

    def _not_written(self, error: ReportBuilderError, beside: str) -> ReportBuilderError:
        """For the tab of an edition that works, while that of the output folder does not."""
        news = f"The {self._edition} could not be built, so the output folder is out of date."
        if beside == "handout":
            return veiled(error, news)
        return ReportBuilderError(f"{news} {error.cause}", error.remedy, error.place)

    def _grant_saves(self, helper: Executor) -> None:
        while self._board.saves:
            answer = self._board.saves.pop(0)
            try:
                message = self._save()
            except Exception as error:
                answer.set_exception(explained(error))
            else:
                answer.set_result(message)
                self._terminal.say(message)
                self.rebuild(helper)

    def _save(self) -> str:
        trial = self._board.trial_to_save()
        trial.save()
        # Or else the page would jump back to the value on the command line.
        self._assignments = trial.remaining_assignments()
        self._board.rebase(Baseline.load(self._path, self._assignments), keep_values=False)
        values = ", ".join(f"{name} = {text}" for name, text in trial.values.items())
        return f"Saved {values} in {self._path.name}."


def watch(
    project: str, assignments: Sequence[str], edition: str, out: Path | None, port: int, terminal: Terminal
) -> None:
    path = find_project(project)
    out = (out or Path("build", project_name(path))).resolve()
    if path.parent.is_relative_to(out):
        cause = "The output folder holds the project, so every build would start another."
        raise InputError(cause, "Choose another --out.")

    # The interrupt passes through the pools, which then stop their work and do not wait for it.
    with (
        suppress(KeyboardInterrupt),
        Preview(port, out, f"{edition}.html") as preview,
        workers.processes(_HELPERS) as helper,
        workers.processes(1) as printer,
    ):
        threading.Thread(target=preview.serve_forever, daemon=True).start()
        try:
            print(f"Preview at http://127.0.0.1:{preview.server_port}/ (Ctrl-C stops it)", flush=True)
            for _ in range(_HELPERS):
                helper.submit(_warm_up)
            session = Session(path, assignments, out, preview.board, terminal)
            session.run(Watcher(path.parent, out, preview.board.changed), helper, printer)
        finally:
            preview.shutdown()
    # An interrupt that lands in an `exec` makes Python end by that signal, caught or not, unless another one follows.
    exec("")
