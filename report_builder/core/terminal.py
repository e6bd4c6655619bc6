"""What the command line prints. Colour is used only on a terminal, and never under NO_COLOR."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from report_builder.core.errors import ReportBuilderError
from report_builder.core.text import FORBIDDEN


def _printable(text: str) -> str:
    """Without control characters, which a file could otherwise send to the terminal."""
    return FORBIDDEN.sub("?", text)


class Terminal:
    def __init__(self, quiet: bool = False) -> None:
        self.quiet = quiet

    def say(self, text: str) -> None:
        if not self.quiet:
            print(_printable(text), flush=True)

    def _flag(self, word: str, colour: str, text: str) -> None:
        if sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
            from rich.console import Console
            from rich.text import Text

            Console(stderr=True).print(Text.assemble((f"{word}: ", f"bold {colour}"), _printable(text)), soft_wrap=True)
        else:
            print(f"{word}: {_printable(text)}", file=sys.stderr, flush=True)

    def warn(self, text: str) -> None:
        self._flag("warning", "yellow", text)

    def report(self, warnings: list[str], changes: list[str]) -> None:
        for warning in warnings:
            self.warn(warning)
        if changes:
            self.say("Changed since the last build:\n" + "\n".join(f"  {change}" for change in changes))

    def error(self, error: ReportBuilderError) -> None:
        place = error.place
        lines = [f"{place}: {error.cause}" if place else error.cause]
        lines += [f"    {place.line} | {place.source}"] if place and place.source else []
        self._flag("error", "red", "\n".join(lines + [f"  {error.remedy}"] * bool(error.remedy)))

    @contextmanager
    def progress(self, description: str, total: int) -> Iterator[Callable[[], None]]:
        """Yields the function to call after each item."""
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        console = Console(color_system=None if os.environ.get("NO_COLOR") else "auto")
        # No refresh thread, so that worker processes can still be forked safely.
        with Progress(*columns, console=console, auto_refresh=False, disable=self.quiet or not total) as bar:
            row = bar.add_task(description, total=total)
            yield lambda: bar.update(row, advance=1, refresh=True)
