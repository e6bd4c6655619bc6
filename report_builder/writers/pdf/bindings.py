"""Loads WeasyPrint's bindings to Pango and HarfBuzz, from the usual places or from a given folder.

The usual remedies (a search path in the environment, a patched cffi, a redirected stdout) would reach every thread of a
program that calls us. So the module of the bindings is run with a `cffi` and a `print` of its own.
"""

import builtins
import importlib
import importlib.util
import sys
import threading
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import cffi

from report_builder.writers.pdf.late_imports import font_tools_put_off

BINDINGS = "weasyprint.text.ffi"
_LOADING = threading.Lock()


class _Opener(cffi.FFI):
    """Keeps the errors that WeasyPrint drops as it tries each system's name for a library."""

    def __init__(self, folder: Path | None, suffix: str = "") -> None:
        super().__init__()
        self.suffix = suffix
        self.folder = folder
        # Since the last library that opened.
        self.failures: list[str] = []

    def dlopen(self, name: str, flags: int = 0) -> Any:
        if self.suffix not in name:
            raise OSError(f"{name} is for another system")
        if self.folder and not (self.folder / name).exists():
            raise OSError(f"{self.folder} has no usable {name}")
        try:
            library = super().dlopen(str(self.folder / name) if self.folder else name, flags)
        except OSError as error:
            self.failures.append(str(error))
            raise
        self.failures.clear()
        return library


def load_weasyprint(folder: Path | None) -> list[str]:
    """The errors, which are none if it has loaded."""
    # For each name that fails, cffi runs three programs in search of it. So Linux's own names go first.
    if sys.platform == "linux" and not _load(_Opener(folder, ".so")):
        return []
    return _load(_Opener(folder))


def _load(opener: _Opener) -> list[str]:
    try:
        with _LOADING, font_tools_put_off():
            if BINDINGS not in sys.modules:
                sys.modules[BINDINGS] = _bindings(opener)
            # An ordinary import would have set this.
            vars(importlib.import_module("weasyprint.text"))["ffi"] = sys.modules[BINDINGS]
    except (OSError, ImportError, AttributeError) as error:  # the last is a function that an old library lacks
        return list(dict.fromkeys([*opener.failures, str(error)]))
    return []


def _bindings(opener: _Opener) -> ModuleType:
    """Run apart from its package, so that a failure leaves nothing half loaded and another folder can be tried."""
    package = importlib.util.find_spec("weasyprint")
    source = package and package.origin and Path(package.origin).parent / "text" / "ffi.py"
    spec = importlib.util.spec_from_file_location(BINDINGS, source) if source else None
    if spec is None or spec.loader is None:
        raise ImportError("WeasyPrint is not installed.")

    def own_import(name: str, *arguments: Any) -> object:
        return SimpleNamespace(FFI=lambda: opener) if name == "cffi" else builtins.__import__(name, *arguments)

    module = importlib.util.module_from_spec(spec)
    # WeasyPrint prints its own advice before it raises.
    vars(module)["__builtins__"] = vars(builtins) | {"__import__": own_import, "print": lambda *advice: None}
    spec.loader.exec_module(module)
    return module
