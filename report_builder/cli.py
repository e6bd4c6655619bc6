"""Arguments in, exit status out."""

import argparse
import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from report_builder import __version__

_EXAMPLES = """examples:
  report-builder init fish                    start a project in the folder fish
  report-builder build fish                   write build/fish/report.pdf and report.html
  report-builder build deer-and-lions --set deer.p=1.6 --edition key
  report-builder watch fish                   preview in a browser while you edit
  report-builder class deer-and-lions --roster roster.csv --export moodle

exit status: 0 built, 1 a check or a claim failed, 2 bad input"""


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return int(text)

    return number


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    common.add_argument("-q", "--quiet", action="store_true", help="print only warnings and errors")
    common.add_argument("--debug", action="store_true", help="show the traceback of an error")
    style: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "parents": [common]}
    parser = argparse.ArgumentParser(
        "report-builder",
        description="Checked, typeset reports, answer keys and handouts for differential equations.",
        epilog=_EXAMPLES,
        **style,
    )
    parser.add_argument("--version", action="version", version=f"report-builder {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, example: str, project: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name, help=summary, description=summary, epilog=f"example:\n  report-builder {name} {example}", **style
        )
        if project:
            sub.add_argument("project", metavar="PROJECT", help="a folder, a YAML file or a bundled project's name")
            sub.add_argument(
                "--set", action="append", default=[], metavar="PATH=VALUE", help="change a value, as in deer.p=1.6"
            )
        return sub

    build = command("build", "build a report, an answer key or a handout", "deer-and-lions --set deer.p=1.6")
    build.add_argument("--edition", action="append", choices=("report", "key", "handout"), help="default: report")
    build.add_argument("--no-cache", action="store_true", help="compute everything afresh")
    command("check", "validate and compute, writing nothing", "my-project")
    init = command("init", "start a project", "my-lab --from predator-prey-lab", project=False)
    init.add_argument("folder", metavar="DIR", type=Path)
    init.add_argument("--from", dest="source", metavar="NAME", help="copy a bundled project")
    command("examples", "list the bundled projects", "", project=False)
    command("schema", "print the JSON Schema of report.yaml", "> report.schema.json", project=False)
    watch = command("watch", "preview in a browser, rebuilding on every save", "my-project --port 8080")
    watch.add_argument(
        "--port", type=_whole_number(0, 65535), default=8000, metavar="N", help="default: 8000; 0 picks a free one"
    )
    watch.add_argument("--edition", choices=("report", "key", "handout"), default="report")
    group = command(
        "class", "build a different handout and key for every student", "deer-and-lions --roster roster.csv"
    )
    group.add_argument(
        "--roster",
        required=True,
        type=Path,
        metavar="FILE",
        help="a list, CSV or xlsx file, or a Canvas or Moodle export",
    )
    group.add_argument("--seed", type=int, metavar="N", help="changes every draw; default: the recorded seed")
    group.add_argument("--jobs", type=_whole_number(1, 256), metavar="N", help="processes; default: one for each core")
    group.add_argument("--export", action="append", default=[], choices=("moodle", "canvas"), help="also write a quiz")
    group.add_argument("--only", action="append", default=[], metavar="ID", help="rebuild just this student")
    group.add_argument("--groups", metavar="COLUMN", help="one variant for each group named in this column")
    group.add_argument("--duplex", action="store_true", help="start each merged handout on a new sheet")
    for sub in (build, watch, group):
        sub.add_argument("--out", type=Path, metavar="DIR", help="default: build/PROJECT" + "-class" * (sub is group))
    for sub in (build, group):
        sub.add_argument("--format", action="append", choices=("pdf", "html", "json"), help="may be repeated")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    from report_builder import commands
    from report_builder.core.errors import ReportBuilderError, explained
    from report_builder.core.terminal import Terminal

    terminal = Terminal(quiet="quiet" in options)
    try:
        return commands.COMMANDS[options.command](options, terminal)
    except KeyboardInterrupt:
        terminal.warn("Interrupted. Earlier output is untouched.")
        return 130
    except BrokenPipeError:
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
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = main()
    gc.freeze()  # spares a last collection of everything that is about to be discarded anyway
    sys.exit(status)
