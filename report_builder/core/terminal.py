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


def _colour_allowed() -> bool:
    return not os.environ.get("NO_COLOR")


class Terminal:
    def __init__(self, quiet: bool = False) -> None:
        self.quiet = quiet
        self.has_warned = False

    def say(self, text: str) -> None:
        if not self.quiet:
            print(_printable(text), flush=True)

    def _flag(self, word: str, colour: str, text: str) -> None:
        text = _printable(text)
        if not (sys.stderr.isatty() and _colour_allowed()):
            print(f"{word}: {text}", file=sys.stderr, flush=True)
            return
        from rich.console import Console
        from rich.text import Text

        label = (f"{word}: ", f"bold {colour}")
        Console(stderr=True).print(Text.assemble(label, text), soft_wrap=True)

    def warn(self, text: str) -> None:
        self.has_warned = True
        self._flag("warning", "yellow", text)

    def report(self, warnings: list[str], changes: list[str]) -> None:
        for warning in warnings:
            self.warn(warning)
        if changes:
            indented = [f"  {change}" for change in changes]
            self.say("\n".join(["Changed since the last build:", *indented]))

    def error(self, error: ReportBuilderError) -> None:
        place = error.place
        lines = [f"{place}: {error.cause}" if place else error.cause]
        if place and place.source:
            lines.append(f"    {place.line} | {place.source}")
        if error.remedy:
            lines.append(f"  {error.remedy}")
        self._flag("error", "red", "\n".join(lines))

    @contextmanager
    def progress(self, description: str, total: int) -> Iterator[Callable[[], None]]:
        """Yields the function to call after each item."""
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        console = Console(color_system="auto" if _colour_allowed() else None)
        hidden = self.quiet or not total
        # No refresh thread, so that worker processes can still be forked safely.
        with Progress(*columns, console=console, auto_refresh=False, disable=hidden) as bar:
            row = bar.add_task(description, total=total)
            yield lambda: bar.update(row, advance=1, refresh=True)
