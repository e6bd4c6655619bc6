"""What the browsers want and what they are shown, shared between the server's threads and the one that builds."""

import secrets
import threading
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import asdict, dataclass

from report_builder.core.digest import digest
from report_builder.core.errors import InputError, ReportBuilderError, suggest
from report_builder.document.editions import EDITIONS
from report_builder.preview.discretion import unquoted
from report_builder.preview.parameters import number
from report_builder.preview.rendering import Failed, Rendered
from report_builder.preview.sliders import Mark, rows
from report_builder.preview.source import Source
from report_builder.preview.trial import Baseline, Trial

_EMPTY_PAGE = (
    b'<!DOCTYPE html><html lang="en"><meta charset="utf-8">'
    b'<meta name="viewport" content="width=device-width, initial-scale=1"><title>Preview</title>'
    b"<body><main><h1>Preview</h1><p>The page appears here once it is built.</p></main></body></html>"
)
# How long a request for news is held open: less than browsers and proxies wait before they give up.
_POLL_SECONDS = 20


@dataclass(frozen=True)
class Status:
    """`turn` counts the builds, and `page` is the digest of the chosen edition's last good page."""

    turn: int
    page: str
    error: dict[str, str] | None = None


@dataclass(frozen=True, eq=False)
class Wish:
    """The page that is wanted. A new one displaces the last, so those in between are never built."""

    trial: Trial | None
    edition: str


def details(error: ReportBuilderError) -> dict[str, str]:
    return {
        "where": str(error.place or ""),
        "source": error.place.source if error.place else "",
        "cause": error.cause,
        "remedy": error.remedy,
    }


class Board:
    def __init__(self, edition: str) -> None:
        self.changed = threading.Condition()
        self.wish = Wish(None, edition)
        self.answered: Wish | None = None
        self._last_good: dict[str, Rendered] = {}
        self._marks: dict[str, list[Mark]] = {}
        # Whether the error kept the page from being made.
        self._is_stale = False
        self.status = Status(turn=0, page=digest(_EMPTY_PAGE))
        # The answers that browsers which pressed Save are waiting for.
        self.saves: list[Future[str]] = []
        # The file as it was when a value was last chosen. None once all are saved or given up.
        self._seen: Source | None = None
        self._rows: list[dict[str, object]] = []
        # Tells a page that has outlived its server.
        self._run = secrets.token_hex(8)
        self._revision = 0

    @property
    def shown(self) -> Rendered:
        """Never a page of another edition: a class may be looking at the handout's tab."""
        edition = self.wish.edition
        return self._last_good.get(edition) or Rendered(_EMPTY_PAGE, edition)

    def _announce(self) -> None:
        self._revision += 1
        self.changed.notify_all()

    def choose(self, values: Mapping[str, str], edition: str | None = None, reset: bool = False) -> None:
        if edition not in (*EDITIONS, None):
            raise InputError(f"There is no edition '{edition}'.", suggest(str(edition), EDITIONS, "editions"))
        with self.changed:
            before = self.wish.trial
            if values and before is None:
                raise InputError("The project has not been read.", "Correct the error in its file first.")
            trial = before and (Trial(before.baseline) if reset else before).choosing(values)
            if trial and trial != before:
                self._seen = trial.baseline.source if trial.values else None
            elif edition in (self.wish.edition, None):
                return
            is_switch = edition not in (self.wish.edition, None)
            self.wish = Wish(trial, edition or self.wish.edition)
            if is_switch:
                self._marks = {}
                self.status = Status(self.status.turn, digest(self.shown.page))
            self._announce()

    def rebase(self, baseline: Baseline, keep_values: bool = True) -> None:
        listed = [asdict(row) for row in rows(baseline)]
        with self.changed:
            before = self.wish.trial
            trial = before.over(baseline) if before and keep_values else Trial(baseline)
            if not keep_values:
                self._seen = None
            self.wish = Wish(trial, self.wish.edition)
            self._rows = listed
            self._announce()

    def ask_to_save(self) -> Future[str]:
        answer: Future[str] = Future()
        with self.changed:
            self.saves.append(answer)
            self.changed.notify_all()
        return answer

    def trial_to_save(self) -> Trial:
        """Refused once after an edit of the file, since the values were chosen without it."""
        with self.changed:
            trial = self.wish.trial
            seen = self._seen
            if trial:
                self._seen = trial.baseline.source if trial.values else None
        if seen:
            seen.require_unchanged()
        if not (trial and trial.values):
            raise InputError("No value has been changed.", "Move a slider first.")
        return trial

    def show(self, wish: Wish, outcome: Rendered | Failed) -> None:
        """A page that a later wish has overtaken still lets the reader follow a drag. Its error would only flicker."""
        with self.changed:
            self.answered = wish
            if isinstance(outcome, Rendered):
                self._last_good[outcome.edition] = outcome
            if wish.edition == self.wish.edition:
                self._marks = outcome.marks
                if isinstance(outcome, Rendered) or wish is self.wish:
                    self._take_turn(outcome)
            self._announce()

    def _take_turn(self, outcome: Rendered | Failed) -> None:
        error = outcome.error
        if error and self.wish.edition == "handout":
            error = unquoted(error)
        self._is_stale = isinstance(outcome, Failed)
        self.status = Status(self.status.turn + 1, digest(self.shown.page), details(error) if error else None)

    def status_after(self, seen_turn: str) -> Status:
        """Waits a while for a turn other than the one that the caller has seen."""
        with self.changed:
            self.changed.wait_for(lambda: str(self.status.turn) != seen_turn, _POLL_SECONDS)
            return self.status

    def state_after(self, seen_revision: str) -> dict[str, object]:
        with self.changed:
            self.changed.wait_for(lambda: str(self._revision) != seen_revision, _POLL_SECONDS)
            return self.state()

    def state(self) -> dict[str, object]:
        """All that the panel shows."""
        with self.changed:
            state = asdict(self.status) | {
                "run": self._run,
                "revision": self._revision,
                "busy": self.answered is not self.wish,
                "edition": self.wish.edition,
                "rows": self._rows,
                "marks": {name: list(map(asdict, marks)) for name, marks in self._marks.items()},
                "stale": self._is_stale,
                "warnings": self.shown.warnings,
            }
            trial = self.wish.trial
        return state | _trial_state(trial)


def _trial_state(trial: Trial | None) -> dict[str, object]:
    if trial is None:
        return {"values": {}, "tried": [], "file": "", "line": None}
    baseline = trial.baseline
    movable = [name for name, parameter in baseline.parameters.items() if not parameter.is_borrowed]
    return {
        "values": {name: {"text": trial.texts[name], "number": number(trial.texts[name])} for name in movable},
        "tried": list(trial.values),
        "file": baseline.source.path.name,
        "line": trial.set_line() if baseline.is_bundled else None,
    }
