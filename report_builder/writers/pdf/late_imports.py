"""Puts off WeasyPrint's import of the tools that few PDFs need, which is a third of the time that it takes to load.

They are fontTools' subsetter, for systems without HarfBuzz's, and its maker of instances of variable fonts.
"""

import builtins
import importlib
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType, SimpleNamespace
from typing import Any

_IMPORTER = "weasyprint.pdf.fonts"


class _Subset:
    def __getattr__(self, name: str) -> object:
        return getattr(importlib.import_module("fontTools.subset"), name)


def _instantiate(*arguments: object, **options: object) -> object:
    from fontTools.varLib.instancer import instantiateVariableFont

    return instantiateVariableFont(*arguments, **options)


_STAND_INS = {
    ("fontTools", ("subset",)): SimpleNamespace(subset=_Subset()),
    ("fontTools.varLib.instancer", ("instantiateVariableFont",)): SimpleNamespace(instantiateVariableFont=_instantiate),
}


def _own_import(name: str, scope: Any = None, local: Any = None, names: Any = (), level: int = 0) -> object:
    return _STAND_INS.get((name, tuple(names or ()))) or builtins.__import__(name, scope, local, names, level)


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": _own_import}
        super().exec_module(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == _IMPORTER else None
        if spec is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        spec.loader = _Loader(name, spec.loader.path)
        return spec


@contextmanager
def font_tools_put_off() -> Iterator[None]:
    """For the first import of WeasyPrint."""
    finder = _Finder()
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
