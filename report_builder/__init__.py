"""Checked, typeset reports for differential equations courses. `docs/python-api.md` describes these names."""

from typing import TYPE_CHECKING, Any

from .core.errors import CheckFailed, InputError, ReportBuilderError

if TYPE_CHECKING:
    from .api import build, compute, load, override

__version__ = "0.1.0"
__all__ = ["CheckFailed", "InputError", "ReportBuilderError", "build", "compute", "load", "override"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `--version` and `--help` answer at once.
    if name in __all__:
        from . import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
