"""What each command does. Each imports only what it needs, and returns its exit status."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path

from report_builder.core.terminal import Terminal
from report_builder.kinds.registry import KINDS
from report_builder.pipeline import workers
from report_builder.pipeline.build import FORMATS
from report_builder.pipeline.build import build as build_project
from report_builder.pipeline.partner import Partner
from report_builder.project.files import bundled_projects, shown
from report_builder.project.loader import Project, load_project


def _project(options: Namespace) -> Project:
    return load_project(options.project, KINDS, options.set)


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def build(options: Namespace, terminal: Terminal) -> int:
    project = _project(options)
    editions = _distinct(options.edition or ["report"])
    formats = _distinct(options.format or FORMATS)
    out = options.out or Path("build", project.name)
    with workers.processes(1) as helper:
        # With one core, or no pages to set meanwhile, a second process would only repeat the imports.
        executor = None if formats == ("json",) or workers.cores() == 1 else Partner(helper)
        built = build_project(project, out, editions, formats, use_cache=not options.no_cache, executor=executor)
    terminal.report(built.warnings, built.changes)
    outcome = "Up to date:" if built.up_to_date else "Wrote"
    terminal.say(f"{outcome} {', '.join(map(shown, built.files))}")
    return 0


def check(options: Namespace, terminal: Terminal) -> int:
    from report_builder.classroom.plan import read_plan
    from report_builder.document.templating.phrases import counted
    from report_builder.pipeline.artifacts import check as check_project
    from report_builder.pipeline.artifacts import unanswered_warnings

    project = _project(options)
    if project.settings.classroom:
        read_plan(project)
    results = check_project(project, terminal.warn)
    checks = sum(len(result.checks) for result in results.values())
    opening = "The prose has warnings" if terminal.has_warned else "All is well"
    for warning in unanswered_warnings(project, results):
        terminal.warn(warning)
        opening = "Not all is answered"
    terminal.say(f"{opening}: {counted(results, 'task')} computed, {counted(checks, 'check')} passed.")
    return 0


def init(options: Namespace, terminal: Terminal) -> int:
    from report_builder.project.starter import start_project

    start_project(options.folder, options.source, KINDS)
    folder = f'"{options.folder}"' if " " in str(options.folder) else options.folder
    terminal.say(f"Created {options.folder / 'report.yaml'}. Edit it, then run: report-builder build {folder}")
    return 0


def examples(options: Namespace, terminal: Terminal) -> int:
    from report_builder.project.files import CONTENT

    for name in bundled_projects():
        settings = load_project(CONTENT / name, KINDS).settings
        print(f"{name:<22}{': '.join(filter(None, (settings.title, settings.subtitle)))}")
    return 0


def schema(options: Namespace, terminal: Terminal) -> int:
    from report_builder.project.json_schema import json_schema

    print(json.dumps(json_schema(KINDS), indent=1))
    return 0


def watch(options: Namespace, terminal: Terminal) -> int:
    from report_builder.preview.session import watch as run_preview

    run_preview(options.project, options.set, options.edition, options.out, options.port, terminal)
    return 0


def classroom(options: Namespace, terminal: Terminal) -> int:
    from report_builder.classroom.class_set import Order, build_class

    project = _project(options)
    order = Order(
        roster=options.roster,
        out=options.out or Path("build", f"{project.name}-class"),
        seed=options.seed,
        jobs=options.jobs or workers.cores(),
        formats=_distinct(options.format or ["pdf"]),
        exports=tuple(options.export),
        only=tuple(options.only),
        groups=options.groups,
        id_column=options.id_column,
        force=options.force,
        duplex=options.duplex,
    )
    return build_class(project, order, terminal)


COMMANDS: dict[str, Callable[[Namespace, Terminal], int]] = {
    "build": build,
    "check": check,
    "init": init,
    "examples": examples,
    "schema": schema,
    "watch": watch,
    "class": classroom,
}
