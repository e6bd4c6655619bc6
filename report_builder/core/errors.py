"""The errors a user can meet. Each says where, what is wrong and what to do."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

# How much of a user's text or a library's message an error repeats.
QUOTED_CHARACTERS = 200
# Comparing spellings takes quadratic time, and no name is longer than this.
_COMPARED_CHARACTERS = 100
_MOST_CHOICES_LISTED = 30


@dataclass(frozen=True)
class Place:
    """A line of a file, or a command-line option."""

    file: str
    line: int | None = None
    source: str = ""

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"

    @classmethod
    def in_text(cls, file: str, text: str, line: int) -> "Place":
        lines = text.split("\n")
        if not 0 < line <= len(lines):
            return cls(file, line)
        return cls(file, line, lines[line - 1].strip()[:QUOTED_CHARACTERS])


class ReportBuilderError(Exception):
    """The root of every error that Report Builder raises on purpose."""

    exit_status = 2

    def __init__(self, cause: str, remedy: str = "", place: Place | None = None) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy
        self.place = place

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.cause} {self.remedy}".strip()


class InputError(ReportBuilderError):
    """A file, option or value cannot be used."""


class CheckFailed(ReportBuilderError):
    """An answer did not survive its second computation, or an author's claim is false."""

    exit_status = 1


class Crash(ReportBuilderError):
    """A fault of Report Builder's own."""

    exit_status = 1


@contextmanager
def crashes_of(work: str) -> Iterator[None]:
    """Say which `work` an unexpected error has stopped, as an error that can be given a place."""
    try:
        yield
    except (ReportBuilderError, OSError):
        raise
    except Exception as error:
        raise _crash(error, f" in {work}") from error


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Give `place` to errors that were raised without one."""
    try:
        yield
    except ReportBuilderError as error:
        error.place = error.place or place
        raise


def suggest(word: str, known: Iterable[str], noun: str = "choices") -> str:
    """The remedy for a name that is not among `known`."""
    names = list(known)
    by_case = [name for name in names if name.lower() == word.lower()]
    close = by_case or difflib.get_close_matches(word[:_COMPARED_CHARACTERS], names, n=1)
    if close:
        return f"Did you mean '{close[0]}'?"
    if not names:
        return f"There are no {noun}."
    return f"The {noun} are: {', '.join(names[:_MOST_CHOICES_LISTED])}."


def explained(error: Exception) -> ReportBuilderError:
    """Any error as one that can be shown without a traceback."""
    if isinstance(error, ReportBuilderError):
        return error
    if isinstance(error, OSError):
        place = Place(str(error.filename)) if error.filename else None
        return InputError(f"{error.strerror or error}.", "Check the path and its permissions.", place)
    return _crash(error)


def _crash(error: Exception, where: str = "") -> Crash:
    cause = f"Report Builder failed unexpectedly{where} ({type(error).__name__}: {str(error)[:QUOTED_CHARACTERS]})."
    return Crash(cause, "Run the command again with --debug, and report what it prints.")
