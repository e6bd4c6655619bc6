"""Arguments in, exit status out."""

import argparse
import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn, TypeAlias

from report_builder import __version__

_EXAMPLES = """examples:
  report-builder init fish                    start a project in the folder fish
  report-builder build fish                   write build/fish/report.pdf and report.html
  report-builder build deer-and-lions --set deer.p=1.6 --edition key
  report-builder watch fish                   preview in a browser while you edit
  report-builder class deer-and-lions --roster roster.csv --export moodle

exit status: 0 built, 1 a check or a claim failed (with --strict, also a warning), 2 bad input"""
# Spelt out here, since importing their modules would slow down --help.
_EDITIONS = ("report", "key", "handout")
_FORMATS = ("pdf", "html", "json", "tex", "docx")
_HIGHEST_PORT = 65535
_MOST_JOBS = 256
# What a shell reports for a program that Ctrl-C stopped.
_INTERRUPTED = 128 + signal.SIGINT

_Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return int(text)

    return number


def _common_options() -> argparse.ArgumentParser:
    """Allowed before or after the command. They have no defaults, or the later place would undo the earlier."""
    common = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    common.add_argument("-q", "--quiet", action="store_true", help="print only warnings and errors")
    common.add_argument("--debug", action="store_true", help="show the traceback of an error")
    common.add_argument("--strict", action="store_true", help="exit with status 1 after any warning")
    return common


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "report-builder",
        description="Checked, typeset reports, answer keys and handouts for differential equations.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        parents=[_common_options()],
    )
    parser.add_argument("--version", action="version", version=f"report-builder {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    _add_build(commands)
    _add_check(commands)
    _add_init(commands)
    _add_command(commands, "examples", "list the bundled projects", "")
    _add_command(commands, "schema", "print the JSON Schema of report.yaml", "> report.schema.json")
    _add_watch(commands)
    _add_class(commands)
    return parser


def _add_command(commands: _Commands, name: str, summary: str, example: str) -> argparse.ArgumentParser:
    return commands.add_parser(
        name,
        help=summary,
        description=summary,
        epilog=f"example:\n  report-builder {name} {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        parents=[_common_options()],
    )


def _add_project_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("project", metavar="PROJECT", help="a folder, a YAML file or a bundled project's name")
    command.add_argument(
        "--set", action="append", default=[], metavar="PATH=VALUE", help="change a value, as in deer.p=1.6"
    )


def _add_out_option(command: argparse.ArgumentParser, default: str = "build/PROJECT") -> None:
    command.add_argument("--out", type=Path, metavar="DIR", help=f"default: {default}")


def _add_format_option(command: argparse.ArgumentParser, default: str = "pdf, html and json") -> None:
    command.add_argument("--format", action="append", choices=_FORMATS, help=f"may be repeated; default: {default}")


def _add_build(commands: _Commands) -> None:
    summary = "build a report, an answer key or a handout"
    command = _add_command(commands, "build", summary, "deer-and-lions --set deer.p=1.6")
    _add_project_options(command)
    command.add_argument("--edition", action="append", choices=_EDITIONS, help="default: report")
    command.add_argument("--no-cache", action="store_true", help="compute everything afresh")
    _add_out_option(command)
    _add_format_option(command)


def _add_check(commands: _Commands) -> None:
    command = _add_command(commands, "check", "validate and compute, writing nothing", "my-project")
    _add_project_options(command)


def _add_init(commands: _Commands) -> None:
    command = _add_command(commands, "init", "start a project", "my-lab --from predator-prey-lab")
    command.add_argument("folder", metavar="DIR", type=Path)
    command.add_argument("--from", dest="source", metavar="NAME", help="copy a bundled project")


def _add_watch(commands: _Commands) -> None:
    summary = "preview in a browser, rebuilding on every save"
    command = _add_command(commands, "watch", summary, "my-project --port 8080")
    _add_project_options(command)
    port = _whole_number(0, _HIGHEST_PORT)
    command.add_argument("--port", type=port, default=8000, metavar="N", help="default: 8000; 0 picks a free one")
    command.add_argument("--edition", choices=_EDITIONS, default="report")
    _add_out_option(command)


def _add_class(commands: _Commands) -> None:
    summary = "build a different handout and key for every student"
    command = _add_command(commands, "class", summary, "deer-and-lions --roster roster.csv")
    _add_project_options(command)
    add = command.add_argument
    rosters = "a list, CSV or xlsx file, or an export of Canvas, Moodle, Brightspace, Blackboard or Gradescope"
    add("--roster", required=True, type=Path, metavar="FILE", help=rosters)
    add("--id-column", metavar="COLUMN", help="the heading, or number from 1, of the column that holds the ids")
    add("--force", action="store_true", help="accept a roster that removes most of the recorded class")
    add("--seed", type=int, metavar="N", help="changes every draw; default: the recorded seed")
    add("--jobs", type=_whole_number(1, _MOST_JOBS), metavar="N", help="processes; default: one for each core")
    add("--export", action="append", default=[], choices=("moodle", "canvas"), help="also write a quiz")
    add("--only", action="append", default=[], metavar="ID", help="rebuild just this student")
    add("--groups", metavar="COLUMN", help="one variant for each group named in this column")
    add("--duplex", action="store_true", help="start each merged handout on a new sheet")
    _add_out_option(command, "build/PROJECT-class")
    _add_format_option(command, "pdf")


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    # Imported only after the arguments are read, so that --help and a mistyped option answer at once.
    from report_builder import commands
    from report_builder.core.errors import ReportBuilderError, explained
    from report_builder.core.terminal import Terminal

    terminal = Terminal(quiet="quiet" in options)
    try:
        status = commands.COMMANDS[options.command](options, terminal)
        return status or int("strict" in options and terminal.has_warned)
    except KeyboardInterrupt:
        terminal.warn("Interrupted. No output is left half written.")
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as after `| head`. Python's last flush must not fail on the pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        if "debug" in options:
            raise
        known = explained(error)
        terminal.error(known)
        return known.exit_status if isinstance(error, ReportBuilderError | OSError) else 1


def run() -> NoReturn:
    from report_builder.pipeline.workers import tune_process

    tune_process()
    # Termination then cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = main()
    gc.freeze()  # spares a last collection of everything that is about to be discarded anyway
    sys.exit(status)
