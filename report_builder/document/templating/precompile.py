"""Compiles every bundled template, as `compileall` does the modules. Run once, after installing."""

import sys

from report_builder.document.editions import EDITIONS
from report_builder.document.templating.environment import Flavour
from report_builder.document.templating.templates import Templates
from report_builder.project.files import TEMPLATES, Files

_FLAVOURS: dict[Flavour, tuple[str, ...]] = {
    "md": (".md",),
    "html": (".html",),
    "text": (".css", ".jinja", ".tex"),
}


def precompile() -> None:
    for edition in EDITIONS:
        for flavour, suffixes in _FLAVOURS.items():
            templates = Templates(Files([]), edition, flavour)
            for path in TEMPLATES.rglob("*"):
                if path.suffix in suffixes:
                    templates.load(path.relative_to(TEMPLATES).as_posix())


if __name__ == "__main__":
    sys.dont_write_bytecode = False
    precompile()
