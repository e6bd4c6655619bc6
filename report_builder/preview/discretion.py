"""What may be said beside the handout, which a class may be looking at."""

from dataclasses import replace

from report_builder.core.errors import CheckFailed, ReportBuilderError

_ELSEWHERE = "The details may give an answer away: see the Key or Report tab."


def veiled(error: ReportBuilderError, cause: str = "") -> ReportBuilderError:
    """Only the place, and the sort of error."""
    sort = "A claim or a check fails." if isinstance(error, CheckFailed) else "The answers cannot be worked out."
    return unquoted(ReportBuilderError(cause or sort, _ELSEWHERE, error.place))


def unquoted(error: ReportBuilderError) -> ReportBuilderError:
    """Without the line of the file, which may hold an answer. The words of a claim are one too."""
    if isinstance(error, CheckFailed):
        return veiled(error)
    return ReportBuilderError(error.cause, error.remedy, error.place and replace(error.place, source=""))


def counted(unanswered: list[str]) -> list[str]:
    """One warning in place of those about the answers."""
    tasks = "1 task is" if len(unanswered) == 1 else f"{len(unanswered)} tasks are"
    return [f"{tasks} not fully answered. {_ELSEWHERE}"] if unanswered else []
